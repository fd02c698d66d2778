// Lattice paths and their word automata.
#include "treeavoid/notation/paths.hpp"

#include "bindings.hpp"
#include "treeavoid/automaton/tester.hpp"
#include "treeavoid/series/pair_system.hpp"
#include "treeavoid/tree_class.hpp"

namespace treeavoid::bindings {
namespace {

/// Each step has its letters, its rise and its weight.
Space space_of_paths(const std::vector<std::tuple<std::string, int, std::uint32_t>>& steps,
                     bool ends_anywhere) {
  Signature signature;
  for (const auto& [letters, rise, weight] : steps) {
    signature.push_back({letters, static_cast<unsigned>(rise + 1), weight});
  }
  signature.push_back({"", 0, 0, ends_anywhere ? Role::end_anywhere : Role::end_at_0});
  return signature;
}

WordAutomaton of_moves(const Space& space, std::uint32_t threshold, std::uint32_t period,
                       const std::vector<std::pair<State, Word>>& moves,
                       std::vector<std::optional<Word>> endings) {
  WordAutomaton words{space, threshold, period, {}, std::move(endings)};
  for (const auto& [to, marks] : moves) words.moves.push_back({to, marks});
  check_word_automaton(words);
  return words;
}

/// Steps that are no path are no member.
bool contains_path(const Tester& tester, std::string_view text) {
  const Signature& signature = tester.space().symbols();
  const Symbols steps = read_steps(text, signature);
  return path_fault(steps, signature).empty() && tester.contains_term(steps);
}

}  // namespace

void bind_paths(py::module_& module) {
  module.def("space_of_paths", space_of_paths);
  module.def(
      "read_path",
      [](const Space& space, std::string_view text) {
        return shape_of(read_path(text, space.symbols()));
      },
      LongCall());
  module.def("contains_path", contains_path, LongCall());
  py::class_<WordAutomaton>(module, "WordAutomaton")
      .def(py::init(&of_moves))
      .def("accepted",
           [](const WordAutomaton& words) {
             return std::make_unique<TreeClass>(accepted_by(word_machines(words)));
           })
      .def(
          "marked_steps",
          [](const WordAutomaton& words, const AnyShape& path) {
            words.space.check(path, false);
            std::vector<std::int64_t> places;
            find_marked_steps(words, path, places);
            return places;
          },
          LongCall())
      .def(
          "system",
          [](const WordAutomaton& words) {
            BoundSystem bound;
            bound.system = pair_system(words, &bound.states, &bound.offsets);
            return bound;
          },
          LongCall());
}

}  // namespace treeavoid::bindings
