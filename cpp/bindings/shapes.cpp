// Single trees and patterns: notations and structure.
#include <pybind11/functional.h>

#include "bindings.hpp"
#include "treeavoid/notation/notation.hpp"
#include "treeavoid/notation/records.hpp"

namespace treeavoid::bindings {

void bind_shapes(py::module_& module) {
  module.def("check_arity", check_arity);
  module.def("checked_keys", checked_keys);
  module.def("read_tree", read_tree, LongCall());
  module.def("read_pattern", read_pattern, LongCall());
  module.def("read_patterns", py::overload_cast<std::string_view, unsigned>(read_patterns),
             LongCall());
  module.def("has_dash", has_dash);
  module.def("is_newick", is_newick);
  py::class_<Records> records(module, "Records");
  py::enum_<Records::Content>(records, "Content")
      .value("trees", Records::trees)
      .value("patterns", Records::patterns)
      .value("trees_or_patterns", Records::trees_or_patterns);
  records.def(py::init<std::function<std::string()>, Records::Content>());
  records.def("next",
              [](Records& file) -> std::optional<std::pair<std::string_view, std::uint64_t>> {
                const auto record = file.next();
                if (!record) return std::nullopt;
                return std::pair{record->text, record->line};
              });
  module.def("write_tree", [](const Shape& tree, std::string_view notation) {
    return write_tree(tree, notation_named(notation));
  });
  module.def("write_pattern", [](const Shape& pattern, std::string_view notation) {
    return write_pattern(pattern, notation_named(notation));
  });

  module.def("preorder", [](const Shape& shape) { return to_bytes(preorder(shape)); });
  module.def("from_preorder", [](std::string_view labels, unsigned arity) {
    check_arity(arity);
    return from_preorder(from_bytes<Label>(labels), arity);
  });
  module.def("subtree_ends", subtree_ends);
  module.def("child_orders", child_orders, LongCall());
  module.def("node_names", node_names);
  module.def("mirror", mirror);
  module.def("unfriendliness", unfriendliness);
}

}  // namespace treeavoid::bindings
