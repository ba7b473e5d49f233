// Looks far and wide for a first neutral point, with the leading rate at each step.
#pragma once

#include "lathe/analysis/onset/neutral_point.hpp"

namespace lathe {

/// Returns a neutral point near the deck's values. Throws a ComputationError that tells of the search if there is none
/// in reach.
NeutralPoint firstNeutralPoint(GrowthMeter& meter);

/// Returns the neutral point at the other end of the unstable range that begins at `edge`, if that range has an end.
std::optional<NeutralPoint> oppositeEdge(GrowthMeter& meter, const NeutralPoint& edge);

}  // namespace lathe
