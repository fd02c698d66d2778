// Polynomial systems and their series modulo primes.
#include "treeavoid/series/series.hpp"

#include <variant>

#include "bindings.hpp"
#include "treeavoid/series/approximants.hpp"
#include "treeavoid/series/cluster_system.hpp"
#include "treeavoid/series/distribution.hpp"
#include "treeavoid/series/fingerprints.hpp"
#include "treeavoid/series/relations.hpp"
#include "treeavoid/series/solver.hpp"

namespace treeavoid::bindings {
namespace {

using Rows = std::vector<std::vector<std::tuple<std::int64_t, unsigned, std::uint64_t, int, int>>>;

BoundSystem from_rows(const Rows& rows) {
  BoundSystem bound;
  for (const auto& row : rows) {
    auto& terms = bound.system.emplace_back();
    for (const auto& [c, shift, marks, a, b] : row) terms.push_back({c, shift, marks, a, b});
  }
  return bound;
}

Rows to_rows(const BoundSystem& bound) {
  Rows rows;
  for (const auto& terms : bound.system) {
    auto& row = rows.emplace_back();
    for (const Term& t : terms) row.emplace_back(t.coefficient, t.shift, t.marks, t.a, t.b);
  }
  return rows;
}

/// The ring of the Python objects that monomial(coefficient, marks) gives.
struct Objects {
  using Value = py::object;
  using Total = py::object;
  py::function monomial;

  Value constant(std::int64_t value) const { return monomial(value, 0); }
  Value scale(const Term& term) const { return monomial(term.coefficient, term.marks); }
  bool is_zero(const Value& value) const { return py::len(value) == 0; }
  Value add(const Value& a, const Value& b) const { return a + b; }
  Total total(const Value& start) const { return start; }
  Value value(const Total& total) const { return total; }

  void add_multiple(Total& total, const Value& scale, const Value& a) const {
    total = total + a * scale;
  }
  void convolve(Total& total, const Value& scale, const Value* x, const Value* y,
                std::size_t count) const {
    Value sum = *x * *y;
    for (std::size_t i = 1; i < count; ++i) {
      check_signals();
      sum = sum + x[i] * *(y - i);
    }
    total = total + sum * scale;
  }
};

/// Hands each power's coefficients, one for each unknown, to finished().
void solve_in_polynomials(const BoundSystem& bound, std::size_t terms, py::function monomial,
                          py::function finished) {
  check_system(bound.system, 64);
  solve_over(Objects{std::move(monomial)}, bound.system, terms,
             [&](std::size_t n, const py::object* series) {
               py::list coefficients;
               for (std::size_t i = 0; i < bound.system.size(); ++i) {
                 coefficients.append(series[i * terms + n]);
               }
               finished(coefficients);
             });
}

/// Patterns, which spare each of many sets an object, or else the automaton of a class.
using Member = std::variant<std::vector<Shape>, const Automaton*>;

py::tuple series_of(const std::vector<Member>& members, const Space& space, bool marking,
                    std::size_t terms, unsigned threads) {
  const auto make = [&](std::size_t i) {
    const auto* patterns = std::get_if<0>(&members[i]);
    if (patterns == nullptr) return *std::get<1>(members[i]);
    return marking ? marking_automaton(*patterns, space) : avoiding_automaton(*patterns, space);
  };
  const auto found =
      interruptibly([&] { return fingerprints(members.size(), make, terms, threads); });
  return py::make_tuple(found.first_equal, to_bytes(found.series));
}

}  // namespace

void bind_series(py::module_& module) {
  py::enum_<Model>(module, "Model").value("uniform", Model::uniform).value("yule", Model::yule);
  module.def("primes", primes, LongCall());
  module.def("small_primes", small_primes, LongCall());
  module.def("approximants", [](const std::vector<std::vector<Residue>>& series,
                                const std::vector<std::vector<Residue>>& targets, Residue prime) {
    std::vector<std::pair<std::vector<Residue>, std::size_t>> pairs;
    for (auto& each : interruptibly([&] { return approximants(series, targets, {prime}); })) {
      pairs.emplace_back(std::move(each.coefficients), each.confirmed);
    }
    return pairs;
  });
  module.def("linear_relation", [](const std::vector<FractionVector>& vectors, Residue prime) {
    return interruptibly([&] { return linear_relation(vectors, {prime}); });
  });
  module.def("fingerprints", series_of);
  module.def("cluster_fingerprints", [](const std::vector<Shape>& patterns, bool marking,
                                        std::size_t terms, unsigned threads) {
    const auto found =
        interruptibly([&] { return cluster_fingerprints(patterns, marking, terms, threads); });
    return py::make_tuple(found.first_equal, to_bytes(found.series));
  });
  module.def(
      "cluster_system", [](const Shape& pattern) { return BoundSystem{cluster_system(pattern)}; },
      LongCall());
  module.def(
      "clusters",
      [](const Shape& pattern) {
        std::vector<std::array<std::array<std::uint32_t, 2>, 2>> pairs;
        for (const Cluster& each : clusters(pattern)) pairs.push_back({each.plain, each.marked});
        return pairs;
      },
      LongCall());
  py::class_<Grid>(module, "Grid")
      .def(py::init([](std::size_t axes, std::uint32_t degree) {
        return interruptibly([&] { return Grid(std::vector<std::uint32_t>(axes, 1), degree); });
      }))
      .def("points_to", &Grid::points_to)
      .def("points", [](const Grid& grid) {
        std::vector<std::vector<std::uint32_t>> points(grid.points());
        for (std::size_t i = 0; i < points.size() * grid.axes(); ++i) {
          points[i / grid.axes()].push_back(grid.coordinate(i / grid.axes(), i % grid.axes()));
        }
        return points;
      });
  py::class_<BoundSystem>(module, "System")
      .def(py::init(&from_rows))
      .def("rows", to_rows)
      .def("symbols",
           [](const BoundSystem& bound) {
             std::vector<std::vector<int>> symbols;
             for (const auto& row : bound.system) {
               symbols.emplace_back();
               for (const Term& term : row) symbols.back().push_back(term.symbol);
             }
             return symbols;
           })
      .def("solve",
           [](const BoundSystem& bound, std::size_t terms, Residue prime,
              const std::vector<Residue>& weights) {
             return to_bytes(
                 interruptibly([&] { return solve(bound.system, terms, {prime}, weights); }));
           })
      .def("solve_in_polynomials", solve_in_polynomials)
      .def(
          "marked_degrees",
          [](const BoundSystem& bound, std::size_t terms) {
            return marked_degrees(bound.system, terms);
          },
          LongCall())
      .def("distribution",
           [](const BoundSystem& bound, const Grid& grid, std::size_t first,
              const std::vector<std::uint32_t>& degrees, const std::vector<Residue>& moduli,
              Model model) {
             return to_bytes(interruptibly([&] {
               const System& system = bound.system;
               return is_small(moduli.at(0)) ? distribution_residues(system, grid, first, degrees,
                                                                     std::span(moduli), model)
                                             : distribution_residues(system, grid, first, degrees,
                                                                     Modulus{moduli[0]}, model);
             }));
           })
      .def_readonly("states", &BoundSystem::states)
      .def_readonly("offsets", &BoundSystem::offsets)
      .def("__len__", [](const BoundSystem& bound) { return bound.system.size(); })
      .def("coefficients",
           [](const BoundSystem& bound, const std::vector<int>& unknowns, std::size_t first,
              std::size_t terms, const std::vector<Residue>& moduli, Model model) {
             return to_bytes(interruptibly([&] {
               return coefficients(bound.system, unknowns, first, terms, moduli, 0, model);
             }));
           });
  module.def(
      "counting_system",
      [](const Automaton& automaton) {
        BoundSystem bound;
        bound.system = counting_system(automaton, &bound.states, &bound.offsets);
        return bound;
      },
      LongCall());
}

}  // namespace treeavoid::bindings
