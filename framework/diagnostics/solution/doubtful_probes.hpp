#pragma once

#include "lathe/discrete/mesh/solution.hpp"
#include "lathe/runtime/warnings.hpp"

namespace lathe {

/// Warns of a probe whose value is far less accurate than the fields that it is made of.
void warnOfDoubtfulProbe(const Probe& probe, double value, const Solution& solution, const Solution* imaginary,
                         Warnings& warnings);

}  // namespace lathe
