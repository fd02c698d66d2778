// What the binding files share.
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <atomic>
#include <concepts>
#include <cstring>
#include <span>
#include <string_view>

#include "treeavoid/series/series.hpp"
#include "treeavoid/support/control.hpp"
#include "treeavoid/tree/space.hpp"

namespace treeavoid::bindings {

namespace py = pybind11;

void bind_process(py::module_& module);
void bind_shapes(py::module_& module);
void bind_spaces(py::module_& module);
void bind_automata(py::module_& module);
void bind_classes(py::module_& module);
void bind_matches(py::module_& module);
void bind_per_tree(py::module_& module);
void bind_listings(py::module_& module);
void bind_series(py::module_& module);
void bind_paths(py::module_& module);
void bind_replacements(py::module_& module);
void bind_words(py::module_& module);

/// Throws what a signal handler raises, such as KeyboardInterrupt.
void check_signals();

/// The same, and then lets Python show progress and enforce its time budget.
void look_up();

/// While it lives, other Python threads run, and Ctrl-C stops the core.
class Interruptible {
  Watch watch_{look_up};
  py::gil_scoped_release released_;
};

using LongCall = py::call_guard<Interruptible>;

template <class Work>
auto interruptibly(Work work) {
  const Interruptible scope;
  return work();
}

/// For an object that a call changes while other Python code may run: it refuses a second caller,
/// from another thread or from a signal handler, while the first is inside. Every other binding
/// that releases the interpreter's lock only reads its arguments, or they have locks of their own.
template <class T>
class Exclusive {
 public:
  explicit Exclusive(T value) : value_(std::move(value)) {}

  template <class Work>
  auto use(Work work) {
    if (busy_.exchange(true)) throw py::value_error("this iterator is already running");
    const struct Leave {
      std::atomic<bool>& busy;
      ~Leave() { busy = false; }
    } leave{busy_};
    return work(value_);
  }

 private:
  T value_;
  std::atomic<bool> busy_{false};
};

struct BoundSystem {
  System system;
  // If it comes from an automaton: the unknowns of the states, and the powers of x that they lack.
  std::vector<int> states{};
  std::vector<std::uint32_t> offsets{};
};

/// A member or a pattern of any Space, which must check it. A mere Shape is that of a tree.
struct AnyShape : Shape {};
using AnyShapes = std::vector<AnyShape>;

inline std::vector<Shape> shapes(const AnyShapes& given) { return {given.begin(), given.end()}; }

template <class T>
py::bytes to_bytes(const std::vector<T>& values) {
  return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T)};
}

template <class T>
std::vector<T> from_bytes(std::string_view bytes) {
  std::vector<T> values(bytes.size() / sizeof(T));
  if (!values.empty()) std::memcpy(values.data(), bytes.data(), values.size() * sizeof(T));
  return values;
}

}  // namespace treeavoid::bindings

/// In Python a Shape is the pair (arity, a byte for each node).
template <std::derived_from<treeavoid::Shape> T>
struct pybind11::detail::type_caster<T> {
  PYBIND11_TYPE_CASTER(T, const_name("Shape"));

  bool load(handle source, bool convert) {
    make_caster<std::pair<unsigned, std::string_view>> pair;
    if (!pair.load(source, convert)) return false;
    const auto [arity, nodes] = static_cast<std::pair<unsigned, std::string_view>>(pair);
    value.arity = arity;
    value.nodes = treeavoid::bindings::from_bytes<treeavoid::Node>(nodes);
    if (arity != 0 || std::same_as<T, treeavoid::Shape>) treeavoid::check_shape(value);
    return true;
  }

  static handle cast(const T& shape, return_value_policy, handle) {
    return pybind11::make_tuple(shape.arity, treeavoid::bindings::to_bytes(shape.nodes)).release();
  }
};
