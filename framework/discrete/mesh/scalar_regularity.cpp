#include "lathe/discrete/mesh/scalar_regularity.hpp"

#include <algorithm>
#include <cmath>

namespace lathe {
namespace {

// Returns the radial terms of the scalar's operator that has the highest order in r, as formulas of r alone.
AxisTerm radialPart(const ScalarProblem& scalar, const Problem& problem, const DomainAxis& radius, double t) {
  AxisTerm radial;
  const LinearOperator& leading = *std::ranges::max(
      {&scalar.stiffness, &scalar.imaginaryStiffness, &scalar.mass, &scalar.imaginaryMass, &scalar.principal}, {},
      [&](const LinearOperator* part) { return orderIn(*part, radius.name); });
  for (int k = 0; k <= scalar.orderIn(radius.name); ++k) {
    // Any point along the axis will do, at any time, if no coefficient happens to vanish there.
    Expression coefficient = substitute(coefficientOf(leading, radius.name, k), timeSymbol(), t);
    for (const DomainAxis& axis : problem.domain.axes) {
      if (&axis == &radius) continue;
      const double from = std::isfinite(axis.interval.from) ? axis.interval.from : std::min(axis.interval.to, 1.0) - 1;
      coefficient = substitute(coefficient, axis.coordinate, from + offCentre * std::min(axis.interval.to - from, 1.0));
    }
    radial.push_back(coefficient);
  }
  return radial;
}

}  // namespace

Regularity regularityOf(const ScalarProblem& scalar, const Problem& problem) {
  const DomainAxis& radius = problem.domain.axes[problem.domain.radius().value_or(0)];
  const auto at = [&](double t) {
    return located(scalar.place, [&] {
      return regularityOf(radialPart(scalar, problem, radius, t), radius.coordinate, scalar.mode);
    });
  };
  const Regularity regularity = at(problem.typicalTime());
  if (problem.time && scalar.orderIn(radius.name) == 4) {
    constexpr double weightTolerance = 1e-9;  // Empirical: it lets the weights at two times differ by round-off.
    const auto agree = [](double a, double b) { return std::abs(a - b) <= weightTolerance; };
    if (!std::ranges::equal(at(problem.time->to).conditions[1], regularity.conditions[1], agree))
      refuse(scalar.place,
             "what makes it regular at r = 0 changes in time. Make its coefficients even in r, or start r above 0");
  }
  return regularity;
}

}  // namespace lathe
