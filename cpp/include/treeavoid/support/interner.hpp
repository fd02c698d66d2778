#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

namespace treeavoid {

/// Gives the numbers 0, 1, ... to distinct arrays of one length, in the order of their first
/// appearance. The arrays are called rows here. It is a hash table with linear probing.
template <class T>
class Interner {
 public:
  explicit Interner(std::size_t width) : width_(width), buckets_(16, vacant) {}

  std::uint32_t size() const { return size_; }

  /// An estimate of the memory in use, with the room that the vectors keep for growing.
  double bytes() const {
    return 2.0 * static_cast<double>(rows_.size() * sizeof(T)) + 16.0 * size_;
  }

  /// The row with this number. The pointer is valid until the next call of number().
  const T* operator[](std::uint32_t number) const { return rows_.data() + number * width_; }

  /// The number of a row, which is added if it is new. It must not lie inside this Interner.
  std::uint32_t number(const T* row) {
    std::uint32_t& bucket = find(row);
    if (bucket != vacant) return bucket;
    rows_.insert(rows_.end(), row, row + width_);
    bucket = size_++;
    if (size_ > buckets_.size() / 2) {
      buckets_.assign(buckets_.size() * 2, vacant);
      for (std::uint32_t i = 0; i < size_; ++i) find((*this)[i]) = i;
    }
    return size_ - 1;
  }

 private:
  static constexpr std::uint32_t vacant = ~std::uint32_t{0};

  /// The bucket that holds the row's number, or else the vacant one in which it belongs.
  std::uint32_t& find(const T* row) {
    std::uint64_t hash = 0;
    for (std::size_t i = 0; i < width_; ++i) {
      hash = (hash + row[i] + 1) * 0x9e3779b97f4a7c15;
      hash ^= hash >> 32;
    }
    for (;; ++hash) {
      std::uint32_t& bucket = buckets_[hash & (buckets_.size() - 1)];
      if (bucket == vacant || holds(bucket, row)) return bucket;
    }
  }

  bool holds(std::uint32_t number, const T* row) const {
    if (width_ == 1) return rows_[number] == *row;  // which saves a call of memcmp
    return std::equal(row, row + width_, (*this)[number]);
  }

  std::size_t width_;
  std::uint32_t size_ = 0;
  std::vector<T> rows_;
  std::vector<std::uint32_t> buckets_;
};

}  // namespace treeavoid
