#include "treeavoid/series/approximants.hpp"

#include <algorithm>
#include <stdexcept>

#include "treeavoid/support/control.hpp"
#include "treeavoid/support/limits.hpp"

namespace treeavoid {
namespace {

struct Row {
  Approximant polynomials;
  std::vector<Residue> error;  // the series by which their sum misses its aim
};

}  // namespace

std::vector<Approximant> approximants(std::span<const std::vector<Residue>> series,
                                      std::span<const std::vector<Residue>> targets,
                                      Modulus modulus) {
  if (series.empty() || series[0].empty() || series[0][0] != 1) {
    throw std::invalid_argument("the first series must start with 1");
  }
  const std::size_t width = series.size(), length = series[0].size();
  require(Limit::memory, 32.0 * static_cast<double>((width + targets.size()) * length),
          "the guess");
  std::vector<Row> rows(width + targets.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    rows[i].polynomials.coefficients.resize(width);
    if (i < width) {
      rows[i].polynomials.coefficients[i] = 1;
      rows[i].error = series[i];
    } else {
      for (const Residue term : targets[i - width]) {
        rows[i].error.push_back(modulus.subtract(0, term));
      }
    }
  }
  if (std::ranges::any_of(rows, [&](const Row& row) { return row.error.size() != length; })) {
    throw std::invalid_argument("the series differ in length");
  }

  for (std::size_t n = 0; n < length; ++n) {
    poll(2 * rows.size() * length);
    // The basis spans x^n f_0, and so one of its rows has an error at x^n.
    Row* pivot = nullptr;
    for (Row& row : std::span(rows).first(width)) {
      const std::size_t size = row.polynomials.coefficients.size();
      if (row.error[n] == 0 || (pivot && pivot->polynomials.coefficients.size() <= size)) continue;
      pivot = &row;
    }
    std::vector<Residue>& own = pivot->polynomials.coefficients;
    const Residue minus_inverse = modulus.subtract(0, modulus.inverse(pivot->error[n]));
    for (Row& row : rows) {
      Approximant& polynomials = row.polynomials;
      polynomials.confirmed = row.error[n] == 0 ? polynomials.confirmed + 1 : 0;
      if (&row == pivot || row.error[n] == 0) continue;
      const Residue factor = modulus.multiply(row.error[n], minus_inverse);
      polynomials.coefficients.resize(std::max(polynomials.coefficients.size(), own.size()));
      modulus.add_multiple(polynomials.coefficients.data(), own, factor);
      modulus.add_multiple(&row.error[n], std::span(pivot->error).subspan(n), factor);
    }
    own.insert(own.begin(), width, 0);  // times x
    pivot->error.insert(pivot->error.begin(), 0);
    pivot->error.pop_back();
  }
  std::vector<Approximant> found;
  for (Row& row : rows) found.push_back(std::move(row.polynomials));
  return found;
}

}  // namespace treeavoid
