#include "lathe/solve/plan/plan.hpp"

#include "lathe/solve/plan/couplings.hpp"
#include "lathe/solve/plan/dependencies.hpp"
#include "lathe/solve/plan/subsystems.hpp"

namespace lathe {
namespace {

constexpr const char* reasonForDirect =
    "each equation is linear, separates, and holds no scalar that is not solved with it";

bool isAnyRest(const Expression& /*rest*/) { return true; }

// Returns the groups of scalars that hold each other, in either direction and at any remove.
std::vector<std::vector<std::size_t>> connectedScalars(const Problem& problem) {
  Dependencies ties(problem.scalars.size());
  for (std::size_t i = 0; i < ties.size(); ++i) {
    for (const Expression& rest : problem.scalars[i].gridTerms()) {
      for (std::size_t j = 0; j < ties.size(); ++j) {
        if (!holds(rest, problem.scalars[j].name)) continue;
        ties[i].insert(j);
        ties[j].insert(i);
      }
    }
  }
  return cyclesOf(closureOf(std::move(ties)));
}

Plan wholeIfPossible(const Mesh& mesh, Regime regime) {
  if (mesh.solverChoice().kind == SolverChoice::Kind::iterative) return planSystem(mesh, regime);
  OrObstacle<std::vector<SubsystemPlan>> outcome = separateWhole(mesh);
  if (auto* parts = std::get_if<std::vector<SubsystemPlan>>(&outcome))
    return {Solver::direct, reasonForDirect, std::move(*parts), true};
  Plan plan = planSystem(mesh, regime);
  if (regime == Regime::moving)
    std::tie(plan.solver, plan.reason) = std::pair(Solver::iterative, std::get<Obstacle>(outcome).cause);
  return plan;
}

void planBorders(const Problem& problem, Plan& plan) {
  if (!problem.hasNumbers()) return;
  const auto nonlinearPartOf = [&](const Expression& rest) {
    return split(problem.reductions.localized(rest)).nonlinear;
  };
  const auto isNonlinear = [&](const Expression& rest) { return !nonlinearPartOf(rest).isZero(); };
  const auto holdsNumberNonlinearly = [&](const Expression& rest) {
    return std::ranges::any_of(unknownsOf(nonlinearPartOf(rest)),
                               [&](const Expression& unknown) { return problem.reductions.isNumber(unknown.name()); });
  };
  for (const ScalarProblem& scalar : problem.scalars) {
    if (scalar.isNumber) plan.borders.push_back(scalar.name.substr(scalar.role == Role::border ? 1 : 0));
    if (plan.solver == Solver::iterative) continue;
    if (scalar.isNumber ? findRest(scalar, isNonlinear) : findRest(scalar, holdsNumberNonlinearly))
      std::tie(plan.solver, plan.reason) =
          std::pair(Solver::iterative, "the equation for " + scalar.name + " is nonlinear");
  }
}

std::string describeTogether(const SubsystemPlan& part, const Domain& domain) {
  const Separation& separation = part.separation;
  const std::string how = separation.ownAxis ? "by one factorization along " + domain.axes[*separation.ownAxis].name +
                                                   (domain.axisCount() > 1 ? " for each mode" : "")
                                             : "in spaces that they share";
  return separation.subsystem->names() +
         (part.members.size() > 1 ? " are solved together, " : " is solved with its conditions, ") + how;
}

}  // namespace

OrObstacle<std::vector<SubsystemPlan>> separateWhole(const Mesh& mesh) {
  const Problem& problem = mesh.problem();
  if (problem.hasNumbers()) return Obstacle{"there are unknown numbers or integrals"};
  std::vector<SubsystemPlan> parts;
  for (const std::vector<std::size_t>& members : connectedScalars(problem)) {
    std::vector<ScalarProblem> scalars;
    std::vector<std::size_t> floating;
    for (const std::size_t i : members) {
      const ScalarProblem& scalar = scalars.emplace_back(problem.scalars[i]);
      if (scalar.role == Role::base) return Obstacle{"the equations are linearized about a state"};
      if (scalar.isAuxiliary()) return Obstacle{"the model restates the equations"};
      if (!scalar.explicitRest.isZero()) return Obstacle{"the equation for " + scalar.name + " is nonlinear"};
      if (members.size() > 1 && floats(inRegime(scalar, problem, Regime::moving), problem, Regime::moving))
        floating.push_back(scalars.size() - 1);
    }
    Subsystem subsystem = withCouplings(std::move(scalars), problem, Taking::all);
    for (const ScalarProblem& scalar : subsystem.scalars) {
      if (auto rest = findRest(scalar, isAnyRest)) return *std::move(rest);
    }
    const std::string names = subsystem.names();
    OrObstacle<Separation> outcome = separationOf(mesh, std::move(subsystem));
    if (const auto* obstacle = std::get_if<Obstacle>(&outcome))
      return Obstacle{"no direct solver fits " + names + ": " + obstacle->cause};
    parts.push_back({members, std::get<Separation>(std::move(outcome)), floating});
  }
  return parts;
}

Plan planSteady(const Mesh& mesh) {
  return mesh.problem().isCoupled() ? planSystem(mesh, Regime::steady) : wholeIfPossible(mesh, Regime::steady);
}

Plan planPencil(const Mesh& mesh) { return wholeIfPossible(mesh, Regime::moving); }

Plan planSystem(const Mesh& mesh, Regime regime, double step) {
  Plan plan{Solver::direct, reasonForDirect, planSubsystems(mesh, regime, step)};
  plan.isForPencil = regime == Regime::moving && !mesh.problem().time;
  const auto isExplicit = [](const ScalarProblem& scalar) { return !scalar.explicitRest.isZero(); };
  if (std::ranges::any_of(mesh.problem().scalars, isExplicit)) {
    plan.reason = "the implicit terms are linear and separate, and the rest is stepped explicitly";
  } else if (std::ranges::any_of(plan.parts, [](const SubsystemPlan& part) {
               return findRest(part.separation.subsystem->scalars[0], isAnyRest).has_value();
             })) {
    plan.reason = "the equations can be solved one after another, and each is linear in its own scalars and separates";
  }
  for (const SubsystemPlan& part : plan.parts) {
    if (!part.whyIterated || plan.solver == Solver::iterative) continue;
    plan.solver = Solver::iterative;
    plan.reason = part.whyIterated->cause;
  }
  planBorders(mesh.problem(), plan);
  if (mesh.solverChoice().kind == SolverChoice::Kind::iterative)
    std::tie(plan.solver, plan.reason) = std::pair(Solver::iterative, "the deck asks for one");
  return plan;
}

std::vector<std::string> describe(const Plan& plan, const Domain& domain) {
  std::vector<std::string> lines{
      (plan.solver == Solver::direct ? "a direct solve, since " : "an iteration on direct solves, since ") +
      plan.reason};
  std::map<std::string, std::vector<std::string>> apart;  // the names, by the cause
  for (const SubsystemPlan& part : plan.parts) {
    const Subsystem& subsystem = *part.separation.subsystem;
    if (!subsystem.isLone() && (part.members.size() > 1 || part.separation.ownAxis))
      lines.push_back(describeTogether(part, domain));
    if (part.whyApart) apart[part.whyApart->cause].push_back(subsystem.names());
    if (part.whyAveraged)
      lines.push_back("the solves for " + subsystem.names() + " use the means of coefficients, since " +
                      part.whyAveraged->cause);
  }
  if (!plan.borders.empty() && !plan.parts.empty())
    lines.push_back(listed(plan.borders) + (plan.borders.size() > 1 ? " are borders" : " is a border") +
                    " of those solves");
  for (const auto& [cause, names] : apart) lines.push_back(listed(names) + " are solved in turn, since " + cause);
  return lines;
}

}  // namespace lathe
