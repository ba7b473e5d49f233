#pragma once

#include "lathe/discrete/spaces/basis_space.hpp"

namespace lathe {

/// Tells whether the unknowns are modes, which start with a smooth one, and not values at nodes.
bool isModal(const BasisSpace& space);

/// Returns a derivative at an end as weights on the state. The lowest modes have none, which round-off must not hide.
Vector traceOf(const BasisSpace& space, int side, Index derivative);

}  // namespace lathe
