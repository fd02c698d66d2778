// The set of the binary trees that are codes of terms.
#include <algorithm>

#include "code_machine.hpp"
#include "treeavoid/automaton/terms.hpp"

namespace treeavoid {
namespace {

/// The value of a state is the greatest height of its terms, which without a bound is 0.
class CodeHeightMachine final : public MachineOnCodes {
 public:
  CodeHeightMachine(const Signature& signature, std::optional<std::uint64_t> most)
      : MachineOnCodes(false),
        signature_(signature),
        widest_(std::ranges::max(signature, {}, &Symbol::arity).arity),
        most_(most) {}

  bool join(const Word* left, const Word* right, Word* state, Word&) override {
    const Word length = right[1];
    const bool is_list = right[0] == empty || right[0] == list;
    if (left[0] == empty) {
      write(state, tag, length + 1, 0);
      return (right[0] == empty || right[0] == tag) && length < signature_.size();
    }
    if (left[0] == tag) {
      const Word height = most_ && length > 0 ? right[2] + 1 : right[2];
      write(state, term, 0, height);
      return is_list && length == signature_[left[1] - 1].arity && height <= most_.value_or(0);
    }
    write(state, list, length + 1, std::max(left[2], right[2]));
    return left[0] == term && is_list && length < widest_;
  }

  bool accepts(const Word* state) override { return state[1] == term; }

 private:
  const Signature& signature_;
  unsigned widest_;
  std::optional<std::uint64_t> most_;
};

class CodeSet final : public RegularSet {
 public:
  CodeSet(Signature signature, std::optional<std::uint64_t> height)
      : RegularSet(2), signature_(std::move(signature)), height_(height) {}

  SharedSet within(std::uint64_t size) const override {
    return height_ && *height_ >= size ? term_codes(signature_) : shared_from_this();
  }

 private:
  bool test(const Shape& tree) const override { return machine_accepts(*own_machine(), tree); }

  std::unique_ptr<Machine> own_machine() const override {
    return std::make_unique<CodeHeightMachine>(signature_, height_);
  }

  SharedAutomaton build(double most_work) const override {
    Effort effort{most_work};
    return shared(minimal(explore(*own_machine(), effort)));
  }

  Signature signature_;
  std::optional<std::uint64_t> height_;
};

}  // namespace

SharedSet term_codes(Signature signature, std::optional<std::uint64_t> height) {
  check_signature(signature);
  return std::make_shared<CodeSet>(std::move(signature), height);
}

}  // namespace treeavoid
