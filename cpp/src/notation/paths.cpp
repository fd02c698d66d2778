#include "treeavoid/notation/paths.hpp"

#include <algorithm>
#include <array>

#include "scanner.hpp"
#include "treeavoid/notation/notation.hpp"

namespace treeavoid {

Symbols read_steps(std::string_view text, const Signature& signature) {
  const std::uint8_t no_step = visible_symbols(signature);
  std::array<std::uint8_t, 256> by_letter;
  by_letter.fill(no_step);
  for (std::uint8_t step = 0; step < no_step; ++step) {
    for (const char letter : signature[step].name) {
      by_letter[static_cast<std::uint8_t>(letter)] = step;
    }
  }
  Symbols steps;
  steps.reserve(text.size() + 1);
  for (Scanner in(text, 0, text.size()); !in.done(); in.next()) {
    steps.push_back(by_letter[static_cast<std::uint8_t>(in.peek())]);
    if (steps.back() != no_step) continue;
    std::string letters;
    for (std::uint8_t step = 0; step < no_step; ++step) {
      letters.append(step == 0 ? "" : ", ").push_back(signature[step].name[0]);
    }
    in.fail(in.describe() + " is not one of the steps " + letters);
  }
  return steps;
}

std::string path_fault(std::span<const std::uint8_t> steps, const Signature& signature) {
  std::int64_t height = 0;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    height += std::int64_t{signature[steps[i]].arity} - 1;
    if (height < 0) return "step " + std::to_string(i + 1) + " of the path goes below height 0";
  }
  if (height == 0 || signature.back().role == Role::end_anywhere) return "";
  return "the path ends at height " + std::to_string(height) + ", not at 0";
}

Symbols read_path(std::string_view text, const Signature& signature) {
  const Symbols steps = read_steps(text, signature);
  if (const std::string fault = path_fault(steps, signature); !fault.empty()) {
    throw NotationError(fault);
  }
  Symbols term;
  term_in_row(steps, signature, term);
  return term;
}

void write_path(std::span<const std::uint8_t> path, const Signature& signature, std::string& out) {
  const auto end = std::ranges::find(path, visible_symbols(signature));
  const std::size_t start = out.size();
  out.resize(start + static_cast<std::size_t>(end - path.begin()));
  std::transform(path.begin(), end, out.data() + start,
                 [steps = signature.data()](std::uint8_t step) { return steps[step].name[0]; });
}

}  // namespace treeavoid
