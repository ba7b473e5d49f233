#pragma once

#include "lathe/geometry/regularity.hpp"
#include "lathe/problem/problem.hpp"

namespace lathe {

/// Finds how a scalar behaves on the axis r = 0, at its lowest azimuthal mode. The domain must touch the axis.
Regularity regularityOf(const ScalarProblem& scalar, const Problem& problem);

}  // namespace lathe
