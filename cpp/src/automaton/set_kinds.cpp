// The kinds of regular set: by patterns, by height, by any machine and by tables.
#include <algorithm>
#include <iterator>

#include "treeavoid/automaton/regular_set.hpp"

namespace treeavoid {
namespace {

class CopiesSet final : public RegularSet {
 public:
  CopiesSet(std::vector<Shape> patterns, const Space& space, std::uint64_t copies)
      : RegularSet(space),
        patterns_(std::move(patterns)),
        copies_(copies),
        containment_(patterns_, space) {}

  SharedSet within(std::uint64_t size) const override {
    const std::uint64_t nodes = term_width(space().symbols(), size);
    std::vector<Shape> fitting;
    std::ranges::copy_if(patterns_, std::back_inserter(fitting), [&](const Shape& pattern) {
      return space().parts(pattern).size() <= nodes;
    });
    if (copies_ > nodes * fitting.size()) return with_copies({}, space(), 1);
    if (fitting.size() == patterns_.size()) return shared_from_this();
    return with_copies(std::move(fitting), space(), copies_);
  }

 private:
  bool test(const Shape& tree) const override {
    if (copies_ == 0) return containment_.avoided_by(tree);
    std::uint64_t matches = 0;
    for (const Shape& pattern : patterns_) {
      matches += Matcher({&pattern, 1}, space()).find(tree, tree.nodes.size()).size();
    }
    return matches == copies_;
  }

  std::unique_ptr<Machine> own_machine() const override {
    return copies_machine(patterns_, space(), copies_);
  }

  SharedAutomaton build(double most_work) const override {
    return copies_automaton(patterns_, space(), copies_, most_work);
  }

  std::vector<Shape> patterns_;
  std::uint64_t copies_;
  Containment containment_;
};

class HeightSet final : public RegularSet {
 public:
  HeightSet(std::uint64_t height, const Space& space) : RegularSet(space), height_(height) {}

  SharedSet within(std::uint64_t size) const override {
    const std::uint64_t highest = space().is_trees() ? size : most_steps(space().symbols(), size);
    return height_ >= highest ? with_copies({}, space(), 0) : shared_from_this();
  }

 private:
  bool test(const Shape& tree) const override {
    std::vector<std::uint32_t> depths{0};  // of the nodes to come
    for (const Node node : tree.nodes) {
      const std::uint32_t depth = depths.back();
      depths.pop_back();
      if (depth > height_) return false;
      const std::size_t symbol = space().symbol(node);
      for (unsigned slot = space()[symbol].arity; slot-- > 0;) {
        depths.push_back(depth + space().lift(symbol, slot));
      }
    }
    return true;
  }

  std::unique_ptr<Machine> own_machine() const override { return height_machine(height_, space()); }

  SharedAutomaton build(double most_work) const override {
    Effort effort{most_work};
    Automaton reached = explore(*own_machine(), effort);
    return shared(space().is_trees() ? std::move(reached) : minimal(std::move(reached)));
  }

  std::uint64_t height_;
};

class MachineSet final : public RegularSet {
 public:
  explicit MachineSet(MachineMaker make)
      : RegularSet(make()->layout.space), make_(std::move(make)) {}

 private:
  bool test(const Shape& tree) const override { return machine_accepts(*make_(), tree); }
  std::unique_ptr<Machine> own_machine() const override { return make_(); }

  SharedAutomaton build(double most_work) const override {
    Effort effort{most_work};
    return shared(minimal(explore(*make_(), effort)));
  }

  MachineMaker make_;
};

/// It has its automaton from the start, so nothing else is ever asked of it.
class TableSet final : public RegularSet {
 public:
  explicit TableSet(const SharedAutomaton& table) : RegularSet(table->space(), table) {}

 private:
  bool test(const Shape& tree) const override { return contains(tree); }
  std::unique_ptr<Machine> own_machine() const override { return machine(); }
  SharedAutomaton build(double) const override { return built(); }
};

}  // namespace

SharedSet with_copies(std::vector<Shape> patterns, const Space& space, std::uint64_t copies) {
  return std::make_shared<CopiesSet>(std::move(patterns), space, copies);
}

SharedSet with_height(std::uint64_t height, const Space& space) {
  return std::make_shared<HeightSet>(height, space);
}

SharedSet accepted_by(MachineMaker make) { return std::make_shared<MachineSet>(std::move(make)); }

SharedSet accepted_by(Automaton automaton) {
  check_automaton(automaton);
  Effort effort;
  Automaton reached =
      explore(*for_members_only(table_machine(shared(std::move(automaton)))), effort);
  return std::make_shared<TableSet>(shared(minimal(std::move(reached))));
}

}  // namespace treeavoid
