#include "lathe/geometry/regularity.hpp"

#include "lathe/expression/evaluator.hpp"
#include "lathe/numerics/limits.hpp"

namespace lathe {
namespace {

// A limit on the axis counts as exactly 0, or as 1, within this distance. Empirical: it leaves room for the error of
// extrapolation, and a wider one would hide a weak singular term.
constexpr double axisLimitTolerance = 1e-9;

// Returns the limit of r^power a / b at r = 0.
double limitOnAxis(const Expression& a, const Expression& b, const Expression& r, int power) {
  // The extrapolation to r = 0 starts here. Empirical: farther out the leading powers dominate less, and closer in
  // singular terms lose more digits as they cancel.
  constexpr double farthestRadius = 1.0 / 64;
  double sum = 0;
  for (const Expression& term : termsOf(a)) {
    const Expression scaled = pow(r, power) * term / b;
    const double direct = sample(scaled, r, Vector{0})[0];
    const auto near = [&](View points) { return sample(scaled, r, points); };
    sum += std::isfinite(direct) ? direct : limitAt(near, 0, farthestRadius);
  }
  if (!std::isfinite(sum))
    throw InputError("its coefficients are too singular at r = 0 for a regular solution. Start r above 0");
  return std::abs(sum) < axisLimitTolerance ? 0 : sum;
}

// The powers r^v that solve lap(lap(u)) = 0 in d dimensions are v = m, m + 2, 2 - d - m and 4 - d - m. Returns m if the
// indicial equation is that one. For other equations, no general rule says which two powers to keep. euler[k] is the
// limit of r^(4 - k) times the coefficient of the kth derivative, over that of the fourth.
int biharmonicMode(const std::array<double, 4>& euler) {
  // The radicand is 0 for m = 0 in two dimensions. This margin keeps it from turning negative by round-off, and is too
  // small to change the rounded m.
  constexpr double radicandMargin = 1e-4;
  // Empirical: this relative tolerance leaves room for the error of extrapolated limits.
  constexpr double coefficientTolerance = 1e-7;
  const double d = std::round(euler[3] / 2 + 1);
  const double m =
      std::round(1 - d / 2 + std::sqrt((d - 2) * (d - 2) / 4 + ((d - 1) * (d - 3) - euler[2]) / 2 + radicandMargin));
  const double mu = m * (m + d - 2);
  const std::array expected{mu * (mu + 2 * (d - 4)), (3 - d) * (d - 1 + 2 * mu), (d - 1) * (d - 3) - 2 * mu, 2 * d - 2};
  const auto agree = [](double a, double b) {
    return std::abs(a - b) <= coefficientTolerance * std::max(1.0, std::abs(b));
  };
  if ((d == 2 || d == 3) && std::ranges::equal(euler, expected, agree)) return static_cast<int>(m);
  throw InputError(
      "of fourth order, lathe knows the regular solutions only of equations that are like lap(lap(u)) at r = 0. "
      "Check its terms in 1/r, or start r above 0");
}

// With u = sum c_j r^j, the equation ties c_j to the terms before it: sum_i I_i(j - i) c_(j - i) = 0, where I_0 is
// the indicial polynomial and I_1 comes from the slopes of the coefficients (Frobenius).
Regularity fourthOrderRegularity(const AxisTerm& term, const Expression& r) {
  std::array<double, 4> euler{};
  for (int k = 0; k < 4; ++k) euler[k] = limitOnAxis(term[k], term[4], r, 4 - k);
  const int m = biharmonicMode(euler);
  if (m >= 2) return {static_cast<double>(m), false, {{{1, 0, 0, 0}, {0, 1, 0, 0}}}};

  const auto slope = [&](int k) {
    double sum = 0;
    for (const Expression& part : termsOf(term[k]))
      sum += limitOnAxis(derivative(pow(r, 4 - k) * part / term[4], r), 1, r, 0);
    return sum;
  };
  if (m == 1) {
    const double indicial = euler[0] + 2 * euler[1] + 2 * euler[2];
    return {1, false, {{{1, 0, 0, 0}, {0, 2 * (slope(0) + slope(1)) / indicial, 1, 0}}}};
  }
  if (limitOnAxis(term[0], term[4], r, 1) != 0)
    throw InputError("its coefficients are too singular at r = 0 for a regular solution. Start r above 0");
  const double indicial = 3 * euler[1] + 6 * euler[2] + 6 * euler[3];
  return {0, false, {{{0, 1, 0, 0}, {0, 0, 6 * (slope(1) + slope(2)) / indicial, 1}}}};
}

}  // namespace

int Regularity::exponent() const {
  return power < powerTolerance ? 0 : static_cast<int>(std::clamp(std::round(power), 1.0, highestMode));
}

bool Regularity::makesVanish(int derivative) const {
  if (derivative < exponent() || (derivative == 1 && exponent() == 0)) return true;
  std::array<double, 4> alone{};
  alone.at(derivative) = 1;
  return conditions[1] == alone;
}

Regularity regularityOf(const AxisTerm& term, const Expression& radius, int mode) {
  if (orderOf(term) == 4) return fourthOrderRegularity(term, radius);
  if (orderOf(term) != 2) return {static_cast<double>(mode), false};
  // u'' + (p / r) u' + (q / r^2) u = 0 has the solutions r^v with v (v - 1) + p v + q = 0.
  const double p = limitOnAxis(term[1], term[2], radius, 1);
  const double q = limitOnAxis(term[0], term[2], radius, 2);
  if (q == 0) return {p == 0 ? mode : 0.0, p > 1 - axisLimitTolerance};
  const double power = (1 - p + std::sqrt((1 - p) * (1 - p) - 4 * q)) / 2;
  if (!(power > 0))
    throw InputError(
        "none of its solutions is regular at r = 0. Check the sign of the term in 1/r^2, or start r above 0");
  return {power, q < 0};
}

Expression radialLaplacian(const Expression& f, const Domain& domain, int mode, bool includesAngles) {
  const int radius = domain.radius().value_or(0);
  const Expression& r = domain.axes[radius].coordinate;
  const int d = domain.dimensionOf(radius);
  const Expression around = includesAngles ? domain.system->angularLaplacian(f) : 0;
  return derivative(f, r, 2) + (d - 1) * derivative(f, r) / r + (around - mode * (mode + d - 2) * f) / (r * r);
}

}  // namespace lathe
