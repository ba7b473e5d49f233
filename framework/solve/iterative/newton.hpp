#pragma once

#include "lathe/solve/iterative/krylov.hpp"

namespace lathe {

/// Says whether Newton's method converged, and how it went.
struct NewtonOutcome {
  bool converged = false;
  Vector residuals = {};  ///< the residual of each iterate, relative to the fields
  Index krylovIterations = 0;

  /// Returns a clause for messages, which lists the residuals.
  std::string history() const;
};

/// Solves u = Phi(u) to round-off, from the guess in `values`.
NewtonOutcome solveByNewton(CoupledSystem& system, const SweepTask& task, View load, Span values);

/// Solves the steady equations by Newton's method. If the guess in `values` fails, it tries others.
NewtonOutcome findSteadyState(CoupledSystem& system, Span values);

/// Returns how far to solve the linearized equations at this residual, so as to waste few iterations of either Newton's
/// method or GMRES.
double krylovTolerance(double residual, Index size, bool isLinear);

}  // namespace lathe
