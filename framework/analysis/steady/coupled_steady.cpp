// Finds the steady state of any problem by Newton's method.
#include "lathe/analysis/steady/steady_state.hpp"
#include "lathe/diagnostics/regrid/mismatch.hpp"
#include "lathe/runtime/context.hpp"
#include "lathe/runtime/log.hpp"
#include "lathe/runtime/stopwatch.hpp"
#include "lathe/solve/direct/singularity.hpp"
#include "lathe/solve/iterative/newton.hpp"

namespace lathe {
namespace {

// Returns the place in the deck that messages name: the first coupled or nonlinear equation, or else the first of all.
const std::string& placeOf(const Problem& problem) {
  const auto isCoupled = [](const ScalarProblem& scalar) { return !scalar.gridTerms().empty(); };
  const auto first = std::ranges::find_if(problem.scalars, isCoupled);
  return (first == problem.scalars.end() ? problem.scalars.front() : *first).place;
}

std::string remedyForIteration(const Mesh& mesh) {
  const SolverChoice& choice = mesh.solverChoice();
  if (choice.iterations) return "raise solver.iterations";
  return choice.kind == SolverChoice::Kind::iterative ? "set solver.method to auto"
                                                      : "their coefficients are too uneven for this solver at this n";
}

// Full steps may also land on a spike that only the grid has.
bool isSmooth(const CoupledSystem& system, View state) {
  // Empirical: a resolved solution has far less than this in its finest detail, and a spike far more. A scalar that is
  // below the given share of the largest is round-off.
  constexpr double mostUnresolved = 1e-5;
  constexpr double negligibleShare = 1e-6;
  const Vector values = system.synthesized(state);
  const Solution solution(system.mesh(), system.separated(values), 0);
  for (std::size_t i = 0; i < system.count(); ++i) {
    for (int a = 0; a < system.mesh().axisCount(); ++a) {
      if (solution.unresolvedShare(i, a, negligibleShare * team::maxAbs(values)) > mostUnresolved) return false;
    }
  }
  return true;
}

// Returns the guesses to try after this one has failed, each with whether its steps are damped.
std::vector<std::pair<Vector, bool>> laterAttempts(CoupledSystem& system, const Vector& guess) {
  std::vector<std::pair<Vector, bool>> attempts;
  // At zero, the Jacobian is often singular and a logarithm has no value.
  if (team::maxAbs(guess) == 0) {
    Vector linearPart(guess.size());
    system.residual({{0, 0}}, {}, guess, linearPart);
    if (team::maxAbs(linearPart) > 0) attempts.emplace_back(linearPart, true);
    attempts.emplace_back(system.analyzed(Vector(system.size(), 1.0)), true);
  }
  // A line search can end in a local minimum of the residual, which full steps may jump over.
  attempts.emplace_back(guess, false);
  return attempts;
}

void converge(CoupledSystem& system, Newton& newton, Vector& state) {
  const Schedule& schedule = system.scheduleOf({});
  const NewtonOutcome outcome =
      schedule.feedback.empty() ? newton.solveStep({}, {}, state) : newton.solve({}, {}, state);
  logInfo("{} steps of Newton's method, with {} of GMRES so far", outcome.residuals.size(),
          RunContext::current().linearIterations());
  if (outcome.converged && team::allFinite(state)) return;
  if (schedule.feedback.empty())
    throw ComputationError("the solution is not finite and real. Check the roots, logarithms and denominators");
  if (schedule.isLinear) {
    throw ComputationError("GMRES did not converge; " + outcome.history() +
                           ". The equations may be singular or resonant, or lack a condition. If they are not, " +
                           remedyForIteration(system.mesh()));
  }
  for (auto& [guess, damps] : laterAttempts(system, state)) {
    if (Newton(system).solve({}, {}, guess, damps).converged && (damps || isSmooth(system, guess)))
      return state.swap(guess);
  }
  const bool isLimited = system.mesh().solverChoice().iterations.has_value();
  throw ComputationError("Newton's method did not converge; " + outcome.history() +
                         ". There may be no solution. If there is one, " +
                         (isLimited ? "raise solver.iterations, or " : "") +
                         "give a closer first guess as `initial`, or "
                         "reach it by `continuation` from an easier value of a constant");
}

// A right side of no particular shape shows how much the inverse of the last linearization can amplify. Returns the
// scalars that it leaves open, which are none if it is regular.
std::vector<std::string> openScalars(CoupledSystem& system, LinearSolver& solver) {
  // Empirical: this gain leaves about six of sixteen digits, and a lower limit would refuse merely stiff problems.
  constexpr double largestGain = 1e10;
  // Empirical: only the size of the response matters, so a rough solve is enough.
  constexpr double gainTolerance = 1e-5;
  // Empirical: a scalar has a part in the null vector if it has this share of the largest gain.
  constexpr double leastPart = 1e-4;
  if (system.scheduleOf({}).feedback.empty() || system.mesh().solverChoice().iterations) return {};
  Vector right(system.stateSize());
  Vector response(system.stateSize());
  Scales scales(system);
  const Vector arbitrary = system.analyzed(system.arbitraryValues());
  system.respondLinearly({}, arbitrary, right);
  // Exact borders leave nothing of the numbers, which would then have no size.
  for (std::size_t i = 0; i < system.count(); ++i) {
    if (system.scalar(i).isNumber)
      system.layout().stateOf(i, Span(right))[0] += system.layout().stateOf(i, View(arbitrary))[0];
  }
  system.sweepLinearly({}, {}, right, response);
  scales.set({right, response});
  if (solver.solve({}, scales, right, gainTolerance, response) && !(scales.norm(response) > largestGain)) return {};
  std::vector<std::string> names;
  for (std::size_t i = 0; i < system.count(); ++i) {
    if (!(system.layout().sizeOf(i, response) < leastPart * scales[i] * scales.norm(response)) &&
        !system.scalar(i).isHidden())
      names.push_back(system.scalar(i).name);
  }
  if (names.empty()) names.push_back(system.scalar(0).name);
  return names;
}

// Two conditions on one scalar, and none on its partner, say the same thing twice in a corner.
bool hasCornerModes(const Problem& problem) {
  return std::ranges::any_of(problem.scalars, [&](const ScalarProblem& scalar) {
    return std::ranges::count_if(scalar.conditions, [](const auto& sides) {
             return std::ranges::any_of(sides[0], &Condition::isBorrowed) ||
                    std::ranges::any_of(sides[1], &Condition::isBorrowed);
           }) > 1;
  });
}

void refuseResonance(CoupledSystem& system, LinearSolver& solver) {
  system.linearize({});
  if (hasCornerModes(system.mesh().problem())) return;
  if (const std::vector<std::string> names = openScalars(system, solver); !names.empty())
    throw InputError(singularityMessage(names));
}

// Without a given value on any wall, or with numbers or integrals, nonlinear equations may have a family of solutions
// too.
void warnOfFamily(CoupledSystem& system, LinearSolver& solver, View state, Warnings& warnings) {
  const Problem& problem = system.mesh().problem();
  const auto isLoose = [&](const ScalarProblem& scalar) {
    return scalar.isNumber || (scalar.role == Role::plain && annihilatesConstants(scalar, problem.domain));
  };
  for (std::size_t i = 0; i < system.count(); ++i) {
    if (system.floats(i) && problem.scalars[i].role == Role::plain) return;
  }
  const auto hasReduction = [&](const ScalarProblem& scalar) { return problem.reductions.occurIn(scalar.stiffRest); };
  if ((std::ranges::none_of(problem.scalars, isLoose) && std::ranges::none_of(problem.scalars, hasReduction)) ||
      hasCornerModes(problem))
    return;
  system.load(state);
  system.linearize({});
  if (openScalars(system, solver).empty()) return;
  warnings.add(placeOf(problem),
               "the Jacobian is singular at this solution, so there may be a whole family of others "
               "beside it. The first guess chose this one");
}

// Returns what had to be taken from the source of a floating scalar, or 0 if that is only round-off.
double mismatchOf(CoupledSystem& system, std::size_t scalar, View state) {
  // Empirical: a mismatch with a smaller share in the state is left over from round-off and from the iteration.
  constexpr double negligibleShare = 1e-10;
  Vector unused(system.stateSize());
  system.residual({}, {}, state, unused);
  const auto [integral, share] = system.mismatchOf(scalar, state);
  return share > negligibleShare ? integral : 0;
}

double mismatchOn(const Mesh& other, const Solution& solution, std::size_t scalar) {
  CoupledSystem system(other, planSystem(other, Regime::steady));
  Vector state = system.analyzed(valuesOn(other, solution));
  // If Newton's method fails, the interpolated values still give an estimate.
  Newton(system).solve({}, {}, state);
  return mismatchOf(system, scalar, state);
}

}  // namespace

SteadyState solveCoupledSteady(const Mesh& mesh, const Plan& plan, View guess, Warnings& warnings) {
  CoupledSystem system(mesh, plan);
  const Vector values = guess.empty() ? system.initialValues() : Vector(guess.begin(), guess.end());
  for (std::size_t i = 0; i < system.count(); ++i) {
    if (!team::allFinite(system.valuesOf(i, View(values))))
      failAsNotFinite(system.scalar(i).initialPlace, "the first guess is", mesh.problem(), 0);
  }
  const Stopwatch clock;
  Vector found = system.analyzed(values);
  system.completeReductions(0, found);
  Warnings ofFamily;
  located(placeOf(mesh.problem()), [&] {
    const bool isLinear = system.scheduleOf({}).isLinear;
    Newton newton(system);
    system.requireRegular({});
    if (isLinear) refuseResonance(system, newton.linearSolver());
    converge(system, newton, found);
    if (!isLinear) warnOfFamily(system, newton.linearSolver(), found, ofFamily);
  });
  if (hasCornerModes(mesh.problem())) {
    warnings.add(placeOf(mesh.problem()),
                 "one field has the conditions of another on walls that meet. That does not fix the other, so "
                 "trust only the first. Write one equation of fourth order instead");
  }
  SteadyState state{system.separated(system.synthesized(found)), system.floatingScalars(), clock.seconds(), ofFamily};
  const Solution solution(mesh, state.values, 0);
  for (std::size_t i = 0; i < system.count(); ++i) {
    if (!system.floats(i) || system.scalar(i).isAuxiliary()) continue;

    judgeMismatch(
        mesh, system.scalar(i), mismatchOf(system, i, found),
        [&](const Mesh& other, Warnings& /*dropped*/) { return mismatchOn(other, solution, i); }, warnings);
  }
  return state;
}

}  // namespace lathe
