#pragma once

#include "lathe/discrete/mesh/solution.hpp"

namespace lathe {

/// Returns the value of a probe for a solution. The result is not finite if the probe has no value.
double evaluateProbe(const Probe& probe, const Solution& solution);

}  // namespace lathe
