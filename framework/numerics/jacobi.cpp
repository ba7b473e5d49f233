#include "lathe/numerics/jacobi.hpp"

#include <lapack.h>

#include <cmath>
#include <utility>

#include "lathe/numerics/library_limits.hpp"

namespace lathe {
namespace {

// std::lgamma stores its sign in a variable that all threads share.
long double logGamma(long double x) {
  int sign = 0;
  return lgammal_r(x, &sign);
}

}  // namespace

JacobiPolynomials::JacobiPolynomials(Index count, double alpha, double beta) : diagonal_(count), offDiagonal_(count) {
  const Wide a = alpha;
  const Wide b = beta;
  const Wide logMass = (a + b + 1) * std::log(Wide{2}) + logGamma(a + 1) + logGamma(b + 1) - logGamma(a + b + 2);
  first_ = std::exp(-logMass / 2);
  for (Index k = 0; k < count; ++k) {
    const Wide next = k + 1;
    const Wide c = 2 * next + a + b;
    diagonal_[k] = k == 0 ? (b - a) / c : (b * b - a * a) / ((c - 2) * c);
    const Wide ratio = k == 0 ? 1 : (next + a + b) / (c - 1);
    offDiagonal_[k] = 2 / c * std::sqrt(next * (next + a) * (next + b) * ratio / (c + 1));
  }
}

void JacobiPolynomials::evaluate(Wide x, std::span<Wide> values, std::span<Wide> slopes) const {
  if (diagonal_.empty()) return;
  // The recurrence stays in registers: loading an extended number is slow.
  Wide value = first_;
  Wide slope = 0;
  Wide earlierValue = 0;  // both times offDiagonal_{k-1}
  Wide earlierSlope = 0;
  for (std::size_t k = 0; k < diagonal_.size(); ++k) {
    values[k] = value;
    slopes[k] = slope;
    const Wide centred = x - diagonal_[k];
    const Wide coupling = offDiagonal_[k];
    const Wide reciprocal = 1 / coupling;
    slope = (centred * slope + value - std::exchange(earlierSlope, coupling * slope)) * reciprocal;
    value = (centred * value - std::exchange(earlierValue, coupling * value)) * reciprocal;
  }
}

void JacobiPolynomials::differentiate(Wide x, int order, std::span<const Wide> below, std::span<Wide> result) const {
  Wide current = 0;
  Wide earlier = 0;  // times offDiagonal_{k-1}
  for (std::size_t k = 0; k < diagonal_.size(); ++k) {
    result[k] = current;
    const Wide coupling = offDiagonal_[k];
    current = ((x - diagonal_[k]) * current + order * below[k] - std::exchange(earlier, coupling * current)) / coupling;
  }
}

JacobiPolynomials::GaussRule JacobiPolynomials::gauss(Index count, double alpha, double beta) {
  const JacobiPolynomials family(count + 1, alpha, beta);
  Vector guesses(family.diagonal_.begin(), family.diagonal_.end() - 1);
  Vector offDiagonal(family.offDiagonal_.begin(), family.offDiagonal_.end());
  const lapack_int n = narrowed(count, "LAPACK");
  lapack_int info = 0;
  LAPACK_dsterf(&n, guesses.data(), offDiagonal.data(), &info);
  requireLapackSuccess(info, "dsterf", "Gauss nodes");

  GaussRule rule;
  std::vector<Wide> values(count + 1);
  std::vector<Wide> slopes(count + 1);
  for (Wide x : guesses) {
    family.evaluate(x, values, slopes);
    x -= values[count] / slopes[count];
    family.evaluate(x, values, slopes);
    rule.nodes.push_back(x);
    rule.weights.push_back((2 * Wide(count) + alpha + beta + 1) / ((1 - x) * (1 + x) * slopes[count] * slopes[count]));
  }
  return rule;
}

}  // namespace lathe
