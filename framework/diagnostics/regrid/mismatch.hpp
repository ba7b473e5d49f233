#pragma once
#include "lathe/diagnostics/regrid/solve_again.hpp"

namespace lathe {

/// Judges the data of a scalar that is fixed only up to a constant. Refuses data that admit no solution, and else says
/// in a warning what was done. `mismatch` is what this mesh took from the source to balance the flux through the walls,
/// and `mismatchOn` finds that for another mesh.
void judgeMismatch(const Mesh& mesh, const ScalarProblem& scalar, double mismatch, const GridMeasure& mismatchOn,
                   Warnings& warnings);

}  // namespace lathe
