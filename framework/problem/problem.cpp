#include "lathe/problem/problem.hpp"

#include <ranges>

namespace lathe {

Expression sizeOfTerms(const Expression& f) {
  if (f.kind() != Expression::Kind::sum && f.kind() != Expression::Kind::product) return call("abs", f);
  std::vector<Expression> sizes(f.operands().size());
  std::ranges::transform(f.operands(), sizes.begin(), sizeOfTerms);
  return f.withOperands(sizes);
}

Expression Condition::appliedTo(const Expression& f, const Expression& x) const {
  Expression sum = 0;
  for (int k = 0; k <= order(); ++k) {
    const Expression slope = derivative(f, x, k);
    sum = sum + (isAtSeam() ? weights[k] * limitOn(SeamSide::after, x, slope) +
                                  weightsBefore[k] * limitOn(SeamSide::before, x, slope)
                            : weights[k] * slope);
  }
  return sum;
}

bool Condition::isContinuity() const {
  const auto cancel = [](const Expression& a, const Expression& b) { return a.number() == -b.number().value_or(0); };
  return !hasDatum && std::ranges::equal(weights, weightsBefore, cancel);
}

Expression Problem::withLimitsAtWalls(const Expression& f) const {
  if (limitsAtWalls.empty()) return f;
  return rewrite(f, [&](const Expression& part) {
    const auto found = limitsAtWalls.find(part);
    return found == limitsAtWalls.end() ? std::nullopt : std::optional(found->second);
  });
}

std::vector<Expression> ScalarProblem::gridTerms() const {
  std::vector<Expression> all{otherMass, stiffRest, explicitRest};
  for (const auto& sides : conditions) {
    for (const std::vector<Condition>& side : sides) {
      for (const Condition& condition : side) {
        if (condition.hasDatum) all.insert(all.end(), {condition.coupling, condition.mass});
      }
    }
  }
  std::erase_if(all, std::mem_fn(&Expression::isZero));
  return all;
}

bool ScalarProblem::hasDynamicWall() const {
  return std::ranges::any_of(conditions | std::views::join | std::views::join, &Condition::isDynamic);
}

ScalarProblem ScalarProblem::withoutKeptRates() const {
  ScalarProblem steady = *this;
  steady.otherMass = 0;
  for (Condition& condition : steady.conditions | std::views::join | std::views::join) condition.mass = 0;
  return steady;
}

bool annihilatesConstants(const ScalarProblem& scalar, const Domain& domain) {
  const bool vanishesOnAxis = scalar.mode != 0 && domain.touchesAxis();
  return !scalar.stiffness.contains({}) && !vanishesOnAxis &&
         std::ranges::none_of(scalar.conditions | std::views::join | std::views::join, &Condition::feelsConstant);
}

bool ScalarProblem::isComplex() const {
  return !imaginaryMass.empty() || !imaginaryStiffness.empty() ||
         std::ranges::any_of(gridTerms(), [](const Expression& rest) { return contains(rest, imaginaryUnit()); });
}

bool ScalarProblem::isCoupled(const Problem& problem) const {
  return std::ranges::any_of(problem.scalars, [&](const ScalarProblem& other) {
    return std::ranges::any_of(other.gridTerms(),
                               [&](const Expression& rest) { return other.name == name || holds(rest, name); });
  });
}

bool Problem::hasNumbers() const { return std::ranges::any_of(scalars, &ScalarProblem::isNumber); }

bool Problem::hasAbsentScalar() const { return std::ranges::any_of(scalars, &ScalarProblem::isAbsent); }

bool Problem::isCoupled() const {
  return hasNumbers() ||
         std::ranges::any_of(scalars, [](const ScalarProblem& scalar) { return !scalar.gridTerms().empty(); });
}

bool Problem::evolves(const std::string& scalar) const {
  // A condition with dt gives a field no initial values inside. A number or a rate has them all the same.
  const auto own = std::ranges::find(scalars, scalar, &ScalarProblem::name);
  const bool countsOnWalls = own != scalars.end() && (own->isNumber || own->role == Role::rate);
  return std::ranges::any_of(scalars, [&](const ScalarProblem& other) {
    const auto holdsIt = [&](const Condition& condition) { return holds(condition.mass, scalar); };
    return (other.name == scalar && !other.mass.empty()) || holds(other.otherMass, scalar) ||
           (countsOnWalls && std::ranges::any_of(other.conditions | std::views::join | std::views::join, holdsIt));
  });
}

Expression atStart(const Expression& f, const Problem& problem) {
  if (!f.hasUnknowns()) return f;
  std::map<std::string, Expression> initial;
  for (const ScalarProblem& scalar : problem.scalars) initial.emplace(scalar.name, scalar.initial);
  return problem.reductions.estimated(withoutSides(f),
                                      [&](const Expression& local) { return withUnknownsReplaced(local, initial); },
                                      {problem.start(), problem.start()});
}

int ScalarProblem::orderIn(const std::string& axis) const {
  return std::max({lathe::orderIn(mass, axis), lathe::orderIn(stiffness, axis), lathe::orderIn(imaginaryMass, axis),
                   lathe::orderIn(imaginaryStiffness, axis), lathe::orderIn(principal, axis),
                   lathe::orderIn(systemOrders, axis)});
}

bool ScalarProblem::fixesValueAlong(int axis) const {
  return std::ranges::any_of(conditions[axis] | std::views::join, &Condition::feelsConstant);
}

double sizeOfCancelledTerms(const Expression& source, const Problem& problem) {
  // Terms have cancelled if their sum is this small beside them. That is between 4 and 5 units of round-off.
  constexpr double cancelledFraction = 1e-15;
  if (source.number() || source.hasUnknowns()) return 0;
  const Interval times = problem.span();
  const double size = problem.domain.rangeOf(sizeOfTerms(source), times).to;
  return problem.domain.rangeOf(call("abs", source), times).to <= cancelledFraction * size ? size : 0;
}

void failAsNotFinite(const std::string& place, const std::string& subject, const Problem& problem, double t) {
  const std::string cause = subject + " not finite and real" + (problem.time ? " at t = " + shortNumber(t) : "") +
                            ". Check the roots, logarithms and denominators";
  if (t == problem.start()) refuse(place, cause);
  ComputationError error(cause);
  error.locate(place);
  throw ComputationError(error);
}

}  // namespace lathe
