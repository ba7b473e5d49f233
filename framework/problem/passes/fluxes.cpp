// Turns a mixed form, such as q = grad(u) with div(q) = f, into an equation of second order for u.
// The spaces, the count of conditions and the behaviour on the axis all follow from a scalar's own derivatives, and a
// mixed form hides those. The flux keeps its equation, and is computed from u afterwards.
#include <algorithm>
#include <utility>

#include "lathe/problem/passes/formulas.hpp"
#include "lathe/problem/passes/passes.hpp"
#include "lathe/problem/read/equations.hpp"

namespace lathe {
namespace {

using Fluxes = std::map<std::string, Expression>;  // the value of each flux, in terms of the other scalars

// Returns the highest order of the derivatives in space that f takes of one scalar.
int spatialOrderOf(const std::string& name, const Expression& f) {
  int order = 0;
  for (const Expression& unknown : unknownsOf(f)) {
    if (unknown.name() == name) order = std::max(order, spatialOrder(unknown));
  }
  return order;
}

Expression wholeEquationOf(const ComponentEquations& component) {
  return component.equation.formula + component.lagged;
}

bool isOfFirstOrder(const ComponentEquations& component) { return spatialOrder(wholeEquationOf(component)) == 1; }

// Solves a component's own equation for it, if that takes only a division and leaves something to differentiate.
std::optional<Expression> explicitValueOf(const ComponentEquations& component, const Problem& problem) {
  const Expression& f = component.equation.formula;
  if (component.role != Role::plain || component.isNumber || !component.lagged.isZero() || spatialOrder(f) > 1 ||
      hasRate(f, problem) || spatialOrderOf(component.name, f) > 0)
    return std::nullopt;
  const Expression self = Expression::unknown(component.name);
  const Expression weight = derivative(f, self);
  if (weight.hasUnknowns() || contains(weight, imaginaryUnit())) return std::nullopt;
  if (const Interval range = problem.domain.rangeOf(weight, problem.span()); range.from <= 0 && range.to >= 0)
    return std::nullopt;
  const Expression value = -substitute(f, self, 0) / weight;
  // Across a jump in a coefficient only the flux as a whole has a derivative, so the jump must become a seam.
  const auto isStrayJump = [&](const Switch& one) {
    return one.kind == Switch::Kind::jump && crossingsIn(problem.domain, problem.span(), one).isStray;
  };
  const auto jumpsWithField = [](const Expression& part) {
    return part.hasUnknowns() &&
           asSwitch(part).value_or(Switch{0, 0, {}, Switch::Kind::bend}).kind <= Switch::Kind::jump;
  };
  const bool hasNoSeam = std::ranges::any_of(switchesOf(value), isStrayJump) || !collect(value, jumpsWithField).empty();
  return hasNoSeam ? std::nullopt : std::optional(value);
}

// Returns the values of the components that their equations give. A stress that is given by a strain gets the
// derivatives of that strain in its value.
Fluxes explicitValuesOf(const Components& components, const Problem& problem) {
  Fluxes values;
  Fluxes strains;
  for (const ComponentEquations& component : components) {
    const auto value = located(component.equation.place, [&] { return explicitValueOf(component, problem); });
    if (value) (spatialOrder(*value) == 1 ? strains : values).emplace(component.name, *value);
  }
  for (auto& [name, value] : values) value = withUnknownsReplaced(value, strains);
  std::erase_if(values, [](const auto& entry) { return holds(entry.second, entry.first); });
  values.merge(strains);
  return values;
}

// Returns whether the scalar `name`, which has this value, hides the second derivatives of a potential. That is a
// scalar which the equations differentiate along every axis, but never twice.
bool hidesOrder(const std::string& name, const Expression& value, const Components& all, const Problem& problem) {
  const auto balances = [&](const ComponentEquations& other) {
    return isOfFirstOrder(other) && spatialOrderOf(name, wholeEquationOf(other)) == 1;
  };
  const auto evolves = [&](const ComponentEquations& other) {
    return hasRateOf(name, wholeEquationOf(other), problem);
  };
  const auto isPotential = [&](const ComponentEquations& candidate) {
    return candidate.role != Role::base && spatialOrderOf(candidate.name, value) == 1 &&
           std::ranges::all_of(problem.domain.axes,
                               [&](const DomainAxis& axis) { return isDifferentiated(candidate.name, axis, all); }) &&
           std::ranges::none_of(all, [&](const ComponentEquations& other) {
             return spatialOrderOf(candidate.name, wholeEquationOf(other)) > 1;
           });
  };
  return std::ranges::any_of(all, balances) && std::ranges::none_of(all, evolves) &&
         std::ranges::any_of(all, isPotential);
}

std::size_t conditionCountOf(const ComponentEquations& component) {
  std::size_t count = 0;
  for (const auto& sides : component.conditions) count += sides[0].size() + sides[1].size();
  return count;
}

// In q = dx(u) with u = dx(q), each scalar is given by the other, and only one can go. That is the one with fewer such
// rivals, so a stress before a displacement, and then the one with fewer conditions.
Fluxes fluxesOf(const Components& components, const Problem& problem) {
  struct Candidate {
    const ComponentEquations* component;
    Expression value;
    std::ptrdiff_t rivals = 0;
  };
  std::vector<Candidate> candidates;
  const Fluxes values = explicitValuesOf(components, problem);
  for (const ComponentEquations& component : components) {
    const auto value = values.find(component.name);
    if (value != values.end() && hidesOrder(component.name, value->second, components, problem))
      candidates.push_back({&component, value->second});
  }
  const auto areRivals = [](const Candidate& a, const Candidate& b) {
    return spatialOrderOf(a.component->name, b.value) > 0 || spatialOrderOf(b.component->name, a.value) > 0;
  };
  for (Candidate& one : candidates)
    one.rivals = std::ranges::count_if(candidates, [&](const Candidate& other) { return areRivals(one, other); });
  std::ranges::stable_sort(
      candidates, {}, [](const Candidate& one) { return std::pair(one.rivals, conditionCountOf(*one.component)); });
  Fluxes fluxes;
  for (const Candidate& one : candidates) {
    const auto excludes = [&](const Candidate& other) {
      return fluxes.contains(other.component->name) && areRivals(one, other);
    };
    if (std::ranges::any_of(candidates, excludes)) continue;
    fluxes.emplace(one.component->name, one.value);
    // A strain goes with its stress, since it may have the conditions.
    for (const auto& [name, value] : values) {
      if (holds(one.component->equation.formula, name) && !holds(one.value, name)) fluxes.emplace(name, value);
    }
  }
  return fluxes;
}

// Gives each condition of a flux to the scalar that has the highest normal derivative in it.
void handOverConditions(ComponentEquations& flux, const Fluxes& fluxes, const Domain& domain, Components& all) {
  for (int axis = 0; axis < domain.axisCount(); ++axis) {
    for (const int side : {0, 1}) {
      for (const Residual& condition : std::exchange(flux.conditions[axis][side], {})) {
        const auto claim = [&](const ComponentEquations& other) {
          const bool isHeld = other.role != Role::base && !other.isNumber && !fluxes.contains(other.name) &&
                              holds(condition.formula, other.name);
          return std::tuple(isHeld, orderIn(condition.formula, other.name, domain.axes[axis].name),
                            -std::ssize(other.conditions[axis][side]));
        };
        std::ranges::max_element(all, {}, claim)->conditions[axis][side].push_back(condition);
      }
    }
  }
}

}  // namespace

void substituteFluxes(Problem& problem, Components& components) {
  const Fluxes fluxes = fluxesOf(components, problem);
  if (fluxes.empty()) return;
  const auto replace = [&](Expression& f) {
    replaceUnknowns(fluxes, problem.domain, f);
    f = problem.reductions.withDerivativesInside(f);
  };
  for (ComponentEquations& component : components) {
    if (!fluxes.contains(component.name) && isOfFirstOrder(component)) {
      forEquation(component, replace);
      located(component.equation.place, [&] { requireBreaksFor(component.equation.formula, nullptr, problem); });
    }
    forEachCondition(component, replace);
  }
  for (ComponentEquations& component : components) {
    if (fluxes.contains(component.name)) handOverConditions(component, fluxes, problem.domain, components);
  }
}

}  // namespace lathe
