#pragma once

#include "lathe/solve/iterative/linear_solver.hpp"

namespace lathe {

/// A residual below this share of the fields may be round-off alone. Empirical. If it still asks for a long step, the
/// Jacobian is singular, and the step would only wander among other solutions.
constexpr double roundOffResidual = 1e-12;

/// Says whether Newton's method converged, and how it went.
struct NewtonOutcome {
  bool converged = false;
  Vector residuals = {};  ///< the residual of each iterate, relative to the fields

  /// Returns a clause for messages, which lists the residuals.
  std::string history() const;
};

/// Solves the equations of a CoupledSystem, whether linear or not, steady or of a time step.
class Newton {
 public:
  explicit Newton(CoupledSystem& system) : system_(system), linear_(system), scales_(system), variation_(system) {}

  /// Solves from the guess in `state`, which stays as it is unless the method converges. With `damps`, each step is
  /// shortened until the residual falls.
  NewtonOutcome solve(const SweepTask& task, View load, Span state, bool damps = true);
  /// Solves a time step from the prediction in `state`. While that is close enough, it keeps the subsystems' operators
  /// as the Jacobian, so that each iteration is one sweep.
  NewtonOutcome solveStep(const SweepTask& task, View load, Span state);

  LinearSolver& linearSolver() { return linear_; }

 private:
  bool sweepUntilSettled(Span state);
  bool isAtRoundOff(double wanted);
  double leastShareLeft() const;
  bool findStep(double tolerance);
  double lengthOfStep(View guess);
  double tryStep(double fraction);
  void accept();
  bool search(bool damps);

  CoupledSystem& system_;
  LinearSolver linear_;
  Scales scales_;
  Scales variation_;
  SweepTask task_;
  View load_;
  Vector u_;
  Vector g_;  // the residual of u_
  Vector step_;
  Vector trial_;
  Vector trialResidual_;
};

/// Returns how far to solve the linearized equations at this residual, so as to waste few iterations of either Newton's
/// method or GMRES.
double krylovTolerance(double residual, const CoupledSystem& system, bool isLinear);

}  // namespace lathe
