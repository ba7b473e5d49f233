#pragma once

#include "lathe/discrete/mesh/solution.hpp"

namespace lathe {

/// The largest value of f over some axes, between the grid points too. The other axes have one
/// point each in `points`. Along `radius`, if given, it goes no nearer to 0 than the grid does.
/// NaN if f is unbounded.
double maximize(const Solution& solution, const std::vector<int>& axes, std::optional<int> radius,
                std::vector<AxisPoints> points, const PointFunction& f);

}  // namespace lathe
