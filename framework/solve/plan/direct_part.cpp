#include "lathe/solve/plan/direct_part.hpp"

#include <utility>

#include "lathe/discrete/mesh/scalar_regularity.hpp"
#include "lathe/solve/direct/null_mode.hpp"

namespace lathe {
namespace {

Expression self(const ScalarProblem& scalar) { return Expression::unknown(scalar.name); }

double meanOf(const Expression& f, const Problem& problem) {
  const Expression real = problem.eigenvalue ? complexParts(f).real : f;
  const double mean = problem.domain.meanOf(atStart(real, problem), problem.span());
  return std::isfinite(mean) ? mean : 0;
}

bool hasOneSign(const Expression& f, const Problem& problem) {
  const Interval range = problem.domain.rangeOf(f, problem.span());
  return range.from * range.to > 0;
}

void multiply(const Expression& factor, ScalarProblem& scalar) {
  for (LinearOperator* term : {&scalar.mass, &scalar.stiffness}) addOperator(factor, std::exchange(*term, {}), *term);
  for (Expression* rest : {&scalar.otherMass, &scalar.stiffRest, &scalar.explicitRest, &scalar.source})
    *rest = factor * *rest;
}

// Puts `replacement` in the operator's place, and the difference into the rest.
void replace(LinearOperator& term, const LinearOperator& replacement, const Expression& u, Expression& rest) {
  addOperator(-1, replacement, term);
  rest = rest + applied(std::exchange(term, replacement), u);
}

// Leaves one real operator, with the highest derivatives.
void keepRealStiffness(ScalarProblem& scalar) {
  const Expression u = self(scalar);
  const Expression& i = imaginaryUnit();
  scalar.otherMass =
      scalar.otherMass + applied(scalar.mass, u) + i * applied(std::exchange(scalar.imaginaryMass, {}), u);
  const LinearOperator mass = std::exchange(scalar.mass, {});
  if (spatialOrder(applied(scalar.imaginaryStiffness, u)) > spatialOrder(applied(scalar.stiffness, u))) {
    scalar.otherMass = -i * scalar.otherMass;
    scalar.stiffRest = -i * (scalar.stiffRest + applied(scalar.stiffness, u));
    scalar.stiffness = std::exchange(scalar.imaginaryStiffness, {});
  }
  scalar.stiffRest = scalar.stiffRest + i * applied(std::exchange(scalar.imaginaryStiffness, {}), u);
  if (spatialOrder(applied(mass, u)) > spatialOrder(applied(scalar.stiffness, u)))
    replace(scalar.stiffness, mass, u, scalar.stiffRest);
}

// The axis with the highest derivative. The coefficients along an angle hold 1/r, so angles come last.
const DomainAxis& leadingAxis(const LinearOperator& term, const Domain& domain) {
  return *std::ranges::max_element(
      domain.axes, {}, [&](const DomainAxis& axis) { return std::pair(orderIn(term, axis.name), !axis.isAngle()); });
}

Expression leadingCoefficient(const LinearOperator& term, const std::string& axis) {
  return coefficientOf(term, axis, orderIn(term, axis));
}

// Without what decides the behaviour on the axis.
Expression regularReaction(const LinearOperator& term, const Domain& domain) {
  std::vector<Expression> terms = termsOf(coefficientOf(term, "", 0));
  if (domain.touchesAxis()) std::erase_if(terms, [&](const Expression& f) { return domain.isSingularOnAxis(f); });
  return Expression::sum(terms);
}

// The highest derivative along each axis with its mean coefficient; along a radius, that power of the Laplacian.
LinearOperator averagedOperator(const LinearOperator& term, const ScalarProblem& scalar, const Problem& problem) {
  const Domain& domain = problem.domain;
  const Expression u = self(scalar);
  const auto radius = domain.radius();
  const int radialOrder = radius ? orderIn(term, domain.axes[*radius].name) : 0;
  const bool bends = radialOrder == 2 || radialOrder == 4;
  Expression sum = meanOf(regularReaction(term, domain), problem) * u;
  for (int a = 0; a < domain.axisCount(); ++a) {
    const DomainAxis& axis = domain.axes[a];
    const int order = orderIn(term, axis.name);
    if (order == 0 || (bends && axis.isAngle())) continue;
    const double mean = meanOf(leadingCoefficient(term, axis.name), problem);
    if (!bends || a != radius) {
      sum = sum + mean * derivative(u, axis.coordinate, order);
      continue;
    }

    const int m = axis.startsOnAxis() ? regularityOf(scalar, problem).exponent() : 0;
    const bool includesAngles =
        std::ranges::any_of(domain.angles(), [&](const Expression& angle) { return orderIn(term, angle.name()) > 0; });
    Expression power = u;
    for (int k = 0; k < order; k += 2) power = radialLaplacian(power, domain, m, includesAngles);
    sum = sum + mean * power;
  }
  return split(sum).operators[scalar.name];
}

void average(ScalarProblem& scalar, const Problem& problem) {
  // Dividing by the leading coefficient takes its contrast out of the iteration.
  const LinearOperator& leading = scalar.mass.empty() ? scalar.stiffness : scalar.mass;
  const Expression lead = leadingCoefficient(leading, leadingAxis(leading, problem.domain).name);
  const bool mustStay = problem.time && (contains(lead, timeSymbol()) && !scalar.otherMass.isZero());
  if (!lead.number() && !problem.domain.isSingularOnAxis(1 / lead) && !mustStay && hasOneSign(lead, problem))
    multiply(meanOf(lead, problem) / lead, scalar);
  const ScalarProblem before = scalar;
  replace(scalar.stiffness, averagedOperator(before.stiffness, before, problem), self(scalar), scalar.stiffRest);
  replace(scalar.mass, averagedOperator(before.mass, before, problem), self(scalar), scalar.otherMass);
}

// Gives the operator the sign of diffusion, and takes out what could make it singular.
void makeDissipative(ScalarProblem& scalar, const Problem& problem) {
  const Expression u = self(scalar);
  const std::string& axis = leadingAxis(scalar.stiffness, problem.domain).name;
  const int order = orderIn(scalar.stiffness, axis);
  if (order == 0) {
    const Expression weight = coefficientOf(scalar.stiffness, axis, 0);
    if (!holds(scalar.stiffRest, scalar.name) && hasOneSign(weight, problem)) return;
    const double slope = meanOf(weight + derivative(scalar.stiffRest, u), problem);
    replace(scalar.stiffness, {{{}, std::abs(slope) > 1e-12 ? slope : -1}}, u, scalar.stiffRest);
    return;
  }
  if (order % 2 == 1) return;
  if (meanOf(leadingCoefficient(scalar.stiffness, axis), problem) * (order % 4 == 2 ? 1 : -1) < 0) multiply(-1, scalar);
  const Expression reaction = regularReaction(scalar.stiffness, problem.domain);
  const bool isSolvedOnce = problem.time && !holds(scalar.stiffRest, scalar.name) && scalar.otherMass.isZero();
  if (isSolvedOnce || !(problem.domain.rangeOf(reaction, problem.span()).to > 0)) return;
  LinearOperator without = scalar.stiffness;
  for (const Expression& term : termsOf(reaction)) addOperator(-1, {{{}, term}}, without);
  replace(scalar.stiffness, without, u, scalar.stiffRest);
}

bool isFelt(const ScalarProblem& scalar, const Problem& problem, Regime regime) {
  const auto holdsValue = [&](const ScalarProblem& other) {
    return std::ranges::any_of(other.gridTerms(), [&](const Expression& rest) {
      return contains(rest, self(scalar)) && (regime == Regime::moving || rest != other.otherMass);
    });
  };
  return holdsValue(scalar) || std::ranges::any_of(problem.scalars, holdsValue);
}

}  // namespace

DirectPart::DirectPart(const ScalarProblem& original, const Problem& problem, Regime regime, bool averaged)
    : scalar(original), hasOwnRate(problem.time && !original.mass.empty()) {
  for (const auto& [axis, side, condition] : std::exchange(scalar.valuesAtInfinity, {}))
    scalar.conditions[axis][side].push_back(condition);
  if (regime == Regime::steady) scalar.otherMass = 0;
  if (problem.eigenvalue) keepRealStiffness(scalar);
  if (averaged) average(scalar, problem);
  if (problem.eigenvalue || averaged) {
    for (const DomainAxis& axis : problem.domain.axes) scalar.systemOrders[axis.name] = original.orderIn(axis.name);
  }
  if (hasOwnRate) return;
  makeDissipative(scalar, problem);
  floats = annihilatesConstants(scalar, problem.domain) && !isFelt(scalar, problem, regime);
  if (floats || spatialOrder(applied(scalar.stiffness, self(scalar))) == 0) return;
  chooseShift(problem);
  if (problem.time) findPartner(problem);
  if (reaction_ > 0 || pair_) scalar.mass = {{{}, 1}};
}

void DirectPart::chooseShift(const Problem& problem) {
  reaction_ = std::max(0.0, -meanOf(derivative(scalar.stiffRest, self(scalar)), problem));
  const bool fades =
      std::ranges::any_of(problem.domain.axes, [](const DomainAxis& axis) { return !axis.interval.isFinite(); }) &&
      regularReaction(scalar.stiffness, problem.domain).isZero() &&
      (contains(scalar.stiffRest, self(scalar)) || contains(scalar.otherMass, self(scalar)));
  if (!fades && !annihilatesConstants(scalar, problem.domain)) return;
  // About the lowest eigenvalue that is not zero.
  double lowest = INFINITY;
  for (const DomainAxis& axis : problem.domain.axes) {
    const int order = orderIn(scalar.stiffness, axis.name);
    const double length = axis.interval.isFinite() ? (axis.interval.to - axis.interval.from) / 2 : 1;
    const double size = meanOf(call("abs", leadingCoefficient(scalar.stiffness, axis.name)), problem);
    if (order > 0 && size > 0) lowest = std::min(lowest, size / std::pow(length, order));
  }
  reaction_ = std::max(reaction_, std::isfinite(lowest) ? lowest : 1);
}

// In a wave equation, or that of Cahn and Hilliard, dt of this scalar stands in another's equation.
void DirectPart::findPartner(const Problem& problem) {
  const auto partner = std::ranges::find_if(problem.scalars, [&](const ScalarProblem& other) {
    return other.name != scalar.name && (holds(other.otherMass, scalar.name) || holds(scalar.otherMass, other.name));
  });
  if (partner == problem.scalars.end()) return;
  const auto growthOf = [&](const Expression& f, const std::string& name) {
    Growth growth;
    for (const Expression& unknown : unknownsOf(f)) {
      const auto isAlong = [&](const Expression& angle) { return unknown.orders().contains(angle.name()); };
      if (unknown.name() != name || std::ranges::any_of(problem.domain.angles(), isAlong)) continue;
      const Growth own{spatialOrder(unknown), std::abs(meanOf(derivative(f, unknown), problem))};
      if (own.size > 0 && own.order >= growth.order) growth = own;
    }
    return growth;
  };
  const std::array<const ScalarProblem*, 2> both{&scalar, &*partner};
  Pair& pair = pair_.emplace(Pair{});
  for (const int row : {0, 1}) {
    const ScalarProblem& equation = *both[row];
    for (const int column : {0, 1}) {
      pair[row][column] = {
          growthOf(applied(equation.mass, self(equation)) + equation.otherMass, both[column]->name),
          growthOf(applied(equation.stiffness, self(equation)) + equation.stiffRest, both[column]->name)};
    }
  }
}

// Below the wavenumber at which the two diagonal entries of the pair outweigh the other two, the
// Schur complement levels off. The shift makes the operator do the same.
double DirectPart::shift(double alpha) const {
  const double scale = scalar.otherMass.isZero() ? 1 : alpha;
  if (!pair_) return scale * reaction_;
  const Pair& pair = *pair_;
  const auto entry = [&](int row, int column, double k) {
    const auto [mass, stiffness] = pair[row][column];
    return mass.size * std::pow(k, mass.order) + alpha * stiffness.size * std::pow(k, stiffness.order);
  };
  double k = 1e-8;
  while (k < 1e12 && entry(0, 0, k) * entry(1, 1, k) < entry(0, 1, k) * entry(1, 0, k)) k *= 1.1;
  return scale * std::max(reaction_, k < 1e12 ? entry(0, 0, k) / alpha : 0);
}

}  // namespace lathe
