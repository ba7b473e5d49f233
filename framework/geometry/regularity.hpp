#pragma once

#include "lathe/geometry/domain.hpp"
#include "lathe/symbolic/linear_form.hpp"

namespace lathe {

/// How the solutions of a radial equation that are regular on the axis behave there.
struct Regularity {
  double power;     ///< they are like r^power
  bool isEnforced;  ///< whether the equation's other solution is singular
  /// Of fourth order: weights on u, du/dr, ... of the two sums that vanish on the axis.
  std::array<std::array<double, 4>, 2> conditions = {};

  int exponent() const;
  /// Whether this derivative is zero on the axis for all of them.
  bool makesVanish(int derivative) const;
  bool isSmooth() const { return std::abs(power - exponent()) < 1e-6; }
};

/// From the indicial equation. `mode` decides where the equation is not singular. Throws an
/// InputError if no solution is regular.
Regularity regularityOf(const AxisTerm& term, const Expression& radius, int mode);

/// The part of the Laplacian that decides what is regular on the axis, applied to f: the radial part for a wave of
/// this mode, and with `includesAngles` also the part along the angles. The domain must have a radius.
Expression radialLaplacian(const Expression& f, const Domain& domain, int mode, bool includesAngles);

}  // namespace lathe
