#pragma once

#include "lathe/geometry/domain.hpp"
#include "lathe/symbolic/linear_form.hpp"

namespace lathe {

/// Describes how the regular solutions of a radial equation behave on the axis.
struct Regularity {
  /// A power this close to a whole number counts as whole. Empirical: it leaves room for the error of the limits that
  /// the power is computed from.
  static constexpr double powerTolerance = 1e-6;

  double power;                  ///< the regular solutions are like r^power
  bool otherSolutionIsSingular;  ///< whether the equation's other solution is singular
  /// At fourth order, two weighted sums of u, du/dr, ... vanish on the axis. These are their weights:
  /// [sum][derivative].
  std::array<std::array<double, 4>, 2> conditions = {};

  /// Returns the power, rounded to a whole number. A positive power gives at least 1.
  int exponent() const;
  /// Returns whether the derivative of this order is zero on the axis for every regular solution.
  bool makesVanish(int derivative) const;
  /// Returns whether the power is a whole number.
  bool isSmooth() const { return std::abs(power - exponent()) < powerTolerance; }
};

/// Finds the regularity from the operator's indicial equation. `mode` decides it if the equation is not singular on the
/// axis. Throws an InputError if no solution is regular.
Regularity regularityOf(const AxisTerm& term, const Expression& radius, int mode);

/// Applies to f the part of the Laplacian that decides what is regular on the axis: the radial part for a wave of this
/// mode, and with `includesAngles` also the part along the angles. The domain must have a radius.
Expression radialLaplacian(const Expression& f, const Domain& domain, int mode, bool includesAngles);

}  // namespace lathe
