#pragma once

#include "lathe/discrete/mesh/solution.hpp"

namespace lathe {

/// Not finite if the probe has no value.
double evaluateProbe(const Probe& probe, const Solution& solution);

}  // namespace lathe
