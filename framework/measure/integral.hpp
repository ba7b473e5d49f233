#pragma once

#include <set>

#include "lathe/discrete/mesh/solution.hpp"

namespace lathe {

/// Returns the integral of f along some axes, each with its factor in the volume element, at the `points` of the other
/// axes. Every rank gets all of it. It is NaN if it does not settle towards infinity.
Vector integrate(const Solution& solution, const std::set<int>& axes, std::vector<AxisPoints> points,
                 const PointFunction& f);

}  // namespace lathe
