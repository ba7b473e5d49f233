#pragma once

#include "lathe/discrete/mesh/solution.hpp"
#include "lathe/runtime/warnings.hpp"

namespace lathe {

/// Warns of each integral in an equation or a condition that does not settle towards infinity. A grid gives it a value
/// all the same.
void warnOfDivergingIntegrals(const Solution& solution, Warnings& warnings);

}  // namespace lathe
