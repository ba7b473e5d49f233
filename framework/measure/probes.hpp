#pragma once

#include "lathe/discrete/mesh/solution.hpp"

namespace lathe {

/// Returns the value of a probe for a solution. The result is not finite if the probe has no value. An
/// eigenfunction also gives its imaginary part.
double evaluateProbe(const Probe& probe, const Solution& solution, const Solution* imaginary = nullptr);

}  // namespace lathe
