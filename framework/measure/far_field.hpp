#pragma once

#include "lathe/discrete/arrays/tensor.hpp"
#include "lathe/geometry/domain.hpp"

namespace lathe {

/// Towards infinity, dx/ds or a power of x magnifies the error of the solution. Once a function has
/// died out, the nodes at which it seems to rise again hold only that error. Returns how many there
/// are at each end. `values` has the shape `lines`, starts at node `first`, and counts with `weights` along the axis.
/// Each rank may have a part of the values, or every rank all of them.
std::array<Index, 2> noisyTails(const DomainAxis& axis, View nodes, View weights, Lines lines, Index first,
                                View values);

}  // namespace lathe
