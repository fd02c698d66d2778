// Terms and their classes. In Python a term is the bytes of its symbols' numbers.
#include "treeavoid/automaton/terms.hpp"

#include "bindings.hpp"
#include "treeavoid/automaton/tester.hpp"
#include "treeavoid/notation/terms.hpp"
#include "treeavoid/tree_class.hpp"

namespace treeavoid::bindings {
namespace {

Symbols checked_term(const Signature& signature, std::string_view bytes, bool pattern) {
  Symbols term = from_bytes<std::uint8_t>(bytes);
  check_term(term, signature, pattern);
  return term;
}

Signature signature_of(const std::vector<std::tuple<std::string, unsigned, std::uint32_t>>& given) {
  Signature signature;
  for (const auto& [name, arity, weight] : given) signature.push_back({name, arity, weight});
  check_signature(signature);
  return signature;
}

py::list read_patterns_of(const Signature& signature, std::string_view text) {
  py::list patterns;
  for (const Symbols& each : interruptibly([&] { return read_term_patterns(text, signature); })) {
    patterns.append(to_bytes(each));
  }
  return patterns;
}

/// The indices of the symbols where a pattern sits, rising.
std::vector<std::size_t> matches_in(const Signature& signature, const Matcher& matcher,
                                    std::string_view term) {
  std::vector<std::size_t> roots;
  const Shape code = code_of(checked_term(signature, term, false), signature, false, &roots);
  std::vector<std::size_t> found = matcher.find(code, code.nodes.size());
  for (std::size_t& node : found) {
    node = static_cast<std::size_t>(std::ranges::lower_bound(roots, node) - roots.begin());
  }
  std::ranges::reverse(found);
  return found;
}

/// For each of the padded rows that follow each other, a byte that says whether it is a member.
py::bytes mask_of_rows(const Signature& signature, const Tester& tester, std::string_view rows,
                       std::size_t count) {
  const auto is_member = [&](std::string_view row) {
    row = row.substr(0, row.find_last_not_of(static_cast<char>(signature.size())) + 1);
    poll(64 * row.size());
    return tester.contains(
        preorder(code_of(checked_term(signature, row, false), signature, false)));
  };
  return to_bytes(interruptibly([&] {
    std::vector<std::uint8_t> members;
    try {
      while (members.size() < count) {
        const std::size_t width = rows.size() / count;
        members.push_back(is_member(rows.substr(members.size() * width, width)));
      }
    } catch (const std::invalid_argument& error) {
      throw std::invalid_argument("row " + std::to_string(members.size()) + ": " + error.what());
    }
    return members;
  }));
}

/// It holds the interpreter's lock throughout, since nearly all its time is spent in `vertex`.
Automaton of_term_fold(const Signature& signature, const py::object& vertex,
                       const py::object& accept) {
  FoldStates states;
  const auto joined = [&](std::size_t symbol, std::span<const State> below) {
    py::list arguments;
    for (const State state : below) arguments.append(states[state]);
    return states.number(vertex(signature[symbol].name, *arguments));
  };
  const auto accepts = [&](State state) -> bool { return py::bool_(accept(states[state])); };
  const Watch watch(look_up);
  return term_fold_automaton({joined, accepts}, signature);
}

}  // namespace

void bind_terms(py::module_& module) {
  using Text = std::string_view;
  py::class_<Signature>(module, "Signature")
      .def(py::init(&signature_of))
      .def("__len__", [](const Signature& s) { return s.size(); })
      .def("width", term_width)
      .def("check",
           [](const Signature& s, Text term, bool pattern) { checked_term(s, term, pattern); })
      .def("read",
           [](const Signature& s, Text text) {
             return to_bytes(interruptibly([&] { return read_term(text, s); }));
           })
      .def("read_patterns", read_patterns_of)
      .def("write",
           [](const Signature& s, Text term, bool as_sexpr) {
             std::string text;
             write_term(checked_term(s, term, true), s, as_sexpr, text);
             return text;
           })
      .def("code", [](const Signature& s,
                      Text pattern) { return code_of(checked_term(s, pattern, true), s, true); })
      .def("ends", [](const Signature& s,
                      Text terms) { return subterm_ends(from_bytes<std::uint8_t>(terms), s); })
      .def("matches", matches_in, LongCall())
      .def("mask", mask_of_rows)
      .def("fold", of_term_fold)
      .def("terms",
           [](const Signature& s, std::optional<std::uint64_t> height) {
             return std::make_unique<TreeClass>(term_codes(s, height));
           })
      .def("attach", [](const Signature& s, Automaton automaton) {
        check_same_arity(automaton.arity, 2);
        automaton.signature = s;
        return automaton;
      });
  py::class_<TermSteps>(module, "TermSteps")
      .def(py::init<const Automaton&>(), LongCall())
      .def_readonly("weights", &TermSteps::weights)
      .def_readonly("offset", &TermSteps::offset)
      .def_readonly("arities", &TermSteps::arities)
      .def_readonly("accepting", &TermSteps::accepting)
      .def_readonly("lists", &TermSteps::lists)
      .def_readonly("prepended", &TermSteps::prepended)
      .def_readonly("applied", &TermSteps::applied);
}

}  // namespace treeavoid::bindings
