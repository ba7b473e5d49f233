#pragma once

#include "lathe/discrete/mesh/mesh.hpp"

namespace lathe {

/// Warns of boundary data that disagree where two walls meet.
void warnOfCorners(const Mesh& mesh, const ScalarProblem& scalar, Warnings& warnings);

}  // namespace lathe
