// Finds the value of the constant at which a growth rate is zero, with the other constants fixed.
#pragma once

#include "lathe/analysis/onset/growth_meter.hpp"

namespace lathe {

/// A point at which a mode begins to grow.
struct NeutralPoint {
  double value;
  Growth growth;     ///< the last that was measured, which is all but at `value`
  double slope;      ///< of the real part of the rate, by the constant
  double leastUnit;  ///< what a value near zero is measured against
  /// Whether some mode is neutral all along the stable side, as without damping, or with a conserved quantity. The
  /// leading rate then leaves zero, and does not cross it.
  bool isFlat;

  OnsetPoint point() const { return {value, growth.point.over}; }
  /// Returns what a change of the constant is measured against.
  double unit() const { return std::max(std::abs(value), leastUnit); }
  /// Returns how far round-off in the rate may have moved the value.
  double roundOff() const {
    // Empirical: the usual round-off of an eigenvalue is this share of its noise, which is a safe bound. On a flat side
    // the root lies where the rate leaves that bound.
    constexpr double usualShare = 1e-4;
    return (isFlat ? 1 : usualShare) * growth.noise / std::abs(slope);
  }
  /// Returns 1 if the growth rises with the constant, and -1 if it falls.
  double direction() const { return slope > 0 ? 1 : -1; }
};

/// Returns the neutral point of the leading rate between a point where it grows and one where it does not. There is
/// none if the rate jumps across zero, or has a pole.
std::optional<NeutralPoint> neutralBetween(GrowthMeter& meter, const Growth& stable, const Growth& growing);

/// Returns the neutral point that the mode of `start` has at the same values of `over`. It is on the same side of the
/// unstable range as `known`.
std::optional<NeutralPoint> neutralFrom(GrowthMeter& meter, const Growth& start, const NeutralPoint& known);

/// Follows the mode of `known` to other values of `over`, and returns its neutral point near the guessed value.
std::optional<NeutralPoint> neutralNear(GrowthMeter& meter, const OnsetPoint& guess, const NeutralPoint& known);

}  // namespace lathe
