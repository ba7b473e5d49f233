#pragma once

#include "lathe/solve/eigen/eigen_solver.hpp"

namespace lathe {

/// The eigenvalues that a request has found, in the order that it asks for.
struct Spectrum {
  ComplexVector values;
  Vector errors = {};                 ///< the estimated error of each value; empty for `count: all`
  std::vector<EigenMode> modes = {};  ///< the solver's mode for each value; empty for `count: all`
};

/// Tells whether the grid resolves the eigenfunction of a mode, and whether that function decays towards infinity.
bool isResolved(EigenSolver& solver, const EigenMode& mode);

/// Returns the eigenvalues that the request asks for. Unless it asks for all, they are those that a finer grid
/// confirms.
Spectrum findEigenvalues(EigenSolver& solver, const Mesh& mesh, const EigenRequest& request, Warnings& warnings);

}  // namespace lathe
