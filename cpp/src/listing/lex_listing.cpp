// The lexicographic listing of trees.
#include "label_rows.hpp"

namespace treeavoid {
namespace {

// Work is in units of about a nanosecond. The figures here and in LexListing come from timing the
// listing benchmarks.
constexpr double work_of_a_small_graph = 4e6;
/// The credit starts so low that at least this many trees come from the plain walk.
constexpr double plain_trees_at_first = 1000;

/// Lists small trees from a LexGraph while that pays, and otherwise from the plain LexWalk.
///
/// The *credit* is the work that may be spent on building the graph. Each tree that is listed adds
/// a part of what it costs the plain walk. When the credit is spent, the plain walk goes on until
/// there is enough again. So short listings, and classes in which few holes repeat, lose little.
class LexListing final : public StepListing<LexWalk> {
 public:
  LexListing(LexWalk walk, std::size_t keys, unsigned arity)
      : StepListing(std::move(walk), keys, arity),
        credit_per_tree_(20.0 + static_cast<double>(keys)),
        credit_to_enter_(work_of_a_small_graph + 4 * Holes::work_of_a_choice(walk_.automaton()) *
                                                     static_cast<double>(keys)),
        credit_(work_of_a_small_graph - plain_trees_at_first * credit_per_tree_) {}

  std::size_t skip(std::size_t most) override {
    return keys_ > small_keys ? StepListing::skip(most) : fill_scratch(most);
  }

  std::size_t jump(std::size_t most) override {
    return keys_ > small_keys ? skip(most) : fill(std::min<std::size_t>(most, 1 << 20), nullptr);
  }

 private:
  std::size_t visit_each(std::size_t most, const Visit& visit) override {
    if (in_graph_) {
      std::vector<Byte> row(keys_ + overrun);
      if (fill(std::min<std::size_t>(most, 1), row.data()) == 0) return 0;
      visit(std::vector<Label>(row.data(), row.data() + keys_));
      return 1;
    }
    return StepListing::visit_each(most, visit);
  }

  std::size_t fill(std::size_t most, Byte* out) override {
    if (most == 0) return 0;
    if (!in_graph_ && credit_ >= credit_to_enter_ && !failure_.is_waiting()) enter_graph();
    if (in_graph_) {
      graph_->credit() = credit_;
      const std::size_t count = graph_->run(most, out);
      credit_ = std::min(graph_->credit() + credit_per_tree_ * static_cast<double>(count),
                         8 * credit_to_enter_);
      if (count > 0 || graph_->is_over()) return count;
      leave_graph();
    }
    // The plain walk goes on for as many trees as it takes to earn the credit for the graph.
    const double trees_to_earn = std::max(credit_to_enter_ - credit_, 0.0) / credit_per_tree_ + 64;
    most = static_cast<std::size_t>(std::min(static_cast<double>(most), trees_to_earn));
    const std::size_t count = each(most, [&] {
      if (out == nullptr) return;
      Byte* at = out;
      for (const Label label : walk_.preorder()) *at++ = static_cast<Byte>(label);
      out = at;
    });
    credit_ += credit_per_tree_ * static_cast<double>(count);
    return count;
  }

  /// Hands the listing over from the plain walk to the graph.
  void enter_graph() {
    if (!graph_) {
      const double most_bytes = std::min(0x1p25, static_cast<double>(limit(Limit::memory)) / 2);
      graph_.emplace(
          Holes(walk_.automaton(), walk_.profile(), static_cast<Label>(keys_), walk_.wanted()),
          LabelRows(keys_), most_bytes);
    }
    if (!walk_.next()) return;
    graph_->start_at(choices_of(arity_, from_preorder(walk_.preorder(), arity_)));
    in_graph_ = true;
  }

  /// Hands the listing back to the plain walk. A graph that has filled its memory is dropped.
  void leave_graph() {
    graph_->upcoming();
    const auto labels = graph_->rows().labels();
    walk_.start_at(std::vector<Label>(labels.begin(), labels.end()));
    in_graph_ = false;
    if (!graph_->is_full()) return;
    graph_.reset();
    credit_ -= credit_to_enter_;
  }

  const double credit_per_tree_;  // what each listed tree adds to the credit
  const double credit_to_enter_;  // the credit at which the graph takes over
  double credit_;
  std::optional<LexGraph<LabelRows>> graph_;
  bool in_graph_ = false;
};

}  // namespace

std::unique_ptr<Listing> make_listing(LexWalk walk, unsigned arity) {
  const std::size_t keys = walk.preorder().size();
  return std::make_unique<LexListing>(std::move(walk), keys, arity);
}

}  // namespace treeavoid
