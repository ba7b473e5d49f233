#pragma once

#include "lathe/discrete/mesh/mesh.hpp"

namespace lathe {

/// Refuses, or warns of, an equation on several axes whose solution small changes can move far.
void checkConditioning(const Mesh& mesh, const ScalarProblem& scalar, Warnings& warnings);

}  // namespace lathe
