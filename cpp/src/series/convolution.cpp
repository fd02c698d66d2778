#include "convolution.hpp"

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <numeric>

#include "treeavoid/support/control.hpp"
#include "treeavoid/support/vectors.hpp"

#if defined(__FAST_MATH__) || FLT_EVAL_METHOD != 0
#error "the bounds for sampling need doubles that are rounded as IEEE 754 says"
#endif

namespace treeavoid {
namespace {

constexpr double relative_error = 0x1p-38;  // of the product of the Euclidean norms
constexpr std::size_t in_cache = 1024;      // complex numbers

/// The butterflies between two halves: the root comes after the difference, or if `Backward` its
/// conjugate comes before.
template <bool Backward>
void butterflies(double* __restrict a_re, double* __restrict a_im, double* __restrict b_re,
                 double* __restrict b_im, const double* w_re, const double* w_im,
                 std::size_t half) {
  for (std::size_t k = 0; k < half; ++k) {
    if constexpr (Backward) {
      const double re = b_re[k] * w_re[k] + b_im[k] * w_im[k];
      const double im = b_im[k] * w_re[k] - b_re[k] * w_im[k];
      b_re[k] = a_re[k] - re;
      b_im[k] = a_im[k] - im;
      a_re[k] += re;
      a_im[k] += im;
    } else {
      const double re = a_re[k] - b_re[k], im = a_im[k] - b_im[k];
      a_re[k] += b_re[k];
      a_im[k] += b_im[k];
      b_re[k] = re * w_re[k] - im * w_im[k];
      b_im[k] = re * w_im[k] + im * w_re[k];
    }
  }
}

template <bool Backward>
void pass(double* re, double* im, std::size_t length, const double* roots_re,
          const double* roots_im, std::size_t half) {
  with_vectors([=] {
    const auto all = [&](auto size) {
      for (std::size_t i = 0; i < length; i += 2 * size) {
        butterflies<Backward>(re + i, im + i, re + i + size, im + i + size, roots_re + size,
                              roots_im + size, size);
      }
    };
    // The compiler makes far better loops where it knows a short size.
    if (half == 1) return all(std::integral_constant<std::size_t, 1>());
    if (half == 2) return all(std::integral_constant<std::size_t, 2>());
    if (half == 4) return all(std::integral_constant<std::size_t, 4>());
    all(half);
  });
}

double norm(std::span<const double> values) {
  return std::sqrt(std::inner_product(values.begin(), values.end(), values.begin(), 0.0));
}

}  // namespace

void Convolver::extend_roots(std::size_t length) {
  auto& [re, im] = roots_;
  for (std::size_t half = re.size(); half < length; half *= 2) {
    double cos = 0, sin = 1;  // of pi / half, by halving the angle
    for (std::size_t done = 2; done < half; done *= 2) {
      cos = std::sqrt((1 + cos) / 2);
      sin /= 2 * cos;
    }
    for (std::size_t k = half / 2; k < half; ++k) {
      re.insert(re.end(), {re[k], re[k] * cos - im[k] * sin});
      im.insert(im.end(), {im[k], re[k] * sin + im[k] * cos});
    }
  }
}

/// The result is in the order of reversed bits, as backward() takes it.
void Convolver::forward(double* re, double* im, std::size_t length) const {
  const std::size_t last = length > in_cache ? length / 2 : 1;
  for (std::size_t half = length / 2; half >= last; half /= 2) {
    pass<false>(re, im, length, roots_.re.data(), roots_.im.data(), half);
  }
  poll(length);
  if (last == 1) return;
  forward(re, im, last);
  forward(re + last, im + last, last);
}

void Convolver::backward(double* re, double* im, std::size_t length) const {
  const std::size_t first = length > in_cache ? length / 2 : 1;
  if (first > 1) {
    backward(re, im, first);
    backward(re + first, im + first, first);
  }
  poll(length);
  for (std::size_t half = first; half < length; half *= 2) {
    pass<true>(re, im, length, roots_.re.data(), roots_.im.data(), half);
  }
}

void Convolver::transform(std::span<const double> values, std::size_t length,
                          Complexes& out) const {
  out.re.assign(values.begin(), values.end());
  out.re.resize(length);
  out.im.assign(length, 0);
  forward(out.re.data(), out.im.data(), length);
}

void Convolver::add_bound(std::span<const double> x, std::span<const double> y, std::size_t length,
                          std::size_t first, std::span<double> out) {
  const double error = relative_error * norm(x) * norm(y);
  if (error == 0) return;
  extend_roots(length);
  transform(x, length, x_);
  transform(y, length, y_);
  for (std::size_t k = 0; k < length; ++k) {
    const double re = x_.re[k] * y_.re[k] - x_.im[k] * y_.im[k];
    x_.im[k] = x_.re[k] * y_.im[k] + x_.im[k] * y_.re[k];
    x_.re[k] = re;
  }
  backward(x_.re.data(), x_.im.data(), length);
  const double scale = 1 / static_cast<double>(length);
  for (std::size_t k = 0; k < out.size(); ++k) {
    out[k] += std::max(x_.re[first + k] * scale, 0.0) + error;
  }
}

}  // namespace treeavoid
