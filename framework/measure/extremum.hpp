#pragma once

#include "lathe/discrete/mesh/solution.hpp"

namespace lathe {

/// Returns the largest value of f over some axes, between the grid points too. The other axes have one
/// point each in `points`. Along `radius`, if given, the search goes no nearer to 0 than the grid does.
/// The result is NaN if f is unbounded.
double maximize(const Solution& solution, const std::vector<int>& axes, std::optional<int> radius,
                std::vector<AxisPoints> points, const PointFunction& f);

}  // namespace lathe
