// Inexact Newton with backtracking (Dembo, Eisenstat and Steihaug 1982; Eisenstat and Walker 1994).
#include "lathe/solve/iterative/newton.hpp"

#include "lathe/runtime/context.hpp"
#include "lathe/runtime/log.hpp"

namespace lathe {
namespace {

// A step that is this small and yet does not lower the residual has met round-off.
constexpr double loudestNoise = 1e-6;
// The same at a multiple root, which only has a root of the machine's precision.
constexpr double loudestSingularNoise = 1e-3;
// A relative residual below the rounding of the state itself cannot fall further.
constexpr double leastResidual = 1e-16;

// The next step would be shorter by at least the factor that this one was.
double errorAfter(double length, double last, double tolerance) {
  return length * std::max(tolerance, length < last / 2 ? length / last : 1);
}

}  // namespace

NewtonOutcome Newton::solve(const SweepTask& task, View load, Span state, bool damps) {
  const double wantedError = system_.mesh().solverChoice().tolerance;
  const int mostSteps = damps ? 100 : 30;
  const bool isLinear = system_.scheduleOf(task).isLinear;
  const bool isLimited = isLinear && system_.mesh().solverChoice().iterations;
  // A field that runs away also makes the residual look small.
  const bool mayRunAway = !isLinear && task.weight(Part::mass) == 0;
  std::tie(task_, load_) = std::tie(task, load);
  u_.assign(state.begin(), state.end());
  for (Vector* other : {&g_, &step_, &trialResidual_}) other->resize(u_.size());
  const Vector guess = system_.synthesized(u_);
  NewtonOutcome outcome;
  system_.forgetBorders(task_);
  system_.residual(task_, load_, u_, g_);
  double last = 0;  // the length of the last step
  for (int count = 0; count < mostSteps && team::allFinite(g_) && !outcome.converged; ++count) {
    if (count > 0 && system_.forgetBorders(task_)) system_.residual(task_, load_, u_, g_);
    scales_.set({u_, g_});
    const double residual = outcome.residuals.emplace_back(scales_.norm(g_));
    // A step that happens to be exact is long too, but unlike a flight it takes nearly all of the residual at once.
    const bool hasLanded = count == 0 || residual < loudestNoise * outcome.residuals[count - 1];
    outcome.converged = residual < 10 * leastResidual && (!mayRunAway || hasLanded || last < loudestSingularNoise);
    if (outcome.converged || residual < leastResidual) break;
    const double tolerance = krylovTolerance(residual, system_, isLinear);
    const bool isSolved = findStep(tolerance);
    const double length = lengthOfStep(guess);
    outcome.converged = mayRunAway && hasLanded && residual < roundOffResidual && length > loudestSingularNoise;
    if (outcome.converged || std::isinf(length) || (isLimited && !isSolved)) break;

    logDebug("Newton: residual {:.3g}, step {:.3g}, after {} of GMRES", residual, length,
             RunContext::current().linearIterations());
    if (isSolved && errorAfter(length, last, tolerance) < wantedError) {
      addScaled(1, step_, u_);
      outcome.converged = true;
    } else if (length < loudestNoise && (isSolved || residual < 10 * wantedError)) {
      outcome.converged = tryStep(1) > 0.5 * residual;
      accept();
    } else if (!search(damps)) {
      // Where the solutions form a family, round-off alone makes a long step along it.
      outcome.converged = (!mayRunAway || std::min(length, last) < loudestSingularNoise) && isAtRoundOff(wantedError);
      break;
    }
    last = std::min(length, 1.0);
  }
  if (outcome.converged) std::ranges::copy(u_, state.begin());
  return outcome;
}

NewtonOutcome Newton::solveStep(const SweepTask& task, View load, Span state) {
  const Schedule& schedule = system_.scheduleOf(task);
  if (schedule.feedback.empty() || !team::allFinite(load)) {
    system_.sweep(task, load, state);
    if (system_.mesh().solverChoice().kind == SolverChoice::Kind::iterative) ++RunContext::current().linearIterations();
    return {true};
  }
  std::tie(task_, load_) = std::tie(task, load);
  u_.assign(state.begin(), state.end());
  if (schedule.isCycleLinear ? linear_.solveStep(task, load, state) : sweepUntilSettled(state)) return {true};
  std::ranges::copy(u_, state.begin());
  return solve(task, load, state);
}

bool Newton::sweepUntilSettled(Span state) {
  // Empirical: at a slower rate, the exact Jacobian takes fewer sweeps in all.
  constexpr double slowestRate = 0.4;
  // A change that no longer falls is round-off if it is within this many tolerances.
  constexpr double noiseInTolerances = 10;
  const SolverChoice& choice = system_.mesh().solverChoice();
  const std::vector<std::size_t>& feedback = system_.scheduleOf(task_).feedback;
  double last = INFINITY;
  for (int sweeps = 0;; ++sweeps) {
    step_.assign(state.begin(), state.end());
    system_.sweep(task_, load_, state);
    if (choice.kind == SolverChoice::Kind::iterative) ++RunContext::current().linearIterations();
    if (sweeps == 0) scales_.set({state});
    addScaled(-1, state, step_);
    double change = 0;
    for (const std::size_t i : feedback) change += system_.layout().sizeOf(i, step_) / scales_[i];
    // The first rate may be small only because the prediction was off where it does not matter.
    const double rate = change / last;
    if (change * (sweeps > 1 ? rate : 1) <= choice.tolerance / noiseInTolerances) return true;
    if (!(rate < slowestRate)) return change < noiseInTolerances * choice.tolerance;
    last = change;
  }
}

// Tells whether the residual is about as small as wanted, or as what a rounding of the state would add to it.
bool Newton::isAtRoundOff(double wanted) {
  constexpr double margin = 10;  // Empirical: the round-off of two evaluations differs by less.
  scales_.set({u_, g_});
  step_ = system_.analyzed(system_.arbitraryValues());
  for (std::size_t i = 0; i < system_.count(); ++i) {
    const double size = system_.layout().sizeOf(i, u_);
    for (double& entry : system_.layout().stateOf(i, Span(step_))) entry *= size;
  }
  tryStep(std::numeric_limits<double>::epsilon());
  addScaled(-1, g_, trialResidual_);
  return scales_.norm(g_) < margin * std::max(wanted, std::min(scales_.norm(trialResidual_), loudestNoise));
}

// Returns the least ratio of step to residual among the scalars that make up the residual.
double Newton::leastShareLeft() const {
  const StateLayout& layout = system_.layout();
  const double residual = scales_.norm(g_);
  double least = 1;
  for (std::size_t i = 0; i < system_.count(); ++i) {
    const double own = layout.sizeOf(i, g_);
    if (own > residual * scales_[i]) least = std::min(least, layout.sizeOf(i, step_) / own);
  }
  return least;
}

bool Newton::findStep(double tolerance) {
  // Empirical: if a step differs from the residual in size by more than this, the solve had the wrong measure.
  constexpr double mostSurprise = 1e3;
  system_.linearize(task_);
  try {
    bool isSolved = linear_.solve(task_, scales_, g_, tolerance, step_);
    // A field that is still zero shows its size only in the step. Until then it drowns the others.
    if (scales_.norm(step_) > mostSurprise) {
      scales_.set({u_, g_, step_});
      isSolved = linear_.solve(task_, scales_, g_, tolerance, step_);
    }
    // Where a pressure takes up nearly all of a force, the error of the solve can outweigh the velocity that is left.
    const double left = leastShareLeft();
    if (isSolved && left * mostSurprise < 1 && !system_.scheduleOf(task_).isLinear)
      linear_.solve(task_, scales_, g_, std::max(tolerance * left, 10 * leastResidual), step_);
    return isSolved;
  } catch (const ComputationError&) {
    step_[0] = NAN;
    return false;
  }
}

// The length is relative to the variation of the fields.
double Newton::lengthOfStep(View guess) {
  if (!team::allFinite(step_)) return INFINITY;
  variation_.setToVariation(system_.synthesized(u_), guess);
  return variation_.norm(step_);
}

double Newton::tryStep(double fraction) {
  trial_ = u_;
  addScaled(fraction, step_, trial_);
  system_.residual(task_, load_, trial_, trialResidual_);
  return scales_.norm(trialResidual_);
}

void Newton::accept() {
  u_.swap(trial_);
  g_.swap(trialResidual_);
}

bool Newton::search(bool damps) {
  constexpr int mostHalvings = 12;
  scales_.set({u_, g_, step_});
  const double residual = scales_.norm(g_);
  for (int halvings = 0; halvings <= mostHalvings; ++halvings) {
    const double fraction = std::ldexp(1.0, -halvings);
    const double next = tryStep(fraction);
    if (damps ? next < (1 - 1e-4 * fraction) * residual : std::isfinite(next)) {
      accept();
      return true;
    }
  }
  return false;
}

double krylovTolerance(double residual, const CoupledSystem& system, bool isLinear) {
  constexpr Index largestCheap = 2000;
  const double useful = isLinear || system.wholeSize() <= largestCheap ? 1e-8 : std::clamp(residual, 1e-6, 1e-3);
  return std::min(1e-2, std::max(useful, 0.01 * system.mesh().solverChoice().tolerance / residual));
}

std::string NewtonOutcome::history() const {
  constexpr std::size_t shown = 6;
  std::vector<std::string> numbers;
  for (std::size_t i = 0; i < residuals.size(); ++i) {
    if (i < shown || i + shown >= residuals.size()) {
      numbers.push_back(shortNumber(residuals[i]));
    } else if (i == shown) {
      numbers.emplace_back("...");
    }
  }
  return numbers.empty() ? "the equations have no finite value at the first guess"
                         : "the relative residuals were " + joined(numbers);
}

}  // namespace lathe
