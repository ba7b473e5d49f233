#pragma once

#include "lathe/solve/iterative/krylov.hpp"

namespace lathe {

struct NewtonOutcome {
  bool converged = false;
  Vector residuals = {};  ///< of each iterate, relative to the fields
  Index krylovIterations = 0;

  /// A clause for messages.
  std::string history() const;
};

/// Solves u = Phi(u) to round-off, from the guess in `values`.
NewtonOutcome solveByNewton(CoupledSystem& system, const Task& task, View load, Span values);

/// The same without time. If the guess fails, it tries others.
NewtonOutcome findSteadyState(CoupledSystem& system, Span values);

/// How far to solve the linearized equations at this residual, so as to waste few iterations of either kind.
double krylovTolerance(double residual, Index size, bool isLinear);

}  // namespace lathe
