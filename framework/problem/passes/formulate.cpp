#include "lathe/problem/passes/formulate.hpp"

#include <algorithm>
#include <utility>

#include "lathe/problem/checks/well_posed.hpp"
#include "lathe/problem/passes/formulas.hpp"
#include "lathe/problem/passes/passes.hpp"
#include "lathe/problem/read/complex_fields.hpp"
#include "lathe/problem/read/equations.hpp"
#include "lathe/symbolic/switches.hpp"

namespace lathe {
namespace {

std::size_t fingerprintOf(const Problem& problem, const Components& components) {
  // The multiplier of this polynomial hash is an arbitrary large prime.
  constexpr int hashMultiplier = 1'000'003;
  std::size_t hash = 0;
  const auto add = [&](const Expression& f) { hash = hash * hashMultiplier + f.hash(); };
  add(problem.domain.mode);
  for (const DomainAxis& axis : problem.domain.axes)
    add(Expression::call("atan2", {axis.interval.from * axis.coordinate, axis.interval.to + axis.coordinate}));
  if (problem.time) add(problem.time->from * timeSymbol() + problem.time->to);
  for (const ComponentEquations& component : components) {
    add(component.equation.formula);
    add(component.initial);
    if (!component.initialRate.isZero()) add(component.initialRate);
    for (int place = 0; place < 2 * problem.domain.axisCount(); ++place) {
      add(place);
      for (const Residual& condition : component.conditions[place / 2][place % 2]) add(condition.formula);
    }
  }
  return hash;
}

// Lets `scalar` lie in the space of `other`, if that has higher derivatives along some axis. Returns whether it has.
bool adoptPrincipal(ScalarProblem& scalar, const ScalarProblem& other, const Domain& domain) {
  const auto isHigher = [&](const DomainAxis& axis) { return other.orderIn(axis.name) > scalar.orderIn(axis.name); };
  if (std::ranges::none_of(domain.axes, isHigher)) return false;
  scalar.principal = *std::ranges::max(
      {&other.stiffness, &other.imaginaryStiffness, &other.mass, &other.imaginaryMass, &other.principal}, {},
      [](const LinearOperator* term) { return spatialOrder(applied(*term, Expression::unknown("u"))); });
  return true;
}

void sharePrincipals(const Components& components, Problem& problem) {
  for (bool hasChanged = true; std::exchange(hasChanged, false);) {
    for (std::size_t i = 0; i < components.size(); ++i) {
      if (!components[i].rateOf) continue;
      ScalarProblem& rate = problem.scalars[i];
      ScalarProblem& scalar = problem.scalars[components[i].rateOf.value_or(0)];
      if (rate.principal.empty()) hasChanged |= adoptPrincipal(rate, scalar, problem.domain);
      if (scalar.principal.empty()) hasChanged |= adoptPrincipal(scalar, rate, problem.domain);
    }
  }
}

// The jump conditions have what the delta functions stand for, so the equations need hold only between the seams.
void keepToPieces(Problem& problem, Components& components) {
  const auto inside = [&](const Expression& f) { return problem.withLimitsAtWalls(f); };
  for (ComponentEquations& component : components) {
    forEquation(component, [](Expression& f) { f = withoutImpulses(f); });
    forEachFormula(component, [&](Expression& f) { f = inside(f); });
  }
  problem.reductions.rewriteOperands(inside);
}

// Turns the equations of the components into scalars that the solvers can take.
void makeScalars(Components components, Problem& problem) {
  addRates(problem, components);
  substituteFluxes(problem, components);
  keepToPieces(problem, components);
  regularizeVectors(problem, components);
  addBorders(problem, components);
  linearizePolynomial(problem, components);
  shareSpacesWithRates(problem, components);
  markMultipliers(problem, components);
  std::map<std::string, Expression> inScalars;
  for (const Field& field : problem.fields) {
    for (const Field::Component& component : field.components) inScalars.emplace(component.name, component.value);
  }
  for (Problem::Constraint& constraint : problem.constraints)
    constraint.formula = withUnknownsReplaced(constraint.formula, inScalars);
  pairEquations(problem, components);
  for (const ComponentEquations& component : components)
    problem.scalars.push_back(arranged(component, problem, components));
  sharePrincipals(components, problem);
  const auto hidden = std::ranges::find_if(problem.scalars, &ScalarProblem::isHidden);
  if (hidden != problem.scalars.end()) problem.fields.resize(hidden->field);
  if (problem.isCoupled()) shareConditions(components, problem);
  addSeamConditions(components, problem);
  requireRate(problem);
  requireBoundedGrowth(problem);
  for (ScalarProblem& scalar : problem.scalars) {
    if (scalar.principal.empty() && !scalar.isNumber) requireWellPosed(problem, scalar);
    if (!problem.isCoupled()) deferValuesAtInfinity(problem, scalar);
  }
  requireDeterminedNumbers(problem);
  addLevels(problem);
  joinComplexFields(problem);
}

std::shared_ptr<const Problem> correctedStartOf(const Chosen<Model>& model, Scope& scope, Problem problem,
                                                Components components) {
  if (!problem.time || !correctStart(model, scope, problem, components)) return nullptr;
  adoptReductions(scope, problem, components);
  makeScalars(std::move(components), problem);
  return std::make_shared<Problem>(std::move(problem));
}

Problem emptyProblem(const Scope& scope, const TimeDependence& dependence, const Breaks& breaks,
                     const Vector& frontWidths) {
  Problem problem;
  static_cast<TimeDependence&>(problem) = dependence;
  problem.statement = scope.statement();
  problem.parameters = scope.parameters();
  problem.title = problem.statement->title;
  problem.domain = scope.domain();
  problem.breaks = breaks;
  problem.blurredJumps = scope.blurredJumps();
  problem.frontWidths = frontWidths;
  constexpr Index coarsest = 16;  // Any number serves until there is a grid.
  for (std::size_t a = frontWidths.size(); a < problem.domain.axes.size(); ++a)
    problem.frontWidths.push_back(frontWidthFor(problem.domain.axes[a].interval, coarsest));
  return problem;
}

void addEquations(Scope& scope, Problem& problem) {
  Components components = buildFields(scope, problem);
  if (components.empty()) return;
  problem.fingerprint = fingerprintOf(problem, components);
  if (const auto& choice = problem.statement->model) {
    const Chosen<Model> model = scope.create<Model>(*choice);
    problem.correctedStart = correctedStartOf(model, scope, problem, components);
    restate(model, scope, problem, components);
  }
  adoptReductions(scope, problem, components);
  makeScalars(std::move(components), problem);
}

}  // namespace

std::shared_ptr<const Problem> formulate(Scope& scope, const TimeDependence& dependence, const Breaks& breaks,
                                         const Vector& frontWidths) {
  Problem problem = emptyProblem(scope, dependence, breaks, frontWidths);
  const std::set<std::string> names = scope.namesUsedBy([&] { addEquations(scope, problem); });
  if (problem.blurredJumps.size() > scope.blurredJumps().size()) {
    Scope blurring(scope.statement(), scope.parameters(), false, problem.blurredJumps);
    return formulate(blurring, dependence, breaks, frontWidths);
  }
  // A pass may have put a jump under a derivative.
  for (int a = 0; a < problem.domain.axisCount(); ++a) {
    AxisBreaks more = problem.breaks[a];
    if (includesBreaks(more, problem.requiredBreaks[a], problem.domain.axes[a])) continue;
    more.insert(more.end(), problem.requiredBreaks[a].begin(), problem.requiredBreaks[a].end());
    problem.breaks[a] = std::move(more);
    return withBreaks(problem, problem.breaks, frontWidths);
  }
  for (const Statement::Definition& constant : problem.statement->constants) {
    if (names.contains(constant.name)) problem.constants.insert(constant.name);
  }
  buildProbes(scope, problem);
  return std::make_shared<Problem>(std::move(problem));
}

std::shared_ptr<const Problem> withParameters(const Problem& problem, ParameterValues values) {
  for (const auto& [name, value] : values) {
    if (problem.statement->findConstant(name) == nullptr)
      throw InputError("there is no constant '" + name + "' to vary");
  }
  values.insert(problem.parameters.begin(), problem.parameters.end());
  Scope scope(problem.statement, std::move(values));
  return formulate(scope, problem);
}

std::shared_ptr<const Problem> withBreaks(const Problem& problem, const Breaks& breaks, const Vector& frontWidths) {
  Scope scope(problem.statement, problem.parameters);
  std::shared_ptr<const Problem> other = formulate(scope, problem, breaks, frontWidths);
  other->roughness = problem.roughness;
  return other;
}

// The equations are built anew, since those of the axisymmetric state have lost their derivatives by the azimuth.
std::shared_ptr<const Problem> disturbanceOf(const Problem& steady, int mode) {
  Scope scope(steady.statement, steady.parameters, true, steady.blurredJumps);
  Problem problem = emptyProblem(scope, steady, steady.breaks, steady.frontWidths);
  Components components = buildFields(scope, problem);
  if (const auto& model = steady.statement->model) restate(scope.create<Model>(*model), scope, problem, components);
  adoptReductions(scope, problem, components);
  disturb(mode, problem, components);
  makeScalars(std::move(components), problem);
  return std::make_shared<Problem>(std::move(problem));
}

}  // namespace lathe
