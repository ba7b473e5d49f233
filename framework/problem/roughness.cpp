#include "lathe/problem/roughness.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <unordered_set>

#include "lathe/symbolic/bounds.hpp"

namespace lathe {

namespace {

// A formula that the deck gives, with what it means for the solution.
struct GivenFormula {
  enum class Kind : std::uint8_t { equation, wall, start, carriedStart, guess, probe };

  Expression formula;
  std::string place;
  Kind kind;
};

// What no diffusion acts on is carried away from any break, and keeps its kinks.
bool isCarried(const ScalarProblem& scalar, const Problem& problem) {
  return problem.rates.contains(scalar.name) || std::ranges::any_of(problem.domain.axes, [&](const DomainAxis& axis) {
           const auto takesSlope = [&](const ScalarProblem& other) {
             return orderIn(other.stiffRest + other.explicitRest, scalar.name, axis.name) > 0;
           };
           const int order = orderIn(scalar.stiffness, axis.name);
           return contains(scalar.initial, axis.coordinate) && order < 2 &&
                  (order == 1 || std::ranges::any_of(problem.scalars, takesSlope));
         });
}

void addConditionsOf(const ScalarProblem& scalar, const Problem& problem, std::vector<GivenFormula>& formulas) {
  for (int a = 0; a < problem.domain.axisCount(); ++a) {
    const DomainAxis& axis = problem.domain.axes[a];
    for (int site = 0; site < std::ssize(scalar.conditions[a]); ++site) {
      for (const Condition& condition : scalar.conditions[a][site]) {
        if (!condition.hasDatum) continue;
        for (const Expression& f : {condition.data, condition.coupling})
          formulas.push_back({site < firstSeamSite ? substitute(f, axis.coordinate, axis.end(site)) : f,
                              condition.place, GivenFormula::Kind::wall});
      }
    }
  }
}

void addFormulasOf(const ScalarProblem& scalar, const Problem& problem, std::vector<GivenFormula>& formulas) {
  using Kind = GivenFormula::Kind;
  for (const LinearOperator* part :
       {&scalar.stiffness, &scalar.mass, &scalar.imaginaryStiffness, &scalar.imaginaryMass}) {
    for (const auto& [orders, coefficient] : *part) formulas.push_back({coefficient, scalar.place, Kind::equation});
  }
  for (const Expression& f : {scalar.source, scalar.stiffRest, scalar.explicitRest, scalar.otherMass}) {
    formulas.push_back({f, scalar.place, Kind::equation});
    for (const Expression& unknown : unknownsOf(f)) {
      const Reduction* reduction = problem.reductions.find(unknown.name());
      if (reduction != nullptr && !reduction->along.empty())
        formulas.push_back({reduction->operand, scalar.place, Kind::equation});
    }
  }
  addConditionsOf(scalar, problem, formulas);
  const Kind start = !problem.time || !problem.evolves(scalar.name) ? Kind::guess
                     : isCarried(scalar, problem)                   ? Kind::carriedStart
                                                                    : Kind::start;
  if (!problem.eigenvalue)
    formulas.push_back({substitute(scalar.initial, timeSymbol(), problem.start()), scalar.initialPlace, start});
}

std::vector<GivenFormula> formulasGivenIn(const Problem& problem) {
  std::vector<GivenFormula> formulas;
  for (const ScalarProblem& scalar : problem.scalars) addFormulasOf(scalar, problem, formulas);
  for (const Probe& probe : problem.probes) {
    for (const auto& [name, reduction] : probe.reductions.all()) {
      if (!reduction.along.empty()) formulas.push_back({reduction.operand, probe.place, GivenFormula::Kind::probe});
    }
  }
  std::erase_if(formulas, [](const GivenFormula& one) { return one.formula.operands().empty(); });
  std::ranges::stable_sort(formulas, {}, &GivenFormula::kind);
  return formulas;
}

void addSwitch(const Switch& one, const GivenFormula& given, const Problem& problem, Roughness& roughness) {
  const Crossings crossings = crossingsIn(problem.domain, problem.span(), one);
  const std::string formula = toString(one.call);
  if (crossings.isStray && one.kind == Switch::Kind::jump) roughness.strays.push_back({formula, given.place});
  for (int a = 0; a < problem.domain.axisCount() && given.kind != GivenFormula::Kind::carriedStart; ++a) {
    const DomainAxis& axis = problem.domain.axes[a];
    for (const Break& crossing : crossings.byAxis[a]) {
      if (axis.isPeriodic() || !isAtEnd(crossing.at, axis))
        roughness.points[a].push_back({crossing, one.kind, given.kind == GivenFormula::Kind::equation,
                                       given.kind == GivenFormula::Kind::wall, formula, given.place});
    }
  }
}

// A step hides the kinks of its own argument.
std::vector<Switch> visibleSwitchesOf(const Expression& f) {
  const Expression outside = rewrite(f, [](const Expression& part) -> std::optional<Expression> {
    if (!isStepCall(part)) return std::nullopt;
    return Expression::symbol(std::to_string(part.hash()));
  });
  std::vector<Switch> switches = switchesOf(f);
  std::erase_if(switches, [&](const Switch& one) {
    return one.kind != Switch::Kind::jump && switchesOf(one.argument).empty() && !contains(outside, one.call);
  });
  return switches;
}

Roughness examined(const Problem& problem) {
  using Kind = GivenFormula::Kind;
  Roughness roughness;
  roughness.points.resize(problem.domain.axisCount());
  roughness.layers.resize(problem.domain.axisCount());
  std::unordered_set<Expression> seen;
  for (const GivenFormula& given : formulasGivenIn(problem)) {
    for (const Switch& one : given.kind == Kind::guess ? std::vector<Switch>() : visibleSwitchesOf(given.formula)) {
      if (seen.insert(one.call).second) addSwitch(one, given, problem, roughness);
    }
    std::vector<std::vector<ThinLayer>> layers = thinLayersOf(given.formula, problem.domain, problem.span());
    for (std::size_t a = 0; a < layers.size(); ++a) {
      for (ThinLayer& layer : layers[a]) {
        layer.place = given.place;
        layer.isOfStart = given.kind == Kind::start || given.kind == Kind::carriedStart;
        const auto isSame = [&](const ThinLayer& other) {
          return other.extent.from == layer.extent.from && other.extent.to == layer.extent.to;
        };
        if (std::ranges::none_of(roughness.layers[a], isSame)) roughness.layers[a].push_back(std::move(layer));
      }
    }
  }
  return roughness;
}

// Returns p in u'' + p u' + ..., at the first guess and as a function of one coordinate alone.
Expression driftOf(const ScalarProblem& scalar, const Problem& problem, const DomainAxis& axis) {
  const Expression whole =
      applied(scalar.stiffness, Expression::unknown(scalar.name)) + scalar.stiffRest + scalar.explicitRest;
  const auto slopeBy = [&](int order) {
    return atStart(derivative(whole, Expression::unknown(scalar.name, {{axis.name, order}})), problem);
  };
  // The first derivative in a radial Laplacian carries nothing.
  const int bend = problem.domain.dimensionOf(problem.domain.find(axis.name).value_or(0)) - 1;
  Expression drift = substitute(slopeBy(1) / slopeBy(2) - bend / axis.coordinate, timeSymbol(), problem.typicalTime());
  for (const DomainAxis& other : problem.domain.axes) {
    const double from = std::isfinite(other.interval.from) ? other.interval.from : std::min(other.interval.to, 1.0) - 1;
    if (&other != &axis)
      drift = substitute(drift, other.coordinate,
                         from + offCentre * (other.interval.isFinite() ? other.interval.to - from : 1));
  }
  return drift;
}

}  // namespace

bool ThinLayer::isLocal() const {
  // Empirical: the two flanks of a peak, and a few peaks side by side, lie within this many widths.
  constexpr double mostWidths = 32;
  return extent.to - extent.from <= mostWidths * width;
}

const Roughness& roughnessOf(const Problem& problem) {
  if (!problem.roughness) problem.roughness = std::make_shared<Roughness>(examined(problem));
  return *problem.roughness;
}

bool hasStrayJump(const Problem& problem) {
  return !problem.blurredJumps.empty() || !roughnessOf(problem).strays.empty();
}

bool hasCornerOfJumps(const Problem& problem) {
  int axes = 0;
  for (int a = 0; a < problem.domain.axisCount(); ++a) {
    bool jumps = !problem.requiredBreaks[a].empty();
    for (const RoughPoint& point : roughnessOf(problem).points[a]) {
      if (point.kind == Switch::Kind::jump && point.isOfWall) return true;
      jumps = jumps || (point.kind == Switch::Kind::jump && point.isOfEquation);
    }
    axes += jumps ? 1 : 0;
  }
  return axes > 1;
}

// Beside a point, the slope of a solution goes as exp(-p x). Where p passes zero it goes as exp(-p' x^2 / 2).
std::vector<ThinLayer> driftLayersOf(const Problem& problem, int axis) {
  // Empirical: a drift that turns more often is left to the search.
  constexpr std::size_t mostTurningPoints = 16;
  constexpr std::array<double, 1> zero{0};
  const DomainAxis& along = problem.domain.axes[axis];
  const Expression& x = along.coordinate;
  std::vector<ThinLayer> layers;
  for (const ScalarProblem& scalar : problem.scalars) {
    if (orderIn(scalar.stiffness, along.name) != 2) continue;
    const Expression drift = driftOf(scalar, problem, along);
    if (drift.isZero() || symbolsOf(drift + x) != std::vector{x}) continue;
    const auto valueOf = [&](const Expression& f, double at) { return substitute(f, x, at).number().value_or(NAN); };
    const auto add = [&](double at, double width) {
      if (std::isfinite(at) && std::isnormal(width) && width > 0) layers.push_back({{at, at}, width});
    };
    AxisBreaks edges = problem.requiredBreaks[axis];
    for (const RoughPoint& point : roughnessOf(problem).points[axis]) edges.push_back(point.where);
    for (const Break& edge : edges) {
      add(edge.at, 1 / valueOf(drift, edge.above));
      add(edge.at, -1 / valueOf(drift, edge.below));
    }
    if (along.ends[0] == End::Kind::wall) add(along.interval.from, 1 / valueOf(drift, along.interval.from));
    if (along.ends[1] == End::Kind::wall) add(along.interval.to, -1 / valueOf(drift, along.interval.to));
    const std::vector<Break> turns =
        crossingsOf({drift, drift, zero, Switch::Kind::jump}, x, along.interval, mostTurningPoints);
    for (const Break& turn : turns) add(turn.at, std::sqrt(2 / valueOf(derivative(drift, x), turn.at)));
  }
  return layers;
}

}  // namespace lathe
