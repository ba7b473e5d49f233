#pragma once

#include "lathe/analysis/onset/over_search.hpp"

namespace lathe {

/// Checks a critical point on a finer grid, and returns the estimated error of its value. A large error gets a warning.
/// Throws a ComputationError if the value belongs to the grid.
double confirmedError(const GrowthMeter& meter, const CriticalPoint& critical, Warnings& warnings);

}  // namespace lathe
