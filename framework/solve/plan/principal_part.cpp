#include "lathe/solve/plan/principal_part.hpp"

#include <numbers>
#include <utility>

#include "lathe/discrete/mesh/scalar_regularity.hpp"
#include "lathe/solve/direct/null_mode.hpp"
#include "lathe/symbolic/complex_parts.hpp"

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

// Returns -1 if the highest derivative of the stiffness has the opposite sign of diffusion, and otherwise 1.
double signOfDiffusion(const ScalarProblem& scalar, const Problem& problem) {
  const std::string& axis = leadingAxis(scalar.stiffness, problem.domain).name;
  const int order = orderIn(scalar.stiffness, axis);
  return order % 2 == 0 && meanOf(leadingCoefficient(scalar.stiffness, axis), problem) * (order % 4 == 2 ? 1 : -1) < 0
             ? -1
             : 1;
}

// Takes out of the stiffness what could make it singular.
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
  const Expression reaction = regularReaction(scalar.stiffness, problem.domain);
  if (order % 2 == 1 || !(problem.domain.rangeOf(signOfDiffusion(scalar, problem) * reaction, problem.span()).to > 0))
    return;
  LinearOperator without = scalar.stiffness;
  for (const Expression& term : termsOf(reaction)) addOperator(-1, {{{}, term}}, without);
  replace(scalar.stiffness, without, u, scalar.stiffRest);
}

bool isFelt(const ScalarProblem& scalar, const Problem& problem, Regime regime) {
  // A number that feels the constant has it as a further unknown.
  const auto holdsValue = [&](const ScalarProblem& other) {
    return !other.isNumber &&
           std::ranges::any_of(
               (regime == Regime::moving ? other : other.withoutKeptRates()).gridTerms(), [&](const Expression& rest) {
                 const auto isValue = [&](const Expression& unknown) { return withoutSides(unknown) == self(scalar); };
                 return std::ranges::any_of(unknownsOf(problem.reductions.localized(rest)), isValue);
               });
  };
  return holdsValue(scalar) || std::ranges::any_of(problem.scalars, holdsValue);
}

// Says how the highest derivative of one scalar in some terms grows with the wavenumber k: as size k^order.
struct Growth {
  Growth(const Expression& f, const std::string& name, const Problem& problem) {
    for (const Expression& unknown : unknownsOf(f)) {
      const auto isAlong = [&](const Expression& angle) { return unknown.orders().contains(angle.name()); };
      if (unknown.name() != name || std::ranges::any_of(problem.domain.angles(), isAlong)) continue;
      const double own = std::abs(meanOf(derivative(f, unknown), problem));
      if (own > 0 && spatialOrder(unknown) >= order) std::tie(order, size) = std::pair(spatialOrder(unknown), own);
    }
  }
  double operator()(double k) const { return size * std::pow(k, order); }

  int order = 0;
  double size = 0;
};

}  // namespace

double lowestRate(const ScalarProblem& scalar, const Problem& problem) {
  double lowest = INFINITY;
  for (const DomainAxis& axis : problem.domain.axes) {
    const int order = orderIn(scalar.stiffness, axis.name);
    const double length = axis.interval.isFinite() ? (axis.interval.to - axis.interval.from) / 2 : 1;
    const double size = meanOf(call("abs", leadingCoefficient(scalar.stiffness, axis.name)), problem);
    if (order > 0 && size > 0) lowest = std::min(lowest, size / std::pow(length, order));
  }
  return std::isfinite(lowest) ? lowest : 1;
}

ScalarProblem inRegime(ScalarProblem scalar, const Problem& problem, Regime regime) {
  for (const auto& [axis, side, condition] : std::exchange(scalar.valuesAtInfinity, {}))
    scalar.conditions[axis][side].push_back(condition);
  if (regime == Regime::steady) scalar = scalar.withoutKeptRates();
  if (!problem.eigenvalue) return scalar;
  for (const DomainAxis& axis : problem.domain.axes) scalar.systemOrders[axis.name] = scalar.orderIn(axis.name);
  keepRealStiffness(scalar);
  return scalar;
}

bool floats(const ScalarProblem& scalar, const Problem& problem, Regime regime) {
  return scalar.mass.empty() && annihilatesConstants(scalar, problem.domain) && !isFelt(scalar, problem, regime);
}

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
  // The angle in the equation of a Cartesian component comes from the frame, which turns with the other component's.
  const auto isInLead = [&](const Expression& angle) { return contains(lead, angle); };
  const bool turns = std::ranges::count(problem.scalars, scalar.field, &ScalarProblem::field) > 1 &&
                     std::ranges::any_of(problem.domain.angles(), isInLead);
  if (!lead.number() && !problem.domain.isSingularOnAxis(1 / lead) && !mustStay && !turns && hasOneSign(lead, problem))
    multiply(meanOf(lead, problem) / lead, scalar);
  const ScalarProblem before = scalar;
  for (const DomainAxis& axis : problem.domain.axes) scalar.systemOrders[axis.name] = before.orderIn(axis.name);
  replace(scalar.stiffness, averagedOperator(before.stiffness, before, problem), self(scalar), scalar.stiffRest);
  scalar.principal = averagedOperator(before.principal, before, problem);
  replace(scalar.mass, averagedOperator(before.mass, before, problem), self(scalar), scalar.otherMass);
}

void makeRegular(ScalarProblem& scalar, const Problem& problem, bool isFloating, double leastReaction) {
  makeDissipative(scalar, problem);
  const Expression u = self(scalar);
  if (isFloating || spatialOrder(applied(scalar.stiffness, u)) == 0) return;
  const double sign = signOfDiffusion(scalar, problem);
  double reaction = std::max(leastReaction, -sign * meanOf(derivative(scalar.stiffRest, u), problem));
  const auto isInfinite = [](const DomainAxis& axis) { return !axis.interval.isFinite(); };
  const bool fades = std::ranges::any_of(problem.domain.axes, isInfinite) &&
                     regularReaction(scalar.stiffness, problem.domain).isZero() &&
                     (contains(scalar.stiffRest, u) || contains(scalar.otherMass, u));
  if (fades || annihilatesConstants(scalar, problem.domain)) reaction = std::max(reaction, lowestRate(scalar, problem));
  addOperator(-sign * reaction, {{{}, 1}}, scalar.stiffness);
  scalar.stiffRest = sign * reaction * u + scalar.stiffRest;
}

// A velocity with the viscosity a, pushed by g grad(p), has b div(u) = -(b g / a) p. Drag, and inertia over a step, add
// to a as they do for the longest wave. Otherwise a thin fluid would meet its constraint only roughly.
void standInForConstraint(ScalarProblem& scalar, const Problem& problem, double step) {
  const DomainAxis& axis = *std::ranges::find_if_not(problem.domain.axes, &DomainAxis::isAngle);
  const double length = axis.interval.isFinite() ? axis.interval.to - axis.interval.from : 1;
  double slope = 0;
  for (const ScalarProblem& other : problem.scalars) {
    const Expression both = derivative(scalar.stiffRest, Expression::unknown(other.name, {{axis.name, 1}})) *
                            derivative(other.stiffRest, Expression::unknown(scalar.name, {{axis.name, 1}}));
    const double viscosity = meanOf(coefficientOf(other.stiffness, axis.name, 2), problem);
    const double inertia = step > 0 ? meanOf(coefficientOf(other.mass, axis.name, 0), problem) / step : 0;
    const double drag = inertia - meanOf(regularReaction(other.stiffness, problem.domain), problem);
    const double resistance = viscosity + (viscosity * drag < 0 ? 0 : drag * std::pow(length / std::numbers::pi, 2));
    if (resistance != 0) slope -= meanOf(both, problem) / resistance;
  }
  // A mode without a first derivative would be as free as the constant, and an odd order has the basis drop it.
  for (const DomainAxis& other : problem.domain.axes) {
    if (other.isRing()) scalar.systemOrders[other.name] = 1;
  }
  replace(scalar.stiffness, {{{}, std::isnormal(slope) ? slope : 1}}, self(scalar), scalar.stiffRest);
}

// Below the wavenumber at which the two diagonal entries of the pair outweigh the other two, the Schur complement
// levels off. The reaction makes the operator do the same.
double reactionOfPair(const ScalarProblem& scalar, const Problem& problem, double alpha) {
  // The search covers the wavenumbers of any units, in steps that are fine enough for a preconditioner.
  constexpr double lowestWavenumber = 1e-8;
  constexpr double highestWavenumber = 1e12;
  constexpr double wavenumberRatio = 1.1;
  const auto partner = std::ranges::find_if(problem.scalars, [&](const ScalarProblem& other) {
    return other.name != scalar.name && !other.isNumber &&
           (holds(other.otherMass, scalar.name) || holds(scalar.otherMass, other.name));
  });
  if (partner == problem.scalars.end()) return 0;
  const auto entry = [&](const ScalarProblem& row, const ScalarProblem& column) {
    return [alpha, mass = Growth(applied(row.mass, self(row)) + row.otherMass, column.name, problem),
            stiffness = Growth(applied(row.stiffness, self(row)) + row.stiffRest, column.name, problem)](double k) {
      return mass(k) + alpha * stiffness(k);
    };
  };
  const std::array entries{entry(scalar, scalar), entry(*partner, *partner), entry(scalar, *partner),
                           entry(*partner, scalar)};
  double k = lowestWavenumber;
  while (k < highestWavenumber && entries[0](k) * entries[1](k) < entries[2](k) * entries[3](k)) k *= wavenumberRatio;
  return k < highestWavenumber ? entries[0](k) / alpha : 0;
}

}  // namespace lathe
