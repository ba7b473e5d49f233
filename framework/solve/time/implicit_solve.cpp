#include "lathe/solve/time/implicit_solve.hpp"

#include "lathe/solve/iterative/newton.hpp"

namespace lathe {

// The largest change in the last sweep, relative to its field.
double ImplicitSolve::changeOf(const SweepTask& task, View state) {
  sizes_.assign(system_.count(), 0);
  for (std::size_t i = 0; i < system_.count(); ++i) {
    double& size = sizes_[system_[i].scalar().field];
    size = std::max(size, team::maxAbs(system_.stateOf(i, state)));
  }
  addScaled(-1, state, before_);
  const double least = 1e-6 * maxAbs(sizes_) + 1e-300;
  double change = 0;
  for (const std::size_t i : system_.scheduleOf(task).feedback) {
    const double own =
        team::maxAbs(system_.stateOf(i, View(before_))) / std::max(sizes_[system_[i].scalar().field], least);
    change = std::isfinite(own) ? std::max(change, own) : INFINITY;
  }
  return change;
}

bool ImplicitSolve::iterate(const SweepTask& task, View load, Span state) {
  constexpr double wantedError = 1e-14;
  constexpr double loudestNoise = 1e-12;
  constexpr double slowestRate = 0.3;
  double last = INFINITY;
  for (int sweeps = 0;; ++sweeps) {
    before_.assign(state.begin(), state.end());
    system_.sweep(task, load, state);
    const double change = changeOf(task, state);
    // The first rate may be small only because the prediction was off where it does not matter.
    const double rate = change / last;
    if (change * (sweeps > 1 ? rate : 1) <= wantedError) return true;
    if (!(rate < slowestRate)) return change < loudestNoise;
    last = change;
  }
}

void ImplicitSolve::operator()(const SweepTask& task, View load, Span state) {
  if (system_.scheduleOf(task).feedback.empty() || !team::allFinite(load)) {
    system_.sweep(task, load, state);
    return;
  }
  prediction_.assign(state.begin(), state.end());
  if (recycled_.serves(task) ? recycled_.solve(task, load, state) : iterate(task, load, state)) return;
  Vector values(system_.size());
  system_.synthesize(prediction_, values);
  const NewtonOutcome outcome = solveByNewton(system_, task, load, values);
  if (!outcome.converged) {
    throw ComputationError(
        "the implicit equations did not converge; " + outcome.history() +
        ". Either they have no solution, or the step is too long. Shorten it, or set time.tolerance");
  }
  system_.analyze(values, state);
  system_.imposeConditions(task.t, state);
}

}  // namespace lathe
