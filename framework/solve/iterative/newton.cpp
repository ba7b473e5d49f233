// Inexact Newton with backtracking (Dembo, Eisenstat and Steihaug 1982; Eisenstat and Walker 1994).
#include "lathe/solve/iterative/newton.hpp"

#include "lathe/discrete/mesh/solution.hpp"
#include "lathe/runtime/log.hpp"

namespace lathe {
namespace {

constexpr double wantedError = 1e-13;
// A step that is this small and yet does not lower the residual has met round-off.
constexpr double loudestNoise = 1e-6;
// The same at a multiple root, which only has a root of the machine's precision.
constexpr double loudestSingularNoise = 1e-3;

class Newton {
 public:
  Newton(CoupledSystem& system, const SweepTask& task, View load, View guess)
      : system_(system),
        task_(task),
        load_(load),
        guess_(guess),
        scales_(system),
        variation_(system),
        u_(guess.begin(), guess.end()) {}

  const Vector& values() const { return u_; }

  NewtonOutcome run(bool damps) {
    const int mostSteps = damps ? 100 : 30;
    const bool isLinear = system_.scheduleOf(task_).isLinear;
    // A field that runs away also makes the residual look small.
    const bool mayRunAway = !isLinear && task_.weight(Part::mass) == 0;
    NewtonOutcome outcome;
    system_.residual(task_, load_, u_, g_);
    double last = 0;  // the length of the last step
    for (int count = 0; count < mostSteps && team::allFinite(g_) && !outcome.converged; ++count) {
      scales_.set({u_, g_});
      const double residual = outcome.residuals.emplace_back(scales_.norm(g_));
      if (residual < 1e-16)
        return {!mayRunAway || last < loudestSingularNoise, outcome.residuals, outcome.krylovIterations};
      const double tolerance = krylovTolerance(residual, system_.wholeSize(), isLinear);
      const bool isSolved = findStep(tolerance, outcome);
      if (!team::allFinite(step_)) break;
      variation_.setToVariation(u_, guess_);
      const double length = variation_.norm(step_);
      logDebug("Newton: residual {:.3g}, step {:.3g}, after {} of GMRES", residual, length, outcome.krylovIterations);
      // The next step would be shorter by at least the factor that this one was.
      const double contraction = std::max(tolerance, length < last / 2 ? length / last : 1);
      if (isSolved && length * contraction < wantedError) {
        addScaled(1, step_, u_);
        outcome.converged = true;
      } else if (length < loudestNoise && (isSolved || residual < 10 * wantedError)) {
        outcome.converged = tryStep(1) > 0.5 * residual;
        accept();
      } else if (!search(damps)) {
        // Where the solutions form a family, round-off alone makes a long step along it.
        outcome.converged =
            residual < 10 * wantedError && (!mayRunAway || std::min(length, last) < loudestSingularNoise);
        break;
      }
      last = std::min(length, 1.0);
    }
    return outcome;
  }

 private:
  bool findStep(double tolerance, NewtonOutcome& outcome) {
    system_.linearize(task_);
    try {
      KrylovOutcome inner = solveLinearized(system_, task_, scales_, g_, tolerance, step_);
      // A field that is still zero shows its size only in the step. Until then it drowns the others.
      if (scales_.norm(step_) > 1e3) {
        outcome.krylovIterations += inner.iterations;
        scales_.set({u_, g_, step_});
        inner = solveLinearized(system_, task_, scales_, g_, tolerance, step_);
      }
      outcome.krylovIterations += inner.iterations;
      return inner.converged;
    } catch (const ComputationError&) {
      step_[0] = NAN;
      return false;
    }
  }

  double tryStep(double fraction) {
    trial_ = u_;
    addScaled(fraction, step_, trial_);
    system_.residual(task_, load_, trial_, trialResidual_);
    return scales_.norm(trialResidual_);
  }

  void accept() {
    u_.swap(trial_);
    g_.swap(trialResidual_);
  }

  bool search(bool damps) {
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

  CoupledSystem& system_;
  const SweepTask& task_;
  View load_;
  View guess_;
  Scales scales_;
  Scales variation_;
  Vector u_;
  Vector g_ = Vector(u_.size());
  Vector step_ = Vector(u_.size());
  Vector trial_;
  Vector trialResidual_ = Vector(u_.size());
};

// Full steps may also land on a spike that only the grid has.
bool isSmooth(const CoupledSystem& system, View values) {
  const Solution solution(system.mesh(), system.separated(values), 0);
  const double least = 1e-6 * team::maxAbs(values);
  for (std::size_t i = 0; i < system.count(); ++i) {
    for (int a = 0; a < system.mesh().axisCount(); ++a) {
      if (solution.unresolvedShare(i, a, least) > 1e-5) return false;
    }
  }
  return true;
}

}  // namespace

double krylovTolerance(double residual, Index size, bool isLinear) {
  constexpr Index largestCheap = 2000;
  const double useful = isLinear || size <= largestCheap ? 1e-8 : std::clamp(residual, 1e-6, 1e-3);
  return std::min(1e-2, std::max(useful, 0.01 * wantedError / residual));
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

NewtonOutcome solveByNewton(CoupledSystem& system, const SweepTask& task, View load, Span values) {
  Newton damped(system, task, load, values);
  NewtonOutcome outcome = damped.run(true);
  if (outcome.converged) std::ranges::copy(damped.values(), values.begin());
  return outcome;
}

NewtonOutcome findSteadyState(CoupledSystem& system, Span values) {
  const SweepTask steady;
  NewtonOutcome first = solveByNewton(system, steady, {}, values);
  if (first.converged || system.scheduleOf(steady).isLinear) return first;
  // At zero, the Jacobian is often singular and a logarithm has no value.
  std::vector<std::pair<Vector, bool>> attempts;
  if (team::maxAbs(values) == 0) {
    Vector linearPart(values.size());
    system.residual({{0, 0}}, {}, values, linearPart);
    if (team::maxAbs(linearPart) > 0) attempts.emplace_back(linearPart, true);
    attempts.emplace_back(Vector(values.size(), 1.0), true);
  }
  // A line search can end in a local minimum of the residual, which full steps may jump over.
  attempts.emplace_back(Vector(values.begin(), values.end()), false);
  for (const auto& [guess, damps] : attempts) {
    Newton newton(system, steady, {}, guess);
    NewtonOutcome outcome = newton.run(damps);
    if (!outcome.converged || (!damps && !isSmooth(system, newton.values()))) continue;
    std::ranges::copy(newton.values(), values.begin());
    return outcome;
  }
  return first;
}

}  // namespace lathe
