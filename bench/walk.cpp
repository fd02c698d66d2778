// Times one walk, and prints the number of trees, the seconds and a checksum.
//
//   bench-walk tuned|reread|plain PATTERNS SIZE LIMIT
//
// Every tree is built in memory and folded into the checksum. For slides, `tuned` keeps a hash of
// the whole tree up to date, which is O(1) a tree. Every other walk reads all entries again.
#include <chrono>
#include <cstdio>
#include <string>

#include "treeavoid/tree_class.hpp"

namespace {

using namespace treeavoid;

struct Checksum {
  std::uint64_t value = 0;

  void fold(std::uint64_t tree) { value = value * 3 + tree; }
  void fold(std::span<const Label> tree) {
    Label sum = 0, place = 0;
    for (const Label entry : tree) sum += entry ^ place++;
    fold(sum);
  }
};

template <class Walk>
std::size_t step_through(Walk walk, std::size_t limit, Checksum& checksum) {
  std::size_t count = 0;
  for (; count < limit && walk.next(); ++count) checksum.fold(walk.preorder());
  return count;
}

std::size_t walk(const std::string& mode, const std::vector<Shape>& patterns, Label n,
                 std::size_t limit, Checksum& result) {
  const TreeClass trees(patterns, 2);
  if (mode == "plain") {
    return step_through(AlgorithmH(std::make_shared<Containment>(patterns, 2), n), limit, result);
  }
  if (trees.resolve(Order::automatic) == Order::lex) {
    return step_through(LexWalk(trees.automaton(), n), limit, result);
  }
  SlideWalk slides(trees.slide_tables(), n);
  Checksum checksum;
  std::size_t count = 0;
  if (mode == "tuned") {
    const auto weight = [](std::uint64_t j) { return j * j * j * 0x9e3779b97f4a7c15; };
    std::uint64_t hash = 0;
    count = slides.run(limit, [&](Label j, std::uint64_t from, std::uint64_t to) {
      checksum.fold(hash += (to - from) * weight(j));
    });
  } else {
    const auto anchors = slides.anchors();
    count = slides.run(limit, [&](Label, Label, Label) { checksum.fold(anchors); });
  }
  result = checksum;
  return count;
}

}  // namespace

int main(int count, char** arguments) {
  if (count != 5) {
    std::fputs("usage: bench-walk tuned|reread|plain PATTERNS SIZE LIMIT\n", stderr);
    return 2;
  }
  Checksum checksum;
  const auto start = std::chrono::steady_clock::now();
  const std::size_t trees =
      walk(arguments[1], read_patterns(arguments[2]), static_cast<Label>(std::stoul(arguments[3])),
           std::stoull(arguments[4]), checksum);
  const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
  std::printf("%zu %.9f %llu\n", trees, time.count(),
              static_cast<unsigned long long>(checksum.value));
}
