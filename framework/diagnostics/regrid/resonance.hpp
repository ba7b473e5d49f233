#pragma once

#include "lathe/discrete/mesh/mesh.hpp"

namespace lathe {

/// Gives the grid values of each scalar of the steady state on a mesh.
using SteadySolve = std::function<std::vector<Vector>(const Mesh& mesh, Warnings& warnings)>;

/// Warns if the size of the solution changes with n, for a linear problem with a term that can make it resonate. The
/// error of a grid moves the eigenvalues, so a resonant problem may still give a finite solution, whose size then
/// depends on the grid. `values` holds the solution on `mesh`, as [scalar][point].
void warnOfResonance(const Mesh& mesh, const std::vector<Vector>& values, const SteadySolve& solve, Warnings& warnings);

}  // namespace lathe
