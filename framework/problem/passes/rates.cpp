// Reduces equations to first order in time, or to the first power of the eigenvalue.
#include <fmt/core.h>

#include <algorithm>
#include <ranges>

#include "lathe/problem/passes/formulas.hpp"
#include "lathe/problem/passes/passes.hpp"

namespace lathe {
namespace {

using Rates = std::map<std::string, Expression>;

// Returns the names that formulas may use for the components of a field.
std::vector<std::string> namesOf(const Field& field, const Domain& domain) {
  std::vector<std::string> names;
  if (field.isVector) names = domain.cartesianComponentNames(field.name);
  for (const Field::Component& component : field.components) names.push_back(component.name);
  return names;
}

// A vector's suffix stays outside, since the coordinate system appends it to the name of the field.
std::string rateNameOf(const std::string& name, const Field& field) {
  const std::size_t stem = field.isVector && name.starts_with(field.name) ? field.name.size() : name.size();
  return fmt::format("dt({}){}", name.substr(0, stem), name.substr(stem));
}

bool hasSecondRate(const Field& field, const Domain& domain, Components& components) {
  int highest = 0;
  for (ComponentEquations& component : components) {
    forEachFormula(component, [&](const Expression& f) {
      for (const std::string& name : namesOf(field, domain)) {
        highest = std::max(highest, orderIn(f, name, "t"));
        if (highest <= 2) continue;
        throw InputError(
            fmt::format("it has more than two derivatives of {0} in time. Add a field v with the equation "
                        "dt({0}) = v, and write them as derivatives of v",
                        name));
      }
    });
  }
  return highest == 2;
}

// Returns a hidden component that is the rate of another.
ComponentEquations rateComponent(const ComponentEquations& of, const std::string& name, const Expression& rate,
                                 std::size_t field) {
  ComponentEquations component = of;
  component.name = name;
  component.equation.formula = rate - Expression::unknown(name);
  component.conditions = WallResiduals(of.conditions.size());
  component.seams.assign(of.seams.size(), {});
  component.initial = of.initialRate;
  component.lagged = 0;
  component.field = field;
  component.role = Role::rate;
  return component;
}

// Returns the coefficients of 1, lambda, lambda^2, ... in f.
std::vector<Expression> powerSeriesOf(Expression f, const Expression& lambda) {
  constexpr int highestPower = 12;  // docs/eigenproblems.md and the message below state this limit.
  std::vector<Expression> series;
  for (int k = 1; !f.isZero(); f = derivative(f, lambda) / k++) {
    if (k > highestPower + 1) {
      throw InputError("it must be a polynomial in " + lambda.name() +
                       ", of degree 12 at most. Multiply it by any denominator that holds the eigenvalue");
    }
    series.push_back(substitute(f, lambda, 0));
  }
  return series;
}

std::string productNameOf(const std::string& name, int power, const Expression& lambda) {
  return power == 0 ? name : fmt::format("({}^{} {})", lambda.name(), power, name);
}

// An equation that gives the rate of one scalar by the value of another.
struct RateEquation {
  std::string scalar;
  std::string rate;
  Expression value;  // what dt of the scalar, or its product with the eigenvalue, equals
};

std::optional<RateEquation> asRateEquation(Expression f, const Problem& problem) {
  if (problem.reductions.occurIn(f)) return std::nullopt;
  if (const auto& lambda = problem.eigenvalue)
    f = substitute(f, *lambda, 0) + derivative(derivativeByParameter(f, *lambda), timeSymbol());
  std::vector<Expression> others = unknownsOf(f);
  const auto timed = std::ranges::find(others, Expression::Orders{{"t", 1}}, &Expression::orders);
  if (timed == others.end()) return std::nullopt;
  const Expression rate = Expression::unknown(timed->name(), timed->orders());
  std::erase_if(others, [&](const Expression& one) { return one == rate || one == Expression::unknown(rate.name()); });
  if (others.size() != 1 || !others[0].orders().empty() || !split(f).nonlinear.isZero()) return std::nullopt;
  const auto weight = derivative(f, rate).number();
  if (!weight || !derivative(f, others[0]).number()) return std::nullopt;
  return RateEquation{rate.name(), others[0].name(), -substitute(f, rate, 0) / *weight};
}

bool hasConditions(const ComponentEquations& component) {
  return std::ranges::any_of(component.conditions,
                             [](const auto& sides) { return !sides[0].empty() || !sides[1].empty(); });
}

// Returns the conditions differentiated in time, unless that needs a rate which no scalar holds.
std::optional<WallResiduals> rateConditions(WallResiduals conditions, const Rates& rates, const Problem& problem) {
  for (auto& sides : conditions) {
    for (std::vector<Residual>& side : sides) {
      for (Expression& f : side | std::views::transform(&Residual::formula)) {
        if (hasRate(f, problem)) return std::nullopt;
        f = withRates(derivative(f, timeSymbol()), rates);
        if (hasRate(f, problem) || calls(f, impulseFunction)) return std::nullopt;
      }
    }
  }
  return conditions;
}

}  // namespace

bool hasRate(const Expression& f, const Problem& problem) {
  return withoutTimeDerivatives(f) != f || (problem.eigenvalue && contains(f, *problem.eigenvalue));
}

bool hasRateOf(const std::string& name, const Expression& f, const Problem& problem) {
  return orderIn(f, name, "t") > 0 ||
         (problem.eigenvalue && holds(derivativeByParameter(f, *problem.eigenvalue), name));
}

void addRates(Problem& problem, Components& components) {
  Rates rates;
  Components added;
  for (std::size_t k = 0, count = problem.fields.size(); k < count; ++k) {
    const Field field = problem.fields[k];
    if (!hasSecondRate(field, problem.domain, components)) continue;
    for (const std::string& name : namesOf(field, problem.domain))
      rates.emplace(name, Expression::unknown(rateNameOf(name, field)));
    Field& rate = problem.fields.emplace_back(Field{rateNameOf(field.name, field), field.isVector});
    for (const ComponentEquations& component : components) {
      if (component.field != k) continue;
      const Expression& value = rates.at(component.name);
      rate.components.push_back({value.name(), value});
      if (component.isNumber) problem.reductions.declareNumber(value.name());
      added.push_back(rateComponent(component, value.name(), Expression::unknown(component.name, {{"t", 1}}),
                                    problem.fields.size() - 1));
    }
  }
  const auto inRates = [&](const Expression& f) { return withRates(f, rates); };
  const auto lowerOrder = [&](const Expression& part) -> std::optional<Expression> {
    if (orderIn(part.orders(), "t") < 2 || problem.reductions.find(part.name()) == nullptr) return std::nullopt;
    Expression lowered = problem.reductions.rewritten(part, inRates);
    const auto isHigh = [](const Expression& unknown) { return orderIn(unknown.orders(), "t") > 1; };
    if (std::ranges::none_of(unknownsOf(lowered), isHigh)) return lowered;
    throw InputError("it has two derivatives of " + part.name() +
                     " in time, and the field has fewer. Give that quantity an unknown of its own");
  };
  if (rates.empty() && problem.reductions.all().empty()) return;
  for (ComponentEquations& component : components)
    forEachFormula(component, [&](Expression& f) { f = inRates(rewrite(f, lowerOrder)); });
  components.insert(components.end(), added.begin(), added.end());
}

// This is the first companion form of a matrix polynomial, for each scalar only as far as its own powers go.
void linearizePolynomial(Problem& problem, Components& components) {
  if (!problem.eigenvalue) return;
  const Expression& lambda = *problem.eigenvalue;
  std::map<std::string, int> degrees;
  const auto linearize = [&](Expression& f) {
    if (!contains(derivativeByParameter(f, lambda), lambda)) return;
    Expression linear = split(f).source;
    for (const Expression& unknown : unknownsOf(f)) {
      const auto own = std::ranges::find(components, unknown.name(), &ComponentEquations::name);
      // In a disturbance, every reduction is one of the base state.
      const bool isBase = own == components.end()
                              ? std::ranges::count(components, Role::base, &ComponentEquations::role) > 0
                              : own->role == Role::base;
      if (isBase) continue;
      const std::vector<Expression> series = powerSeriesOf(derivative(f, unknown), lambda);
      if (own == components.end() && series.size() > 2)
        throw InputError("a power of " + lambda.name() + " multiplies " + unknown.name() +
                         ". Give that quantity a field of its own");
      for (int k = 0; k < std::ssize(series); ++k) {
        const std::string name = productNameOf(unknown.name(), std::max(k - 1, 0), lambda);
        linear = linear + (k == 0 ? 1 : lambda) * series[k] * Expression::unknown(name, unknown.orders());
        degrees[unknown.name()] = std::max(degrees[unknown.name()], k);
      }
    }
    f = linear;
  };
  for (ComponentEquations& component : components) forEachFormula(component, linearize);
  for (const ComponentEquations& component : Components(components)) {
    for (int k = 1; k < degrees[component.name]; ++k) {
      const Expression lower = Expression::unknown(productNameOf(component.name, k - 1, lambda));
      components.push_back(rateComponent(component, productNameOf(component.name, k, lambda), lambda * lower,
                                         components.back().field + 1));
      if (component.isNumber) problem.reductions.declareNumber(components.back().name);
    }
  }
}

// A rate in a larger space than its scalar has modes that no equation holds down, and round-off makes them grow.
void shareSpacesWithRates(Problem& problem, Components& components) {
  std::vector<RateEquation> equations;
  Rates& rates = problem.rates;
  for (const ComponentEquations& component : components) {
    const auto found = asRateEquation(component.equation.formula + component.lagged, problem);
    if (found && rates.emplace(found->scalar, found->value).second) equations.push_back(*found);
  }
  const auto named = [&](const std::string& name) {
    return std::ranges::find(components, name, &ComponentEquations::name);
  };
  std::erase_if(equations, [&](const RateEquation& one) {
    const auto evolvesRate = [&](const ComponentEquations& other) {
      return hasRateOf(one.rate, other.equation.formula, problem);
    };
    return named(one.scalar)->isNumber || named(one.rate)->isNumber || std::ranges::none_of(components, evolvesRate);
  });
  // A condition on dt of a scalar is one on the value of its rate.
  Rates ofWaves;
  for (const RateEquation& one : equations) ofWaves.emplace(one.scalar, one.value);
  for (ComponentEquations& component : components)
    forEachCondition(component, [&](Expression& f) { f = withRates(f, ofWaves); });
  for (const auto& [scalarName, rateName, value] : equations) {
    const auto scalar = named(scalarName);
    const auto rate = named(rateName);
    if (hasConditions(*rate) || rate->rateOf || rate->mode != scalar->mode) continue;
    if (auto conditions = rateConditions(scalar->conditions, rates, problem)) {
      rate->conditions = *std::move(conditions);
      rate->rateOf = scalar - components.begin();
    }
  }
}

}  // namespace lathe
