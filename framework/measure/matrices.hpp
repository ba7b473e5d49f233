#pragma once

#include "lathe/discrete/mesh/mesh.hpp"
#include "lathe/interfaces/writer.hpp"
#include "lathe/solve/direct/block.hpp"

// The matrices as the bases assemble them, before any diagonalization or scaling by a solver.
namespace lathe {

/// Refuses a problem for which the next two would show only a part.
void requireMatrices(const Mesh& mesh, const std::string& place);

/// The stiffness of each scalar, and its mass if it has one.
std::vector<NamedMatrix> assembledMatrices(const Mesh& mesh);

/// The 2-norm condition number of a weighted sum of the two, over all scalars. None if the matrix is too large.
std::optional<double> conditionNumber(const Mesh& mesh, OperatorWeights weights);

}  // namespace lathe
