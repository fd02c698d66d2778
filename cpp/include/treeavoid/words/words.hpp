// Words by their occurrences of the consecutive pattern 12...r (Yang and Zeilberger).
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "treeavoid/support/modular.hpp"

namespace treeavoid {

/// A way to take coefficients of 1 / (1 - sum of c_k e_k), the generating function of Theorem 2.
class WordMethod {
 public:
  virtual ~WordMethod() = default;

  /// The coefficient for each number of letters that the method was made for, given c_0, ..., c_N.
  virtual std::vector<Residue> run(std::span<const Residue> c, Modulus modulus) const = 0;

  /// The same, each modulo up to eight of small_primes() in turn. Only power_sums() has it.
  virtual std::vector<Residue> run_in_lanes(std::span<const std::int64_t> c,
                                            std::span<const Residue> small_moduli) const;
};

/// The words with these multiplicities, which are positive and falling, on the first `fewest`
/// letters, on one more, and so on up to all of them.
struct WordFamily {
  std::vector<std::uint32_t> multiplicities;
  std::size_t fewest = 0;

  std::uint32_t length() const;
};

/// What a method needs for one prime and one value of t.
struct WordCost {
  double operations, bytes;
};

/// The fundamental recurrence as printed, on multiplicities in falling order: about n^(2s)
/// operations for n letters with s copies each. It is the quicker one for few letters.
WordCost fundamental_recurrence_cost(const WordFamily& family);
std::unique_ptr<WordMethod> fundamental_recurrence(WordFamily family);

/// The same numbers in about n^(s+1) operations. docs/words.md explains the method.
WordCost power_sums_cost(const WordFamily& family);
std::unique_ptr<WordMethod> power_sums(WordFamily family);

class WordCounter {
 public:
  enum class Method { automatic, recurrence, power_sums };

  /// Counts the avoiding words, or with `polynomials` all words by their occurrences. Throws
  /// LimitError, before any work, if that would pass the memory budget.
  WordCounter(WordFamily family, std::uint32_t r, bool polynomials, Method method);

  /// The coefficients for each number of letters, from t^0 on: 1 unless `polynomials`.
  std::size_t width() const { return width_; }

  /// Whether residues() also takes small_primes(), and is then quicker.
  bool prefers_small_primes() const { return threads_in_lanes_ > 0; }

  /// All coefficients, each modulo every prime in turn. Runs on all cores.
  std::vector<Residue> residues(std::span<const Residue> moduli) const;

 private:
  std::uint32_t length_, r_;
  std::size_t rows_, width_;
  unsigned threads_, threads_in_lanes_ = 0;
  std::unique_ptr<WordMethod> method_;
};

}  // namespace treeavoid
