// The listings that test every tree.
#include "row_listing.hpp"
#include "treeavoid/support/control.hpp"

namespace treeavoid {
namespace {

/// Walks those trees of a LexWalk that pass a test.
class FilteredWalk {
 public:
  FilteredWalk(LexWalk walk, unsigned arity, Membership is_member)
      : walk_(std::move(walk)), arity_(arity), is_member_(std::move(is_member)) {}

  /// If a Watch stops it, the next call tests the same tree again.
  bool next() {
    for (;;) {
      poll(16 * preorder().size());
      if (!untested_ && !walk_.next()) return false;
      untested_ = true;
      const bool is_member = is_member_(from_preorder(preorder(), arity_));
      untested_ = false;
      if (is_member) return true;
    }
  }

  std::span<const Label> preorder() const { return walk_.preorder(); }

 private:
  LexWalk walk_;
  unsigned arity_;
  Membership is_member_;
  bool untested_ = false;
};

}  // namespace

std::unique_ptr<Listing> make_listing(AlgorithmH walk) {
  // A call takes one tree, since a step takes as long as many trees of the other walks.
  const std::size_t keys = walk.size();
  return std::make_unique<StepListing<AlgorithmH>>(std::move(walk), keys, 2, 1);
}

std::unique_ptr<Listing> make_listing(LexWalk walk, unsigned arity, Membership is_member) {
  const std::size_t keys = walk.preorder().size();
  FilteredWalk filtered(std::move(walk), arity, std::move(is_member));
  return std::make_unique<StepListing<FilteredWalk>>(std::move(filtered), keys, arity, 1);
}

}  // namespace treeavoid
