// Classes of trees.
#include "bindings.hpp"
#include "treeavoid/tree_class.hpp"

namespace treeavoid::bindings {
namespace {

using Size = std::uint64_t;

auto of(SharedSet set) { return std::make_unique<TreeClass>(std::move(set)); }

/// Python has no const, and the bindings of an Automaton only read.
auto handed_out(SharedAutomaton automaton) { return std::const_pointer_cast<Automaton>(automaton); }

using Sort = Grammar::Sort;

auto of_grammar(const Space& space, std::size_t sorts,
                const std::vector<std::tuple<Sort, std::size_t, std::vector<Sort>>>& rules,
                const std::vector<std::pair<Sort, Sort>>& inclusions) {
  Grammar grammar{sorts};
  for (const auto& [sort, symbol, arguments] : rules) {
    grammar.rules.push_back({sort, symbol, arguments});
  }
  for (const auto& [outer, inner] : inclusions) grammar.inclusions.push_back({outer, inner});
  return of(accepted_by(grammar_machines(grammar, space)));
}

}  // namespace

void bind_classes(py::module_& module) {
  py::class_<TreeClass> trees(module, "TreeClass");
  const auto long_method = [&](const char* name, auto function) {
    trees.def(name, function, LongCall());
  };

  trees.def(py::init([](const AnyShapes& patterns, const Space& space) {
    return std::make_unique<TreeClass>(shapes(patterns), space);
  }));
  trees.def_static("with_copies", [](const AnyShapes& patterns, const Space& space, Size copies) {
    return of(with_copies(shapes(patterns), space, copies));
  });
  trees.def_static("with_height",
                   [](Size height, const Space& space) { return of(with_height(height, space)); });
  trees.def_static(
      "accepted_by", [](const Automaton& table) { return of(accepted_by(table)); }, LongCall());
  trees.def_static("of_grammar", of_grammar, LongCall());
  py::enum_<Combination>(module, "Combination")
      .value("both", Combination::both)
      .value("either", Combination::either)
      .value("exactly_one", Combination::exactly_one);
  trees.def("combined", [](const TreeClass& a, Combination how, const TreeClass& b) {
    return of(combined(how, a.set(), b.set()));
  });
  trees.def("complement", [](const TreeClass& a) { return of(complement(a.set())); });

  long_method("smallest", &TreeClass::smallest);
  long_method("is_empty", [](const TreeClass& a) { return a.set()->is_empty(); });
  long_method("automaton", [](const TreeClass& a) { return handed_out(a.automaton()); });
  long_method("automaton_to", [](const TreeClass& a, Size size) {
    return handed_out(a.set()->automaton_to(size));
  });
  long_method("canonical_automaton_to", [](const TreeClass& a, Size size) {
    return handed_out(a.set()->canonical_automaton_to(size));
  });
  long_method("slide_fault", &TreeClass::slide_fault);
  long_method("by_slides", [](const TreeClass& a, std::string_view order) {
    return a.resolve(order_named(order)) == Order::slides;
  });
  long_method("lists_by_tables", [](const TreeClass& a, Size size, bool by_slides) {
    return by_slides ? a.slide_tables(size) != nullptr : a.lex_automaton(size) != nullptr;
  });
}

}  // namespace treeavoid::bindings
