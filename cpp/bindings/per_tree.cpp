// Testing trees: singly for the Cython module, and in arrays.
#include "per_tree.h"

#include "bindings.hpp"
#include "treeavoid/automaton/tester.hpp"
#include "treeavoid/notation/preorders.hpp"
#include "treeavoid/tree_class.hpp"

namespace treeavoid::bindings {
namespace {

/// Longer work goes through pybind11, where other threads run and Ctrl-C is seen.
constexpr std::size_t brief = 1 << 12;

template <class Result, class Work>
Result or_else(Result failure, std::size_t length, Work work) noexcept {
  try {
    return length <= brief ? work() : failure;
  } catch (...) {
    return failure;
  }
}

constexpr PerTree per_tree{
    [](const void* tester, const Label* labels, std::size_t keys) {
      return or_else(-1, keys, [&]() -> int {
        return static_cast<const Tester*>(tester)->contains({labels, keys});
      });
    },
    [](const Label* labels, std::size_t keys, int arity, const char* name, std::size_t* length) {
      return or_else<const char*>(nullptr, keys, [&] {
        thread_local std::string buffer;
        const std::string_view text = write_preorder({labels, keys}, static_cast<unsigned>(arity),
                                                     notation_named(name), buffer);
        *length = text.size();
        return text.data();
      });
    },
    [](const char* text, std::size_t length, int* arity, std::size_t* keys) {
      return or_else<const Label*>(nullptr, length, [&] {
        thread_local std::vector<Label> labels;
        *arity =
            static_cast<int>(read_preorder({text, length}, static_cast<unsigned>(*arity), labels));
        *keys = labels.size();
        return labels.data();
      });
    },
    [](std::size_t size) {
      return or_else(0, 0, [&]() -> int { return size <= limit(Limit::pattern_size); });
    },
    [](const void* tester, const std::uint8_t* numbers, std::size_t count) {
      return or_else(-1, count, [&]() -> int {
        return static_cast<const Tester*>(tester)->contains_term({numbers, count});
      });
    },
    [](const void* plain, const std::uint8_t* numbers, std::size_t count, std::size_t* length) {
      return or_else<const char*>(nullptr, count, [&] {
        thread_local std::string buffer;
        const auto text = static_cast<const PlainTerms*>(plain)->write({numbers, count}, buffer);
        *length = text.size();
        return text.data();
      });
    },
    [](const void* plain, const char* text, std::size_t length, std::size_t* count) {
      return or_else<const std::uint8_t*>(nullptr, length, [&] {
        thread_local Symbols term;
        const bool is_read = static_cast<const PlainTerms*>(plain)->read({text, length}, term);
        *count = term.size();
        return is_read ? term.data() : nullptr;
      });
    }};

void mask(const Tester& tester, const py::buffer& rows, const py::buffer& members) {
  const py::buffer_info in = rows.request(), out = members.request(true);
  if (in.ndim != 2 || out.size != in.shape[0] || out.itemsize != 1 ||
      !PyBuffer_IsContiguous(in.view(), 'C') || !PyBuffer_IsContiguous(out.view(), 'C')) {
    throw py::value_error("the arrays do not fit together");
  }
  const Interruptible scope;
  tester.mask(in.ptr, static_cast<std::size_t>(in.shape[0]), static_cast<std::size_t>(in.shape[1]),
              static_cast<unsigned>(in.itemsize), static_cast<bool*>(out.ptr));
}

}  // namespace

void bind_per_tree(py::module_& module) {
  module.attr("per_tree") = py::capsule(&per_tree, TREEAVOID_PER_TREE);

  py::class_<Tester>(module, "Tester")
      .def(py::init([](const TreeClass& trees) { return std::make_unique<Tester>(trees.set()); }))
      .def_property_readonly("arity", &Tester::arity)
      .def("address", [](const Tester& tester) { return py::capsule(&tester, TREEAVOID_TESTER); })
      .def("contains",
           [](const Tester& tester, std::string_view labels) {
             // Python aligns the content of a bytes object for any integer.
             const std::span keys(reinterpret_cast<const Label*>(labels.data()),
                                  labels.size() / sizeof(Label));
             return interruptibly([&] { return tester.contains(keys); });
           })
      .def("contains_term",
           [](const Tester& tester, std::string_view numbers) {
             return interruptibly(
                 [&] { return tester.contains_term(from_bytes<std::uint8_t>(numbers)); });
           })
      .def("mask", mask);

  py::class_<PlainTerms>(module, "PlainTerms")
      .def(py::init(
               [](const Space& space) { return std::make_unique<PlainTerms>(space.symbols()); }),
           py::keep_alive<1, 2>())
      .def("address",
           [](const PlainTerms& plain) { return py::capsule(&plain, TREEAVOID_PLAIN_TERMS); });
}

}  // namespace treeavoid::bindings
