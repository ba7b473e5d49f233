// Sorts the terms of an equation by how they can be solved for.
#include <utility>

#include "lathe/problem/passes/passes.hpp"
#include "lathe/symbolic/expansion.hpp"

namespace lathe {
namespace {

std::vector<Expression> ratesOf(const Expression& f) {
  return collect(f, [](const Expression& part) { return orderIn(part.orders(), "t") > 0; });
}

// Moves the time derivatives to the left, and all else to the right.
void sortLinearTerms(const LinearForm& form, ScalarProblem& scalar) {
  for (const auto& [name, term] : form.operators) {
    for (const auto& [typed, coefficient] : term) {
      Expression::Orders orders = typed;
      const bool isRate = orders.erase("t") > 0;
      if (name == scalar.name) {
        addOperator(isRate ? 1 : -1, {{orders, coefficient}}, isRate ? scalar.mass : scalar.stiffness);
        continue;
      }
      Expression& rest = isRate ? scalar.otherMass : scalar.stiffRest;
      rest = rest + (isRate ? coefficient : -coefficient) * Expression::unknown(name, orders);
    }
  }
  scalar.source = -form.source;
}

// Puts the derivatives of the scalar that the nonlinear terms hold into its own operator, with typical coefficients.
void addTypicalLinearPart(const Expression& nonlinear, const Problem& problem, const Components& all,
                          ScalarProblem& scalar) {
  std::vector<Expression> own = unknownsOf(nonlinear);
  std::erase_if(own, [&](const Expression& unknown) { return unknown.name() != scalar.name; });
  std::vector<Expression> needed;
  bool matters = false;
  for (const DomainAxis& axis : problem.domain.axes) {
    const int order = orderIn(nonlinear, scalar.name, axis.name);
    const int linear = orderIn(scalar.stiffness, axis.name);
    matters = matters || order >= 2;
    if (order > linear) needed.push_back(Expression::unknown(scalar.name, {{axis.name, order}}));
  }
  if (!matters && needed.empty()) return;
  LinearOperator slopes = typicalLinearization(nonlinear, own, needed, problem, all);
  if (slopes.empty() && !needed.empty()) {
    throw InputError("the coefficient of " + toString(needed[0]) +
                     " vanishes, or has no value, at every state that was tried. Give an initial value at which it "
                     "does not");
  }
  // Of the terms without a derivative, only those that decide the behaviour on the axis are kept.
  if (const auto plain = slopes.extract(Expression::Orders{})) {
    for (const Expression& term : termsOf(plain.mapped())) {
      if (problem.domain.isSingularOnAxis(term)) addOperator(1, {{{}, term}}, slopes);
    }
  }
  addOperator(1, slopes, scalar.stiffness);
  scalar.stiffRest = scalar.stiffRest - applied(slopes, Expression::unknown(scalar.name));
}

// Returns whether explicit steps of the nonlinear terms would have to be very short, or would break a constraint.
bool isStiff(const Expression& nonlinear, const ScalarProblem& scalar, const Problem& problem, const Components& all) {
  // With k derivatives above those under dt, a stable explicit step shrinks like the kth power of the grid spacing.
  constexpr int stiffExcessOrder = 2;
  const Expression underRate = applied(scalar.mass, Expression::unknown(scalar.name)) + scalar.otherMass;
  // A constraint can be met only by what acts within the step. Without fields, explicit terms would save nothing.
  const auto isMultiplier = [](const ComponentEquations& one) { return one.isNumber && one.isAbsent; };
  const auto isHeldNumber = [&](const ComponentEquations& one) {
    return one.isNumber && holds(problem.reductions.localized(nonlinear), one.name);
  };
  if (std::ranges::all_of(all, &ComponentEquations::isNumber) ||
      (std::ranges::any_of(all, isMultiplier) && std::ranges::any_of(all, isHeldNumber)))
    return true;
  return underRate.isZero() || spatialOrder(nonlinear) >= spatialOrder(underRate) + stiffExcessOrder;
}

void arrangeEvolution(const Expression& f, Expression lagged, const Problem& problem, const Components& all,
                      ScalarProblem& scalar) {
  const Expression constantMass = withConstantMass(f);
  if (constantMass != f && !lagged.isZero())
    throw InputError("the model needs a coefficient of dt that depends neither on t nor on a field");
  LinearForm form = split(constantMass);
  if (const auto own = form.operators.find(scalar.name);
      own != form.operators.end() && coefficientOf(own->second, "t", 1).number() == -1.0) {
    form = split(-constantMass);
    lagged = -lagged;
  }
  std::erase_if(form.operators, [&](const auto& entry) {
    const Expression term = applied(entry.second, Expression::unknown(entry.first));
    if (problem.reductions.find(entry.first) == nullptr || problem.reductions.isLinear(term)) return false;
    form.nonlinear = form.nonlinear + term;
    return true;
  });
  sortLinearTerms(form, scalar);
  if (!form.nonlinear.isZero()) {
    if (problem.time && !isStiff(form.nonlinear, scalar, problem, all)) {
      scalar.explicitRest = -form.nonlinear;
    } else {
      scalar.stiffRest = scalar.stiffRest - form.nonlinear;
      addTypicalLinearPart(-form.nonlinear, problem, all, scalar);
    }
  }
  scalar.explicitRest = scalar.explicitRest - lagged;
  if (!problem.time)
    scalar.otherMass = scalar.otherMass + applied(std::exchange(scalar.mass, {}), Expression::unknown(scalar.name));
}

// Sorts A u + lambda B u = 0 into stiffness A and mass -B.
void arrangeEigenproblem(const Expression& f, const Expression& lambda, const Problem& problem, const Components& all,
                         ScalarProblem& scalar) {
  const LinearForm form = split(f);
  if (!form.source.isZero()) {
    throw InputError("the term " + toString(form.source) + " lacks " + scalar.name +
                     ", and an eigenproblem has no source. Remove it");
  }
  for (const auto& [name, term] : form.operators) {
    for (const auto& [orders, coefficient] : term) {
      const Expression slope = derivative(coefficient, lambda);
      const Expression constant = substitute(coefficient, lambda, 0);
      const ComplexParts stiffness = complexParts(constant);
      const ComplexParts mass = complexParts(slope);
      if (name != scalar.name) {
        scalar.stiffRest = scalar.stiffRest + constant * Expression::unknown(name, orders);
        scalar.otherMass = scalar.otherMass - slope * Expression::unknown(name, orders);
        continue;
      }
      addOperator(1, {{orders, stiffness.real}}, scalar.stiffness);
      addOperator(1, {{orders, stiffness.imaginary}}, scalar.imaginaryStiffness);
      addOperator(-1, {{orders, mass.real}}, scalar.mass);
      addOperator(-1, {{orders, mass.imaginary}}, scalar.imaginaryMass);
    }
  }
  if (form.nonlinear.isZero()) return;
  // The terms that look nonlinear are products of a disturbance and its base state.
  const Expression constant = substitute(form.nonlinear, lambda, 0);
  scalar.stiffRest = scalar.stiffRest + constant;
  scalar.otherMass =
      scalar.otherMass - expanded(substitute(form.nonlinear, lambda, 1) - constant, problem.domain.angles());
  addTypicalLinearPart(complexParts(constant).real, problem, all, scalar);
}

}  // namespace

Expression withConstantMass(const Expression& f) {
  const std::vector<Expression> rates = ratesOf(f);
  for (const Expression& rate : rates) {
    const Expression weight = derivative(f, rate);
    if (!weight.hasUnknowns() && !contains(weight, timeSymbol())) continue;
    if (!ratesOf(weight).empty()) throw InputError("it must be linear in " + toString(rate) + ". Solve it for that");
    if (rates.size() > 1 || rate.orders().size() > 1) {
      throw InputError("beside other derivatives in time, or mixed ones, the coefficient of " + toString(rate) +
                       " must not depend on t or on a field. Solve the equation for one dt");
    }
    return rate + withoutTimeDerivatives(f) / weight;
  }
  return f;
}

ScalarProblem arranged(const ComponentEquations& equations, const Problem& problem, const Components& all) {
  ScalarProblem scalar;
  scalar.name = equations.name;
  scalar.place = equations.equation.place;
  scalar.boundaryPlace = equations.boundaryPlace;
  scalar.initial = equations.initial;
  scalar.initialPlace = equations.initialPlace;
  scalar.mode = equations.mode;
  scalar.field = equations.field;
  scalar.role = equations.role;
  scalar.isAbsent = equations.isAbsent;
  scalar.isNumber = equations.isNumber;
  located(scalar.place, [&] {
    const Expression& f = equations.equation.formula;
    if (!holds(f, scalar.name) && !scalar.isAbsent && !scalar.isNumber)
      throw InputError("it does not contain " + scalar.name + ", so it cannot fix it");
    problem.eigenvalue ? arrangeEigenproblem(f, *problem.eigenvalue, problem, all, scalar)
                       : arrangeEvolution(f, equations.lagged, problem, all, scalar);
  });
  scalar.conditions.assign(problem.domain.axisCount(), AxisConditions(firstSeamSite));
  for (int axis = 0; axis < problem.domain.axisCount(); ++axis) {
    for (const int side : {0, 1}) {
      for (const Residual& residual : equations.conditions[axis][side]) {
        scalar.conditions[axis][side].push_back(
            located(residual.place, [&] { return conditionOf(residual, scalar.name, axis, side, problem, all); }));
      }
    }
  }
  return scalar;
}

}  // namespace lathe
