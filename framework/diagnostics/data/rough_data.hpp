#pragma once

#include "lathe/discrete/mesh/mesh.hpp"

namespace lathe {

/// Warns of data that differ between the two ends of a periodic axis, or have no one value on the axis r = 0
/// or at infinity.
void warnOfRoughData(const Mesh& mesh, const ScalarProblem& scalar, Warnings& warnings);

}  // namespace lathe
