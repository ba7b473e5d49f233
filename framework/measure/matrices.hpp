#pragma once

#include "lathe/discrete/mesh/mesh.hpp"
#include "lathe/interfaces/writer.hpp"
#include "lathe/solve/direct/block.hpp"

// These functions give the matrices as the bases assemble them, before any diagonalization or scaling by a solver.
namespace lathe {

/// Refuses a problem for which assembledMatrices and conditionNumber would show only a part.
void requireMatrices(const Mesh& mesh, const std::string& place);

/// Returns the stiffness of each scalar, and its mass if it has one.
std::vector<NamedMatrix> assembledMatrices(const Mesh& mesh);

/// Returns the 2-norm condition number of a weighted sum of mass and stiffness, over all scalars, or nothing if the
/// matrix is too large.
std::optional<double> conditionNumber(const Mesh& mesh, OperatorWeights weights);

}  // namespace lathe
