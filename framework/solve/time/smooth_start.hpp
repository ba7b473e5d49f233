#pragma once

#include "lathe/discrete/mesh/solution.hpp"

namespace lathe {

/// Whether the initial values are resolved, have no kink, and meet what holds at every end.
bool startsSmoothly(const Solution& initial);

}  // namespace lathe
