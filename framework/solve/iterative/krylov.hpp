#pragma once

#include "lathe/solve/iterative/scales.hpp"

namespace lathe {

/// Says whether a linear solve converged, and how many iterations it took.
struct KrylovOutcome {
  bool converged = true;
  Index iterations = 0;
};

/// Extends a linear system by one unknown m and one equation. The right side gains m `column`, and the equation is
/// Scales::dot(row, x) + corner m = right, where only the scalars that feed back count.
struct Bordering {
  View column;
  View row;
  double corner;
  double right;
  double unknown = 0;  ///< m, after the solve
};

/// Solves (1 - Phi') x = g at the last linearization, by GMRES with a sweep as the preconditioner.
KrylovOutcome solveLinearized(CoupledSystem& system, const SweepTask& task, const Scales& scales, View g,
                              double tolerance, Span x, Bordering* border = nullptr);

}  // namespace lathe
