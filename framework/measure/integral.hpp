#pragma once

#include "lathe/discrete/mesh/solution.hpp"

namespace lathe {

/// Returns the integral of f over some axes, under the volume element. The other axes have one point each
/// in `points`. The result is NaN if the integral does not settle towards infinity.
double integrate(const Solution& solution, const std::vector<int>& axes, std::vector<AxisPoints> points,
                 const PointFunction& f);

}  // namespace lathe
