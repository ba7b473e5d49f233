// Searches locally along those constants of `over` that are not whole numbers.
#pragma once

#include "lathe/analysis/onset/neutral_point.hpp"

namespace lathe {

/// The point of a neutral curve at which its mode first grows.
struct CriticalPoint {
  NeutralPoint neutral;
  double remaining;  ///< how much further the curve seems to go on towards stability, as a share of the unit

  /// Returns the part of the value's error that no finer grid would lower.
  double searchError() const { return neutral.roundOff() + std::max(remaining, 0.0) * neutral.unit(); }
};

/// Follows the neutral curve from `start` to its extremum on the stable side.
CriticalPoint extremumFrom(GrowthMeter& meter, const NeutralPoint& start);

/// Follows the mode of `start` at a fixed value of the constant, to where its rate is largest or above `enough`.
Growth fastestFrom(GrowthMeter& meter, const Growth& start, double enough);

}  // namespace lathe
