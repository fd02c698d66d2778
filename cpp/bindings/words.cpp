// Counting words.
#include "treeavoid/words/words.hpp"

#include "bindings.hpp"
#include "treeavoid/words/windows.hpp"

namespace treeavoid::bindings {
namespace {

using Steps = std::vector<std::tuple<std::uint32_t, std::vector<std::uint32_t>, std::uint32_t>>;

WindowCounter window_counter(const std::vector<Steps>& kinds,
                             std::vector<std::uint32_t> multiplicities, bool every,
                             bool polynomials) {
  std::vector<Window> windows;
  for (const Steps& steps : kinds) {
    windows.push_back({static_cast<std::uint32_t>(steps.size() / 2), {}});
    for (const auto& [kind, kept, found] : steps) {
      windows.back().steps.push_back({kind, kept, found});
    }
  }
  const Interruptible scope;
  return WindowCounter(std::move(windows), std::move(multiplicities), every, polynomials);
}

template <class Counter>
py::bytes residues_of(const Counter& counter, const std::vector<Residue>& moduli) {
  return to_bytes(interruptibly([&] { return counter.residues(moduli); }));
}

}  // namespace

void bind_words(py::module_& module) {
  py::class_<WordCounter>(module, "WordCounter")
      .def(py::init([](std::vector<std::uint32_t> multiplicities, std::size_t fewest,
                       std::uint32_t r, bool polynomials, int method) {
        return interruptibly([&] {
          return WordCounter({std::move(multiplicities), fewest}, r, polynomials,
                             static_cast<WordCounter::Method>(method));
        });
      }))
      .def_property_readonly("width", &WordCounter::width)
      .def_property_readonly("prefers_small_primes", &WordCounter::prefers_small_primes)
      .def("residues", residues_of<WordCounter>);
  py::class_<WindowCounter>(module, "WindowCounter")
      .def(py::init(&window_counter))
      .def_property_readonly("width", &WindowCounter::width)
      .def("residues", residues_of<WindowCounter>);
}

}  // namespace treeavoid::bindings
