// The kinds of regular set: by patterns, by height and by tables.
#include <algorithm>
#include <iterator>

#include "treeavoid/automaton/regular_set.hpp"

namespace treeavoid {
namespace {

class CopiesSet final : public RegularSet {
 public:
  CopiesSet(std::vector<Shape> patterns, unsigned arity, std::uint64_t copies)
      : RegularSet(arity),
        patterns_(std::move(patterns)),
        copies_(copies),
        containment_(patterns_, arity) {}

  SharedSet within(std::uint64_t size) const override {
    std::vector<Shape> fitting;
    std::ranges::copy_if(patterns_, std::back_inserter(fitting),
                         [&](const Shape& pattern) { return pattern.size() <= size; });
    const bool too_many = copies_ > (size * arity() + 1) * fitting.size();
    if (too_many) return with_copies({}, arity(), 1);
    if (fitting.size() == patterns_.size()) return shared_from_this();
    return with_copies(std::move(fitting), arity(), copies_);
  }

 private:
  bool test(const Shape& tree) const override {
    if (copies_ == 0) return containment_.avoided_by(tree);
    std::uint64_t matches = 0;
    for (const Shape& pattern : patterns_) {
      matches += Matcher({&pattern, 1}, arity()).find(tree, tree.nodes.size()).size();
    }
    return matches == copies_;
  }

  std::unique_ptr<Machine> own_machine() const override {
    return copies_machine(patterns_, arity(), copies_);
  }

  SharedAutomaton build(double most_work) const override {
    return copies_automaton(patterns_, arity(), copies_, most_work);
  }

  std::vector<Shape> patterns_;
  std::uint64_t copies_;
  Containment containment_;
};

class HeightSet final : public RegularSet {
 public:
  HeightSet(std::uint64_t height, unsigned arity) : RegularSet(arity), height_(height) {}

  SharedSet within(std::uint64_t size) const override {
    return height_ >= size ? with_copies({}, arity(), 0) : shared_from_this();
  }

 private:
  bool test(const Shape& tree) const override {
    std::vector<std::uint32_t> depths{0};  // of the nodes to come: the vertices above each
    for (const Node node : tree.nodes) {
      const std::uint32_t depth = depths.back();
      depths.pop_back();
      if (depth > height_) return false;
      if (is_vertex(node)) depths.insert(depths.end(), tree.arity, depth + 1);
    }
    return true;
  }

  std::unique_ptr<Machine> own_machine() const override { return height_machine(height_, arity()); }

  SharedAutomaton build(double most_work) const override {
    Effort effort{most_work};
    return shared(explore(*own_machine(), effort));
  }

  std::uint64_t height_;
};

/// It has its automaton from the start, so nothing else is ever asked of it.
class TableSet final : public RegularSet {
 public:
  explicit TableSet(const SharedAutomaton& table) : RegularSet(table->arity, table) {}

 private:
  bool test(const Shape& tree) const override { return contains(tree); }
  std::unique_ptr<Machine> own_machine() const override { return machine(); }
  SharedAutomaton build(double) const override { return built(); }
};

}  // namespace

SharedSet with_copies(std::vector<Shape> patterns, unsigned arity, std::uint64_t copies) {
  return std::make_shared<CopiesSet>(std::move(patterns), arity, copies);
}

SharedSet with_height(std::uint64_t height, unsigned arity) {
  return std::make_shared<HeightSet>(height, arity);
}

SharedSet accepted_by(Automaton automaton) {
  check_automaton(automaton);
  Effort effort;
  Automaton reached = explore(*table_machine(shared(std::move(automaton))), effort);
  return std::make_shared<TableSet>(shared(minimal(std::move(reached))));
}

}  // namespace treeavoid
