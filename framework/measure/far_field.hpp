#pragma once

#include "lathe/discrete/arrays/tensor.hpp"
#include "lathe/geometry/domain.hpp"

namespace lathe {

/// Returns the number of nodes at each end of an axis that hold only error. Towards infinity, dx/ds or a power of x
/// magnifies the error of the solution, so a function that has died out seems to rise again at such nodes.
/// `values` has the shape `lines`, starts at node `first`, and counts with `weights` along the axis.
/// Each rank may have a part of the values, or every rank all of them.
std::array<Index, 2> noisyTails(const DomainAxis& axis, View nodes, View weights, Lines lines, Index first,
                                View values);

}  // namespace lathe
