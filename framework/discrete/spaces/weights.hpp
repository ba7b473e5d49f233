#pragma once

#include "lathe/discrete/mesh/mapped_piece.hpp"

namespace lathe {

/// Sets the measure and the clearing factor of a request, whose ends and order are known, for these
/// terms in the reference variable. Throws an InputError if a coefficient outgrows every power.
void chooseWeights(const MappedPiece& axis, const std::vector<AxisTerm>& terms, SpaceRequest& request);

}  // namespace lathe
