// Spaces, and the members and patterns of any of them.
#include "bindings.hpp"
#include "treeavoid/notation/terms.hpp"
#include "treeavoid/tree/containment.hpp"

namespace treeavoid::bindings {
namespace {

/// A variadic symbol has no arity.
using GivenSymbol = std::tuple<std::string, std::optional<unsigned>, std::uint32_t>;

Space of_symbols(const std::vector<GivenSymbol>& given) {
  Signature signature;
  for (const auto& [name, arity, weight] : given) {
    signature.push_back({name, arity.value_or(0), weight, arity ? Role::plain : Role::variadic});
  }
  return with_hidden_symbols(std::move(signature));
}

/// For each symbol: the byte that stands for it, its arity and its weight.
auto symbols_of(const Space& space) {
  std::vector<std::tuple<int, unsigned, std::uint32_t>> symbols;
  for (const Symbol& symbol : space.symbols()) {
    symbols.emplace_back(static_cast<int>(space.node(symbols.size())), symbol.arity, symbol.weight);
  }
  return symbols;
}

/// For each part: its kind, the byte of its symbol, and the orders of its children.
auto parts_of(const Space& space, const AnyShape& pattern) {
  std::vector<std::tuple<int, int, std::vector<ChildOrder>>> parts;
  for (Space::Part& part : space.parts(pattern)) {
    parts.emplace_back(static_cast<int>(part.kind), static_cast<int>(space.node(part.symbol)),
                       std::move(part.orders));
  }
  return parts;
}

template <auto Method>
auto checked(const Space& space, const AnyShape& shape) {
  space.check(shape, !has_paths(space.symbols()));  // whose patterns are no shapes
  return (space.*Method)(shape);
}

}  // namespace

void bind_spaces(py::module_& module) {
  using Text = std::string_view;
  py::class_<Space>(module, "Space")
      .def(py::init<unsigned>())
      .def(py::init(&of_symbols))
      .def_property_readonly("arity", &Space::arity)
      .def_property_readonly("symbols", symbols_of)
      .def_property_readonly("is_finite", [](const Space& s) { return is_finite(s.symbols()); })
      .def_property_readonly("visible", [](const Space& s) { return visible_symbols(s.symbols()); })
      .def("link", [](const Space& s, std::size_t symbol) { return s.symbols().at(symbol).link; })
      .def("term_in_row",
           [](const Space& s, Text row) {
             Symbols term;
             term_in_row(from_bytes<std::uint8_t>(row), s.symbols(), term);
             return shape_of(term);
           })
      .def("check", [](const Space& s, const AnyShape& member) { s.check(member, false); })
      .def("ends", checked<&Space::ends>)
      .def("names", checked<&Space::names>)
      .def("mirror", checked<&Space::mirror>)
      .def("parts", parts_of, LongCall());
  py::implicitly_convertible<unsigned, Space>();

  module.def(
      "read_term", [](const Space& s, Text text) { return shape_of(read_term(text, s.symbols())); },
      LongCall());
  module.def(
      "read_term_patterns",
      [](const Space& s, Text text) { return read_patterns(text, s.symbols()); }, LongCall());
  module.def("write_term", [](const Space& s, const AnyShape& term, bool as_sexpr) {
    check_term(numbers_of(term), s.symbols(), true);
    std::string text;
    write_term(numbers_of(term), s.symbols(), as_sexpr, text);
    return text;
  });

  module.def("write_plane_tree", [](const Space& s, const AnyShape& term) {
    check_term(numbers_of(term), s.symbols(), true);
    std::string text;
    write_plane_tree(numbers_of(term), s.symbols(), text);
    return text;
  });

  py::class_<Matcher>(module, "Matcher")
      .def(py::init([](const Space& space, const AnyShape& pattern) {
        return Matcher({static_cast<const Shape*>(&pattern), 1}, space);
      }))
      .def(
          "find",
          [](const Matcher& m, const AnyShape& member) {
            return m.find(member, member.nodes.size());
          },
          LongCall())
      .def(
          "find_parts",
          [](const Matcher& m, const AnyShape& member) { return m.find_parts(member); },
          LongCall());
}

}  // namespace treeavoid::bindings
