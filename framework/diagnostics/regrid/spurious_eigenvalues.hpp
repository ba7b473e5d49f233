#pragma once

#include "lathe/solve/eigen/eigen_solver.hpp"

namespace lathe {

struct Spectrum {
  ComplexVector values;
  Vector errors = {};                 ///< empty for a raw spectrum, like the next
  std::vector<EigenMode> modes = {};  ///< of the solver
};

/// Whether the grid resolves its eigenfunction, and that decays towards infinity.
bool isResolved(EigenSolver& solver, const EigenMode& mode);

/// The eigenvalues that the request asks for. Unless it asks for all, they are those that a finer grid confirms.
Spectrum findEigenvalues(EigenSolver& solver, const Mesh& mesh, const EigenRequest& request, Warnings& warnings);

}  // namespace lathe
