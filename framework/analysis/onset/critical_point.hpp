#pragma once

#include "lathe/analysis/onset/over_search.hpp"

namespace lathe {

/// Returns the point at which the first mode begins to grow. No other mode leads there, nor at other values of `over`
/// around it. Throws a ComputationError if there is no such point in reach.
CriticalPoint findCriticalPoint(GrowthMeter& meter);

}  // namespace lathe
