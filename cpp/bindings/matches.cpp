// Phylogenies, and the report of matches.
#include "bindings.hpp"
#include "treeavoid/match_report.hpp"
#include "treeavoid/notation/records.hpp"
#include "treeavoid/tree_class.hpp"

namespace treeavoid::bindings {
namespace {

using Item = std::optional<std::pair<std::string_view, std::uint64_t>>;
using GivenPattern =
    std::tuple<std::string, std::optional<AnyShape>, std::optional<Phylogeny>, std::string>;

MatchReport::Form form_of(bool json, bool counts) {
  using Form = MatchReport::Form;
  return json ? Form::json : counts ? Form::counts : Form::sentences;
}

auto report_of_shapes(const std::vector<GivenPattern>& given, const Space& space,
                      const TreeClass* trees, bool json, bool counts) {
  std::vector<MatchReport::Sought> patterns;
  for (const auto& [name, shape, clade, clade_name] : given) {
    patterns.push_back({name, shape, clade, clade_name});
  }
  return std::make_unique<MatchReport>(patterns, space, trees ? trees->set() : nullptr,
                                       form_of(json, counts));
}

auto report_of_paths(const std::vector<std::pair<std::string, WordAutomaton>>& patterns,
                     const Space& space, const TreeClass* trees, bool json, bool counts) {
  return std::make_unique<MatchReport>(patterns, space, trees ? trees->set() : nullptr,
                                       form_of(json, counts));
}

/// Reports trees of the file until there is enough to hand over. Returns whether more may follow,
/// and an item that could not be read, so that Python can word the error.
std::pair<bool, Item> add_some(MatchReport& report, Records& file) {
  const Watch watch(look_up);
  while (report.text.size() < 1 << 16) {
    const auto record = file.next();
    if (!record) return {false, {}};
    try {
      report.add(record->text, file.translation());
    } catch (const py::error_already_set&) {
      throw;
    } catch (const std::exception&) {
      return {true, std::pair{record->text, record->line}};
    }
  }
  return {true, {}};
}

void bind_phylogenies(py::module_& module) {
  module.def("is_marked_unrooted", is_marked_unrooted);
  module.def("starts_as_nexus", starts_as_nexus);
  py::class_<Phylogeny>(module, "Phylogeny")
      .def(py::init([](std::string_view text, const Records* file) {
        const Watch watch(look_up);
        return file ? read_phylogeny(text, file->translation()) : read_phylogeny(text);
      }))
      .def_readonly("degrees", &Phylogeny::degrees)
      .def_readonly("is_rooted", &Phylogeny::is_rooted)
      .def("names",
           [](const Phylogeny& phylogeny) {
             std::vector<std::string_view> names;
             for (std::size_t i = 0; i < phylogeny.leaves(); ++i) {
               names.push_back(phylogeny.name(i));
             }
             return names;
           })
      .def("fault_as_tree", &Phylogeny::fault_as_tree)
      .def("tree", &Phylogeny::tree)
      .def("clades", [](const Phylogeny& phylogeny, const Phylogeny& pattern) {
        std::vector<std::tuple<std::uint32_t, std::uint32_t, bool>> ranges;
        for (const Clade& clade :
             interruptibly([&] { return CladeFinder(pattern).find(phylogeny); })) {
          ranges.emplace_back(clade.first, clade.end, clade.is_outside);
        }
        return ranges;
      });
}

}  // namespace

void bind_matches(py::module_& module) {
  bind_phylogenies(module);
  py::class_<MatchReport>(module, "MatchReport")
      .def(py::init(&report_of_shapes))
      .def(py::init(&report_of_paths))
      .def_readonly("met_newick", &MatchReport::met_newick)
      .def_readonly("met_names", &MatchReport::met_names)
      .def_readwrite("watched_names", &MatchReport::watched_names)
      .def_readonly("met_watched_name", &MatchReport::met_watched_name)
      .def("add",
           [](MatchReport& report, std::string_view tree) {
             const Watch watch(look_up);
             report.add(tree);
           })
      .def("add_some", add_some)
      .def("take", [](MatchReport& report) {
        const auto taken = [](std::string& text) {
          const py::bytes bytes(text);
          text.clear();
          return bytes;
        };
        return py::make_tuple(taken(report.text), taken(report.members), taken(report.species));
      });
}

}  // namespace treeavoid::bindings
