// Finds the steady state of any problem by Newton's method.
#include "lathe/analysis/steady/steady_state.hpp"
#include "lathe/diagnostics/regrid/mismatch.hpp"
#include "lathe/runtime/log.hpp"
#include "lathe/runtime/stopwatch.hpp"
#include "lathe/solve/iterative/newton.hpp"

namespace lathe {
namespace {

// Returns the place in the deck that messages name: the first coupled or nonlinear equation, or else the first of all.
const std::string& placeOf(const Problem& problem) {
  const auto isCoupled = [](const ScalarProblem& scalar) { return !scalar.gridTerms().empty(); };
  const auto first = std::ranges::find_if(problem.scalars, isCoupled);
  return (first == problem.scalars.end() ? problem.scalars.front() : *first).place;
}

void converge(CoupledSystem& system, Span values) {
  const NewtonOutcome outcome = findSteadyState(system, values);
  logInfo("{} steps of Newton's method took {} of GMRES", outcome.residuals.size(), outcome.krylovIterations);
  if (outcome.converged) return;
  if (system.scheduleOf({}).isLinear) {
    throw ComputationError("GMRES did not converge; " + outcome.history() +
                           ". The equations may be singular or resonant, or lack a condition. If they are not, their "
                           "coefficients are too uneven for this solver");
  }
  throw ComputationError("Newton's method did not converge; " + outcome.history() +
                         ". There may be no solution. If there is one, give a closer first guess as `initial`, or "
                         "reach it by `continuation` from an easier value of a constant");
}

// A right side of no particular shape shows how much the inverse of the last linearization can amplify.
bool isSingular(CoupledSystem& system) {
  // Empirical: this gain leaves about six of sixteen digits, and a lower limit would refuse merely stiff problems.
  constexpr double largestGain = 1e10;
  // Empirical: only the size of the response matters, so a rough solve is enough.
  constexpr double gainTolerance = 1e-5;
  if (system.scheduleOf({}).feedback.empty()) return false;
  Vector right(system.size());
  Vector response(system.size());
  Scales scales(system);
  system.respondLinearly({}, system.arbitraryValues(), right);
  scales.set({right});
  const bool converged = solveLinearized(system, {}, scales, right, gainTolerance, response).converged;
  return !converged || team::maxAbs(response) > largestGain * team::maxAbs(right);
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

void refuseResonance(CoupledSystem& system) {
  system.linearize({});
  if (hasCornerModes(system.mesh().problem()) || !isSingular(system)) return;
  throw InputError(
      "the equations are singular, resonant or too ill-conditioned: a change in the data at round-off could "
      "change the solution entirely. Move the coefficients off the eigenvalue, or change a condition");
}

// Without a given value on any wall, nonlinear equations may have a family of solutions too.
void warnOfFamily(CoupledSystem& system, View values, Warnings& warnings) {
  const Problem& problem = system.mesh().problem();
  const auto isLoose = [&](const ScalarProblem& scalar) {
    return scalar.role == Role::plain && annihilatesConstants(scalar, problem.domain);
  };
  if (!system.floatingScalars().empty() || !std::ranges::any_of(problem.scalars, isLoose) || hasCornerModes(problem))
    return;
  Vector unused(system.size());
  system.residual({}, {}, values, unused);
  system.linearize({});
  if (!isSingular(system)) return;
  warnings.add(placeOf(problem),
               "the Jacobian is singular at this solution, so there may be a whole family of others "
               "beside it. The first guess chose this one");
}

// Returns what had to be taken from the source of a floating scalar, or 0 if that is only round-off.
double mismatchOf(CoupledSystem& system, std::size_t scalar, View values) {
  Vector unused(system.size());
  // Empirical: a mismatch with a smaller share in the state is left over from round-off and from the iteration.
  constexpr double negligibleShare = 1e-10;
  Vector state(system.stateSize());
  system.residual({}, {}, values, unused);
  system.analyze(values, state);
  const bool counts = system[scalar].mismatchShare(system.stateOf(scalar, View(state))) > negligibleShare;
  return counts ? system[scalar].mismatch() : 0;
}

double mismatchOn(const Mesh& other, const Solution& solution, std::size_t scalar) {
  CoupledSystem system(other, planSweeps(other, Regime::steady, "it is compared with a solve by sweeps"));
  Vector values = valuesOn(other, solution);
  // If Newton's method fails, the interpolated values still give an estimate.
  solveByNewton(system, {}, {}, values);
  return mismatchOf(system, scalar, values);
}

}  // namespace

SteadyState solveCoupledSteady(const Mesh& mesh, const Plan& plan, View guess, Warnings& warnings) {
  CoupledSystem system(mesh, plan);
  Vector values = guess.empty() ? system.initialValues() : Vector(guess.begin(), guess.end());
  for (std::size_t i = 0; i < system.count(); ++i) {
    if (!team::allFinite(system.valuesOf(i, View(values))))
      failAsNotFinite(system[i].scalar().initialPlace, "the first guess is", mesh.problem(), 0);
  }
  const Stopwatch clock;
  located(placeOf(mesh.problem()), [&] {
    const bool isLinear = system.scheduleOf({}).isLinear;
    if (isLinear) refuseResonance(system);
    converge(system, values);
    if (!isLinear) warnOfFamily(system, values, warnings);
  });
  if (hasCornerModes(mesh.problem())) {
    warnings.add(placeOf(mesh.problem()),
                 "one field has the conditions of another on walls that meet. That does not fix the other, so "
                 "trust only the first. Write one equation of fourth order instead");
  }
  SteadyState state{system.separated(values), system.floatingScalars(), clock.seconds()};
  const Solution solution(mesh, state.values, 0);
  for (std::size_t i = 0; i < system.count(); ++i) {
    if (!system[i].floats() || system[i].scalar().role != Role::plain) continue;
    judgeMismatch(
        mesh, system[i].scalar(), mismatchOf(system, i, values),
        [&](const Mesh& other, Warnings& /*dropped*/) { return mismatchOn(other, solution, i); }, warnings);
  }
  return state;
}

}  // namespace lathe
