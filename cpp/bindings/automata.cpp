// Automata as tables.
#include "bindings.hpp"
#include "treeavoid/automaton/terms.hpp"
#include "treeavoid/listing/size_profile.hpp"
#include "treeavoid/series/series.hpp"
#include "treeavoid/tree_class.hpp"

namespace treeavoid::bindings {
namespace {

using Numbers = std::vector<std::uint32_t>;

Steps of_steps(Numbers left, Numbers right, std::uint32_t rights, Numbers table) {
  const auto lefts = static_cast<std::uint32_t>(rights == 0 ? 0 : table.size() / rights);
  return {std::move(left), std::move(right), lefts, rights, std::move(table), {}};
}

/// Trees have the steps of one symbol, and no list of constants.
Automaton of_tables(const Space& space, Numbers missing, std::vector<std::uint8_t> accepting,
                    const std::vector<Steps>& steps, const Numbers& constants) {
  Automaton automaton = empty_automaton(space);
  if (steps.size() != automaton.step_tables() || constants.size() != automaton.constants.size()) {
    throw py::value_error("the tables of the automaton do not fit together");
  }
  automaton.missing = std::move(missing);
  automaton.accepting = std::move(accepting);
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const MutableSteps own = automaton.mutable_steps(i);
    own.left = steps[i].left;
    own.right = steps[i].right;
    own.table = steps[i].table;
    own.lefts = steps[i].lefts;
    own.rights = steps[i].rights;
  }
  for (std::size_t i = 0; i < constants.size(); ++i) automaton.set_constant(i, {constants[i]});
  check_automaton(automaton);
  return automaton;
}

std::vector<Steps> all_steps(const Automaton& automaton) {
  std::vector<Steps> steps;
  for (std::size_t i = 0; i < automaton.step_tables(); ++i) {
    const StepsView view = automaton.steps(i);
    steps.push_back(steps_as<Steps>(view));
  }
  return steps;
}

/// `by_symbol` has a function for each symbol, of the hashable states of its arguments. It holds
/// the interpreter's lock throughout, since nearly all its time is spent in those.
Automaton of_fold(const Space& space, const std::vector<py::object>& by_symbol,
                  const py::object& accept) {
  std::vector<py::object> states;
  py::dict numbers;
  std::vector<PyObject*> arguments;
  const auto joined = [&](std::size_t symbol, std::span<const State> subtrees) {
    arguments.clear();
    for (const State subtree : subtrees) arguments.push_back(states[subtree].ptr());
    const auto state = py::reinterpret_steal<py::object>(PyObject_Vectorcall(
        by_symbol.at(symbol).ptr(), arguments.data(), subtrees.size(), nullptr));
    if (!state) throw py::error_already_set();
    if (PyObject* known = PyDict_GetItemWithError(numbers.ptr(), state.ptr())) {
      return py::cast<State>(known);
    }
    if (PyErr_Occurred() != nullptr) {
      py::raise_from(PyExc_TypeError, "the states of a fold must be hashable");
      throw py::error_already_set();
    }
    numbers[state] = states.size();
    states.push_back(state);
    return static_cast<State>(states.size() - 1);
  };
  const auto accepts = [&](State state) -> bool { return py::bool_(accept(states[state])); };
  const Watch watch(look_up);
  return fold_automaton(TermFold{joined, accepts}, space);
}

/// Minimal automata of one space have the same key just if they have the same members and marks.
py::bytes key(const Automaton& a) {
  std::string bytes;
  const auto add = [&]<class T>(const std::vector<T>& values) {
    bytes += std::to_string(values.size()) + ':';
    bytes.append(reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T));
  };
  std::vector<std::uint64_t> singles{a.arity, a.leaf_marks};
  for (const auto& [state, marks] : a.constants) singles.insert(singles.end(), {state, marks});
  add(singles);
  add(a.missing);
  add(a.accepting);
  for (std::size_t symbol = 0; symbol < a.step_tables(); ++symbol) {
    const StepsView steps = a.steps(symbol);
    add(steps.left);
    add(steps.right);
    add(steps.table);
    add(steps.marks);
  }
  return bytes;
}

template <class Tables>
State join(const Tables& steps, State a, State b) {
  if (a >= steps.left.size() || b >= steps.left.size()) throw py::index_error("no such state");
  return steps.join(a, b);
}

}  // namespace

void bind_automata(py::module_& module) {
  module.attr("DEAD") = dead;
  py::class_<Steps, std::shared_ptr<Steps>>(module, "Steps")
      .def(py::init(&of_steps))
      .def_readonly("left", &Steps::left)
      .def_readonly("right", &Steps::right)
      .def_readonly("rights", &Steps::rights)
      .def_readonly("table", &Steps::table)
      .def("join", join<Steps>);
  py::class_<Automaton, std::shared_ptr<Automaton>>(module, "Automaton")
      .def(py::init(&of_tables))
      .def_property_readonly("space", &Automaton::space)
      .def_property_readonly("states", &Automaton::states)
      .def_readonly("arity", &Automaton::arity)
      .def_readonly("missing", &Automaton::missing)
      .def_readonly("accepting", &Automaton::accepting)
      .def_property_readonly("steps", all_steps)
      .def("constant",
           [](const Automaton& a, std::size_t symbol) {
             if (symbol >= a.space().size()) throw py::index_error("no such symbol");
             return a.constant(symbol).state;
           })
      .def("join", join<Automaton>)
      .def("most_nodes", most_nodes, LongCall())
      .def("member_sizes", member_sizes, LongCall())
      .def("key", key)
      .def("mirror", mirror_automaton, LongCall());
  module.def("fold_automaton", of_fold);
  module.def(
      "marking_automaton",
      [](const AnyShapes& patterns, const Space& space) {
        return marking_automaton(shapes(patterns), space);
      },
      LongCall());
  module.def(
      "marking_automaton_within",
      [](const AnyShapes& patterns, const Automaton& within) {
        return marking_automaton(shapes(patterns), within);
      },
      LongCall());
  module.def("term_codes", [](const Space& terms, std::optional<std::uint64_t> height) {
    return std::make_unique<TreeClass>(term_codes(terms.symbols(), height));
  });
  module.def("code_of_pattern", [](const AnyShape& pattern, const Space& terms) {
    terms.check(pattern, true);
    return code_of(numbers_of(pattern), terms.symbols(), true);
  });
  module.def(
      "canonical_automaton_of_codes",
      [](const TreeClass& codes, const Space& terms, std::uint64_t size) {
        const std::uint64_t longest_code = term_width(terms.symbols(), size) * (terms.size() + 2);
        Automaton automaton = *codes.set()->canonical_automaton_to(longest_code);
        automaton.signature = terms.symbols();
        return automaton;
      },
      LongCall());
  module.def("encoded", encoded, LongCall());
  module.def(
      "decoded",
      [](const Automaton& codes, const Space& terms) { return decoded(codes, terms.symbols()); },
      LongCall());
  module.def("decoded_pattern", [](const Shape& code, const Space& terms) {
    return shape_of(decoded(code, terms.symbols()));
  });
  module.def(
      "reachable_bits",
      [](const std::vector<Shape>& patterns, unsigned arity, bool marking, double most_bytes) {
        check_arity(arity);
        return reachable_bits(patterns, arity, marking, most_bytes);
      },
      LongCall());
}

}  // namespace treeavoid::bindings
