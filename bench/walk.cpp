// Times a listing into batches of rows, and prints the number of trees, the seconds and a checksum.
//
//   bench-walk slides|lex|plain|cool-lex PATTERNS SIZE LIMIT
#include <chrono>
#include <cstdio>
#include <cstring>
#include <string>

#include "treeavoid/tree_class.hpp"

namespace {

using namespace treeavoid;

/// All Dyck words in cool-lex order: each step moves one symbol to the second place.
class CoolLex {
 public:
  explicit CoolLex(std::size_t n) : word_(n, 1), length_(2 * n), ones_(n), rise_(n) {
    word_.resize(2 * n + 32);
  }

  /// It may write 32 bytes past the last row.
  std::size_t rows(std::size_t most, char* out) {
    std::size_t count = 0;
    for (; count < most && !is_over_; ++count, out += length_) {
      for (std::size_t i = 0; i < length_; i += 32) std::memcpy(out + i, &word_[i], 32);
      step();
    }
    return count;
  }

 private:
  /// The word starts 1...10...01. The symbol after that goes to the second place if it is a 1, or a
  /// 0 that can leave; otherwise the 1 before it goes.
  void step() {
    is_over_ = length_ <= 2 || (rise_ + 2 == length_ && word_[rise_] == 1);
    if (is_over_) return;
    if (word_[rise_] == 0) {  // in the first word, 1...10...0, a 0 goes
      word_[1] = 0;
      word_[ones_] = 1;
      ones_ = 1;
      rise_ = 2;
    } else if (word_[rise_ + 1] == 1 || rise_ == 2 * ones_) {
      word_[rise_] = 0;
      word_[ones_++] = 1;
      rise_ += word_[rise_ + 1] == 0 ? 2u : 1u;
    } else {
      word_[rise_] = 0;
      word_[ones_] = 1;
      word_[rise_ + 1] = 1;
      word_[1] = 0;
      ones_ = 1;
      rise_ = 2;
    }
  }

  std::vector<char> word_;
  std::size_t length_, ones_, rise_;  // the leading ones, and the first 1 after a 0
  bool is_over_ = false;
};

}  // namespace

int main(int count, char** arguments) {
  if (count != 5) {
    std::fputs("usage: bench-walk slides|lex|plain|cool-lex PATTERNS SIZE LIMIT\n", stderr);
    return 2;
  }
  const std::string mode = arguments[1];
  const std::size_t n = std::stoul(arguments[3]), limit = std::stoull(arguments[4]), batch = 65536;
  std::vector<char> rows(batch * 2 * n + 32);
  const auto start = std::chrono::steady_clock::now();
  const auto listing = TreeClass(read_patterns(arguments[2]), 2)
                           .listing(n, mode == "lex" ? Order::lex : Order::slides, mode == "plain");
  CoolLex cool_lex(n);
  std::size_t trees = 0, checksum = 0;
  for (std::size_t more = 1; more > 0; trees += more) {
    const std::size_t most = std::min(batch, limit - trees);
    more =
        mode == "cool-lex" ? cool_lex.rows(most, rows.data()) : listing->rows(most, 1, rows.data());
    checksum = 3 * checksum + static_cast<unsigned char>(rows[n / 2]);
  }
  const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
  std::printf("%zu %.9f %zu\n", trees, time.count(), checksum);
}
