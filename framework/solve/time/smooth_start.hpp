#pragma once

#include "lathe/discrete/mesh/solution.hpp"

namespace lathe {

/// Returns whether the initial values are resolved, have no kink, and meet what must hold at every end of an axis.
bool startsSmoothly(const Solution& initial, double step);

}  // namespace lathe
