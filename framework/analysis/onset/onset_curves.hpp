#pragma once

#include "lathe/analysis/onset/neutral_point.hpp"
#include "lathe/interfaces/writer.hpp"

namespace lathe {

/// Returns the neutral curve through the critical point along each constant of `over`. Without any, it returns the
/// leading growth rate along the onset's constant.
std::vector<OnsetCurve> curvesThrough(GrowthMeter& meter, const NeutralPoint& critical);

}  // namespace lathe
