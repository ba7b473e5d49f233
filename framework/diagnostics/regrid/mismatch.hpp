#pragma once
#include "lathe/diagnostics/regrid/solve_again.hpp"

namespace lathe {

/// For a scalar that is fixed only up to a constant: refuses data that admit no solution, and else says
/// what was done. `mismatch` is what this mesh took from the source, and `mismatchOn` finds that for another.
void judgeMismatch(const Mesh& mesh, const ScalarProblem& scalar, double mismatch, const GridMeasure& mismatchOn,
                   Warnings& warnings);

}  // namespace lathe
