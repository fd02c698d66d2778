#include "row_lanes.hpp"

#include <algorithm>

namespace treeavoid {
namespace {

/// Column k gets the label at k of each row, for 16 places. Four rounds of zipping transpose them.
TREEAVOID_VECTOR inline void read_columns(const std::uint8_t* labels, std::size_t keys,
                                          simd::Bytes* columns) {
  simd::Bytes zipped[16];
  for (std::size_t i = 0; i < 16; ++i) columns[i] = simd::load_parts(labels + i * keys, 16 * keys);
  for (int round = 0; round < 4; ++round) {
    for (std::size_t i = 0; i < 8; ++i) {
      zipped[2 * i] = simd::zipped_low(columns[i], columns[i + 8]);
      zipped[2 * i + 1] = simd::zipped_high(columns[i], columns[i + 8]);
    }
    std::memcpy(columns, zipped, sizeof zipped);
  }
}

TREEAVOID_VECTOR inline simd::Bytes joined_states(const std::uint8_t* table, simd::Bytes left,
                                                  simd::Bytes right) {
  alignas(simd::width) std::uint16_t low[simd::width / 2], high[simd::width / 2];
  alignas(simd::width) std::uint8_t states[simd::width];
  simd::store(low, simd::zipped_low(right, left));
  simd::store(high, simd::zipped_high(right, left));
  // Through `volatile`, since compilers would else take the vectors apart in registers, more
  // slowly.
  const volatile std::uint16_t *from_low = low, *from_high = high;
  volatile std::uint8_t* out = states;
#pragma GCC unroll 16
  for (std::size_t i = 0; i < simd::width / 2; ++i) {
    out[i / 8 * 16 + i % 8] = table[from_low[i]];
    out[i / 8 * 16 + i % 8 + 8] = table[from_high[i]];
  }
  return simd::load<simd::Bytes>(states);
}

/// Writes the state of each row, and returns whether all are preorders.
TREEAVOID_VECTOR bool fold_rows(const std::uint8_t* table, const std::uint8_t* labels,
                                std::size_t keys, std::uint8_t* states) {
  using simd::Bytes;
  struct Subtree {
    Bytes first, last, state;
  };
  const Subtree none{Bytes{}, ~Bytes{}, Bytes{}};  // no key lies beside it
  Bytes columns[RowLanes::most_keys];
  for (std::size_t k = 0; k < keys; k += 16) read_columns(labels + k, keys, columns + k);
  const auto largest = static_cast<std::uint8_t>(keys);
  Subtree stack[RowLanes::most_keys + 3];  // from the top down, and then two that are none
  stack[0] = stack[1] = none;
  std::size_t depth = 0;  // of the deepest stack
  simd::SignedBytes is_faulty{};
  for (std::size_t k = keys; k-- > 0;) {
    const Bytes key = columns[k];
    is_faulty |= key - 1 >= largest;
    const auto has_left = stack[0].last == key - 1;
    const auto has_right = (has_left ? stack[1].first : stack[0].first) == key + 1;
    const Subtree tree{
        has_left ? stack[0].first : key,
        has_right ? (has_left ? stack[1].last : stack[0].last) : key,
        joined_states(table, stack[0].state & Bytes(has_left),
                      (has_left ? stack[1].state : stack[0].state) & Bytes(has_right))};
    const auto shrinks = has_left & has_right, stays = has_left | has_right;
    stack[depth + 2] = none;
    Subtree above = stack[0];
    for (std::size_t i = 1; i <= depth; ++i) {
      const Subtree own = stack[i];
      stack[i].first = shrinks ? stack[i + 1].first : stays ? own.first : above.first;
      stack[i].last = shrinks ? stack[i + 1].last : stays ? own.last : above.last;
      stack[i].state = shrinks ? stack[i + 1].state : stays ? own.state : above.state;
      above = own;
    }
    stack[0] = tree;
    for (++depth; depth > 1 && simd::as_bits(stack[depth - 1].first != 0) == 0;) --depth;
  }
  simd::store(states, stack[0].state);
  return simd::as_bits(is_faulty | (stack[0].first != 1) | (stack[0].last != largest)) == 0;
}

}  // namespace

RowLanes::RowLanes(const Automaton& automaton) : accepting_(automaton.accepting) {
  const auto states = static_cast<State>(automaton.states());
  accepting_.push_back(0);
  joined_.assign(256 * (states + 1), static_cast<std::uint8_t>(states));
  for (State left = 0; left < states; ++left) {
    for (State right = 0; right < states; ++right) {
      joined_[256 * left + right] =
          static_cast<std::uint8_t>(std::min(automaton.join(left, right), states));
    }
  }
}

bool RowLanes::test(const std::uint8_t* labels, std::size_t keys, bool* members) const {
  std::uint8_t states[rows];
  if (!fold_rows(joined_.data(), labels, keys, states)) return false;
  for (std::size_t i = 0; i < rows; ++i) members[i] = accepting_[states[i]] != 0;
  return true;
}

}  // namespace treeavoid
