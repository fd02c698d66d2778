#pragma once

#include <map>
#include <vector>

#include "treeavoid/series/series.hpp"

namespace treeavoid {

using Sides = std::vector<int>;

/// Some steps as a sum of products of sums: lefts that go with the same rights share a product.
inline std::vector<std::pair<Sides, Sides>> rectangles(const std::map<int, Sides>& rights_of_left) {
  std::map<Sides, Sides> lefts_of_rights;
  for (const auto& [left, rights] : rights_of_left) lefts_of_rights[rights].push_back(left);
  std::vector<std::pair<Sides, Sides>> products;
  for (const auto& [rights, lefts] : lefts_of_rights) products.emplace_back(lefts, rights);
  return products;
}

/// Gives each sum of unknowns one unknown, whose row it adds to the system.
class Sums {
 public:
  explicit Sums(System& rows) : rows_(rows) {}

  int of(const Sides& parts) {
    if (parts.size() == 1) return parts[0];
    const auto [place, fresh] = known_.emplace(parts, static_cast<int>(rows_.size()));
    if (fresh) {
      auto& row = rows_.emplace_back();
      for (const int part : parts) row.push_back({.a = part});
    }
    return place->second;
  }

 private:
  System& rows_;
  std::map<Sides, int> known_;
};

/// The last part of counting_system(), for rows whose first unknowns are so many `states`, and
/// whose last is the total.
System in_solving_order(System rows, const Space& space, std::size_t states,
                        std::vector<int>* places, std::vector<std::uint32_t>* offsets);

/// counting_system() of an automaton of codes.
System code_system(const Automaton& automaton, std::vector<int>* places);

}  // namespace treeavoid
