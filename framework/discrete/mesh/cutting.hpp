// Decides where an axis is cut, and how its pieces are discretized.
#pragma once

#include "lathe/discrete/mesh/method.hpp"
#include "lathe/problem/roughness.hpp"

namespace lathe {

/// Returns the method with these breaks added. The parts of a piece keep its n, and the basis and the mapping that the
/// deck names. They get the defaults in the place of what it does not name, and of a mapping that cannot cover them.
AxisMethod cutAt(const AxisMethod& method, const std::vector<Break>& cuts, const Problem& problem, int axis);

/// Returns the problem with the breaks of the methods, and with its stray jumps blurred to suit their grids.
std::shared_ptr<const Problem> problemFor(const std::vector<AxisMethod>& methods,
                                          std::shared_ptr<const Problem> problem);

/// Cuts the axes with automatic breaks at the jumps and kinks of the data, and replaces the problem. An axis stays as
/// it is if the equations have no conditions at such a seam.
void cutAtRoughPoints(std::vector<AxisMethod>& methods, std::shared_ptr<const Problem>& problem);

/// Returns breaks that enclose the layers, and more at distances that grow by a fixed factor.
std::vector<Break> breaksAround(const std::vector<ThinLayer>& layers, const AxisBreaks& present,
                                const DomainAxis& axis);

/// Returns the breaks of a problem's axis as they lie in another, whose parameters have moved its jumps and its ends.
AxisBreaks movedBreaks(const Problem& from, const Problem& to, int axis);

/// Returns words such as "3 pieces, with breaks at 0.3, 0.7".
std::string describePieces(const AxisBreaks& breaks, const DomainAxis& axis);

}  // namespace lathe
