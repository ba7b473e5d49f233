#include "lathe/solve/plan/plan.hpp"

#include <algorithm>

#include "lathe/problem/read/scope.hpp"

namespace lathe {
namespace {

constexpr const char* reasonForDirect = "each equation is linear, separates, and holds no other scalar";

// Says what keeps these terms of a scalar's equation or conditions out of its own operator.
std::string describeRest(const Expression& rest, const ScalarProblem& scalar) {
  if (holds(split(rest).nonlinear, scalar.name)) return "is nonlinear";
  for (const Expression& unknown : unknownsOf(rest)) {
    if (unknown.name() == scalar.name) continue;
    return unknown.name().starts_with(helperMark) ? "is tied to the other fields by the model"
                                                  : "holds " + unknown.name();
  }
  return "has terms in " + scalar.name + " that its direct solve leaves out";
}

// Finds the first implicit term, inside or at a wall, that is not part of the scalar's own operators.
std::optional<Obstacle> findCoupling(const ScalarProblem& scalar) {
  for (const Expression& rest : {scalar.stiffRest, scalar.otherMass}) {
    if (!rest.isZero()) return Obstacle{"the equation for " + scalar.name + " " + describeRest(rest, scalar)};
  }
  for (const auto& sides : scalar.conditions) {
    for (const std::vector<Condition>& side : sides) {
      const auto coupled = std::ranges::find_if(side, [](const Condition& one) { return !one.coupling.isZero(); });
      if (coupled != side.end())
        return Obstacle{"a condition for " + scalar.name + " " + describeRest(coupled->coupling, scalar)};
    }
  }
  return std::nullopt;
}

OrObstacle<Separation> separatePart(const Mesh& mesh, const DirectPart& part) {
  // The constant that such a scalar is free to add is pinned once, in the matrix of the start.
  if (part.floats && contains(applied(part.scalar.stiffness, Expression::unknown(part.scalar.name)), timeSymbol()))
    return Obstacle{"it is fixed only up to a constant, and changes in time"};
  return separationOf(mesh, part.scalar);
}

ScalarPlan planScalarSweep(const Mesh& mesh, const ScalarProblem& scalar, Regime regime) {
  const auto exact = std::make_shared<DirectPart>(scalar, mesh.problem(), regime, false);
  OrObstacle<Separation> outcome = separatePart(mesh, *exact);
  if (auto* separation = std::get_if<Separation>(&outcome)) return {exact, std::move(*separation)};
  const auto averaged = std::make_shared<DirectPart>(scalar, mesh.problem(), regime, true);
  return {averaged, requireSeparation(mesh, averaged->scalar), std::get<Obstacle>(outcome)};
}

std::string noDirectSolverFor(const ScalarProblem& scalar) { return "no direct solver fits " + scalar.name + ": "; }

Obstacle inEquationOf(const ScalarProblem& scalar, const Obstacle& obstacle) {
  return {noDirectSolverFor(scalar) + obstacle.cause};
}

}  // namespace

OrObstacle<std::vector<Separation>> separateScalars(const Mesh& mesh) {
  if (mesh.problem().stabilityPlace) return Obstacle{"the growth rates need the equations as one system"};
  for (const ScalarProblem& scalar : mesh.problem().scalars) {
    if (auto coupling = findCoupling(scalar)) return *std::move(coupling);
    if (!scalar.explicitRest.isZero()) return Obstacle{"the equation for " + scalar.name + " has explicit terms"};
  }
  std::vector<Separation> separations;
  for (const ScalarProblem& scalar : mesh.problem().scalars) {
    OrObstacle<Separation> outcome = separationOf(mesh, scalar);
    if (const auto* obstacle = std::get_if<Obstacle>(&outcome)) return inEquationOf(scalar, *obstacle);
    separations.push_back(std::get<Separation>(std::move(outcome)));
  }
  return separations;
}

Plan planFor(const Mesh& mesh, Regime regime) {
  OrObstacle<std::vector<Separation>> outcome = separateScalars(mesh);
  if (const auto* obstacle = std::get_if<Obstacle>(&outcome)) return planSweeps(mesh, regime, obstacle->cause);
  Plan plan{Solver::direct, reasonForDirect, {}};
  for (Separation& separation : std::get<0>(outcome)) plan.scalars.push_back({nullptr, std::move(separation)});
  return plan;
}

Plan planSweeps(const Mesh& mesh, Regime regime, std::string reason) {
  Plan plan{Solver::sweeps, std::move(reason), {}};
  for (const ScalarProblem& scalar : mesh.problem().scalars)
    plan.scalars.push_back(planScalarSweep(mesh, scalar, regime));
  return plan;
}

Plan planSteps(const Mesh& mesh) {
  Plan plan = planSweeps(mesh, Regime::moving, "");
  for (std::size_t i = 0; i < plan.scalars.size() && plan.reason.empty(); ++i) {
    const ScalarProblem& scalar = mesh.problem().scalars[i];
    if (const auto coupling = findCoupling(scalar)) {
      plan.reason = coupling->cause;
    } else if (const auto& obstacle = plan.scalars[i].whyAveraged) {
      plan.reason = inEquationOf(scalar, *obstacle).cause;
    } else if (const auto rearranged = findCoupling(plan.scalars[i].part->scalar)) {
      plan.reason = rearranged->cause;
    }
  }
  if (!plan.reason.empty()) return plan;
  plan.solver = Solver::direct;
  plan.reason = mesh.problem().isCoupled()
                    ? "the implicit terms are linear and separate, and the rest is stepped explicitly"
                    : reasonForDirect;
  return plan;
}

std::vector<std::string> describe(const Plan& plan) {
  std::vector<std::string> lines{
      (plan.solver == Solver::direct ? "a direct solve, since " : "sweeps of direct solves, since ") + plan.reason};
  for (const ScalarPlan& scalar : plan.scalars) {
    if (!scalar.whyAveraged) continue;
    const bool isExplained = plan.reason.starts_with(noDirectSolverFor(scalar.part->scalar));
    lines.push_back("the solves for " + scalar.part->scalar.name + " use the means of its coefficients" +
                    (isExplained ? "" : ", since " + scalar.whyAveraged->cause));
  }
  return lines;
}

}  // namespace lathe
