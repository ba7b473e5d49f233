// Finds the seams that the equations need, and reads the conditions at them.
#include <fmt/core.h>

#include <algorithm>

#include "lathe/problem/read/complex_equations.hpp"
#include "lathe/problem/read/equations.hpp"
#include "lathe/symbolic/switches.hpp"

namespace lathe {

namespace {

double positionOf(const Statement::Interface& stated, Scope& scope) {
  const DomainAxis& axis = scope.domain().axes[stated.axis];
  const double x = scope.finiteNumber(stated.position);
  if (canBeCutAt(x, axis)) return x;
  stated.position.fail(fmt::format(
      "{} is not inside {}, which runs from {} to {}. Move it between the two, or state a wall under boundary",
      shortNumber(x), axis.name, shortNumber(axis.interval.from), shortNumber(axis.interval.to)));
}

// Lets each break take in the switches that lie within round-off of it.
void widenToSwitches(const std::vector<Switch>& switches, Problem& problem) {
  for (const Switch& one : switches) {
    const Crossings crossings = crossingsIn(problem.domain, problem.span(), one);
    for (int a = 0; a < problem.domain.axisCount(); ++a) {
      const DomainAxis& axis = problem.domain.axes[a];
      AxisBreaks all = problem.breaks[a];
      std::ranges::copy_if(crossings.byAxis[a], std::back_inserter(all), [&](const Break& crossing) {
        return findSeam(problem.breaks[a], crossing.at, axis).has_value();
      });
      if (AxisBreaks merged = mergedBreaks(all, axis); merged.size() == problem.breaks[a].size())
        problem.breaks[a] = std::move(merged);
    }
  }
}

// A layer that is typed as a window from a wall would have half its value on that wall.
void findLimitsAtWalls(const std::vector<Switch>& switches, Problem& problem) {
  for (const Switch& one : switches) {
    const std::vector<Expression> symbols = symbolsOf(one.argument);
    const auto index = symbols.size() == 1 ? problem.domain.find(symbols[0].name()) : std::nullopt;
    if (!index || one.kind != Switch::Kind::jump || problem.domain.axes[*index].isPeriodic()) continue;
    const DomainAxis& axis = problem.domain.axes[*index];
    Interval inside = axis.interval;
    Expression x = axis.coordinate;
    for (const Break& crossing : crossingsOf(one, axis.coordinate, axis.interval, mostPieces)) {
      if (!isAtEnd(crossing.at, axis)) continue;
      const bool isLower = crossing.at - inside.from < inside.to - crossing.at;
      x = isLower ? Expression::call("max", {x, inside.from = crossing.above})
                  : Expression::call("min", {x, inside.to = crossing.below});
    }
    const Expression branch = onBranchesWithin(inside, axis.coordinate, one.call);
    if (x != axis.coordinate || branch != one.call)
      problem.limitsAtWalls.emplace(one.call, branch != one.call ? branch : substitute(one.call, axis.coordinate, x));
  }
}

// Gives the components of one field their conditions at the seams.
class FieldSeams {
 public:
  FieldSeams(std::size_t index, const Manufactured& manufactured, Scope& scope, const Problem& problem, Components& all)
      : stated_(scope.statement()->fields[index]),
        field_(problem.fields[index]),
        scope_(scope),
        problem_(problem),
        manufactured_(field_.isManufactured ? &manufactured : nullptr),
        components_(std::ranges::find(all, index, &ComponentEquations::field), field_.components.size()) {}

  void addImplied(int axis) {
    std::map<const ComponentEquations*, std::vector<Expression>> implied;
    const std::string& place = stated_.equation.place();
    for (const Value& level : scope_.jumpConditions(stated_.equation, axis)) {
      const std::vector<Expression> parts = componentsOf(level, field_, problem_.domain);
      for (std::size_t k = 0; k < parts.size(); ++k) {
        for (const auto& [component, f] : realResidualsOf(parts[k], k, axis, place)) implied[component].push_back(f);
      }
    }
    for (ComponentEquations& component : components_) component.seams[axis].implied = implied[&component];
  }

  void addGiven(const Statement::Interface& stated) {
    const DomainAxis& axis = problem_.domain.axes[stated.axis];
    const std::size_t seam = findSeam(problem_.breaks[stated.axis], positionOf(stated, scope_), axis).value_or(0);
    for (ComponentEquations& component : components_) {
      if (!component.seams[stated.axis].given.try_emplace(seam).second)
        refuse(stated.place, "an earlier interface of " + field_.name + " is at the same place. Join the two");
      requireNoPointSource(component, stated, seam);
    }
    if (stated.conditions.empty()) refuse(stated.place, "it has no conditions. Give some, or remove it");
    for (const Formula& formula : stated.conditions) {
      const Value value = scope_.seamCondition(formula, stated.axis);
      const std::vector<Expression> parts = located(formula.place(), [&] {
        return value.isVector() && field_.isVector ? componentsOf(value, field_, problem_.domain)
                                                   : std::vector{value.scalar()};
      });
      for (std::size_t k = 0; k < parts.size(); ++k) {
        if (!parts[k].hasUnknowns()) formula.fail("it does not contain " + field_.name + ", so it cannot fix it");
        const std::size_t subject = value.isVector() ? k : subjectOf(parts[k], axis, stated_, scope_).second;
        for (const auto& [component, f] : realResidualsOf(parts[k], subject, stated.axis, formula.place()))
          component->seams[stated.axis].given[seam].push_back({f, formula.place()});
      }
    }
  }

 private:
  // The deck's own conditions replace those of the equation, which would lose the source in silence.
  void requireNoPointSource(const ComponentEquations& component, const Statement::Interface& stated,
                            std::size_t seam) const {
    for (const Switch& one : switchesOf(component.equation.formula)) {
      if (one.kind != Switch::Kind::impulse || !scope_.isPointSource(one.argument) || isSlopeOfStep(one, component))
        continue;
      const Crossings crossings = crossingsIn(problem_.domain, problem_.span(), one);
      for (const Break& crossing : crossings.byAxis[stated.axis]) {
        if (findSeam(problem_.breaks[stated.axis], crossing.at, problem_.domain.axes[stated.axis]) == seam)
          refuse(stated.place,
                 "the equation has a delta function at the same place, and these conditions would replace it. Move its "
                 "strength into them");
      }
    }
  }

  static bool isSlopeOfStep(const Switch& impulse, const ComponentEquations& component) {
    return contains(component.equation.formula, call("step", impulse.argument));
  }

  // Returns the real residuals that f stands for, each with the component that gets it.
  std::vector<std::pair<ComponentEquations*, Expression>> realResidualsOf(Expression f, std::size_t k, int axis,
                                                                          const std::string& place) const {
    return located(place, [&] {
      if (!problem_.time && !problem_.stabilityPlace) f = withoutTimeDerivatives(f);
      std::vector<std::pair<ComponentEquations*, Expression>> parts;
      if (field_.isComplex) {
        const auto [real, imaginary] = splitEquation(f, "", scope_);
        parts = {{&components_[k], real}, {&components_[field_.dimension() + k], imaginary}};
      } else {
        parts = {{&components_[k], unsplitResidual(f, field_.name, scope_, problem_)}};
      }
      for (auto& [component, part] : parts) {
        part = subtractManufactured(part, place, scope_, problem_, manufactured_);
        for (const SeamSide side : bothSides)
          part = withoutImpulses(part, coordinateOn(side, problem_.domain.axes[axis].coordinate));
      }
      return parts;
    });
  }

  const Statement::Field& stated_;
  const Field& field_;
  Scope& scope_;
  const Problem& problem_;
  const Manufactured* manufactured_;
  std::span<ComponentEquations> components_;
};

void findRequiredBreaks(Scope& scope, Problem& problem, const Components& components) {
  problem.requiredBreaks.assign(problem.domain.axisCount(), {});
  for (const Statement::Field& field : scope.statement()->fields) {
    for (const Statement::Interface& stated : field.interfaces) {
      const DomainAxis& axis = problem.domain.axes[stated.axis];
      AxisBreaks& required = problem.requiredBreaks[stated.axis];
      required.push_back(breakAt(positionOf(stated, scope), axis.interval));
      required = mergedBreaks(required, axis);
    }
  }
  for (const ComponentEquations& component : components)
    located(component.equation.place, [&] { requireBreaksFor(component.equation.formula, &scope, problem); });
  problem.breaks.resize(problem.domain.axisCount());
  for (int a = 0; a < problem.domain.axisCount(); ++a) {
    AxisBreaks& breaks = problem.breaks[a];
    breaks.insert(breaks.end(), problem.requiredBreaks[a].begin(), problem.requiredBreaks[a].end());
    breaks = mergedBreaks(breaks, problem.domain.axes[a]);
    problem.domain.axes[a].isCut = !breaks.empty();
  }
}

}  // namespace

void requireBreaksFor(const Expression& f, const Scope* scope, Problem& problem) {
  for (const Expression& impulse : collect(f, isImpulseCall)) {
    const Switch one = asSwitch(impulse).value_or(Switch{impulse, impulse, {}, Switch::Kind::impulse});
    const auto isInArgument = [&](const DomainAxis& axis) { return contains(one.argument, axis.coordinate); };
    if (impulse.hasUnknowns() || std::ranges::none_of(problem.domain.axes, isInArgument)) {
      throw InputError("it differentiates a jump in " +
                       std::string(impulse.hasUnknowns() ? "a function of a field" : "time") +
                       ", and no grid can hold the result. Smooth the jump, with tanh for example, or take fewer "
                       "derivatives of a table");
    }
    const Crossings crossings = crossingsIn(problem.domain, problem.span(), one);
    if (crossings.isStray) {
      throw InputError("it differentiates a jump where " + toString(one.argument) +
                       " switches, which follows no axis or moves. No break can lie there. Choose coordinates that "
                       "follow it, or smooth it with tanh");
    }
    bool isInside = false;
    for (int a = 0; a < problem.domain.axisCount(); ++a) {
      const DomainAxis& axis = problem.domain.axes[a];
      AxisBreaks& required = problem.requiredBreaks[a];
      isInside = isInside || !mergedBreaks(crossings.byAxis[a], axis).empty();
      required.insert(required.end(), crossings.byAxis[a].begin(), crossings.byAxis[a].end());
      required = mergedBreaks(required, axis);
      if (pieceCountOf(required, axis) > mostPieces)
        throw InputError(
            fmt::format("its jumps cut {} into more than the limit of {} pieces. Average the finest layers, or end the "
                        "axis earlier",
                        axis.name, mostPieces));
    }
    if (!isInside && scope != nullptr && scope->isPointSource(one.argument)) {
      throw InputError(
          "the argument of delta(" + toString(one.argument) +
          ") does not change sign inside the domain. Move the source inside, or give a flux through the wall");
    }
  }
}

void buildSeams(const Manufactured& manufactured, Scope& scope, Problem& problem, Components& components) {
  std::vector<Expression> equations;
  for (const ComponentEquations& component : components) equations.push_back(component.equation.formula);
  findRequiredBreaks(scope, problem, components);
  const auto hasImpulse = [](const Expression& f) { return calls(f, impulseFunction); };
  if (std::ranges::none_of(problem.domain.axes, &DomainAxis::isCut) && std::ranges::none_of(equations, hasImpulse))
    return;

  std::vector<Switch> switches;
  for (const Expression& f : equations) {
    for (const Switch& one : switchesOf(f)) {
      if (std::ranges::count(switches, one.call, &Switch::call) == 0) switches.push_back(one);
    }
  }
  widenToSwitches(switches, problem);
  findLimitsAtWalls(switches, problem);
  for (ComponentEquations& component : components) component.seams.resize(problem.domain.axisCount());
  for (std::size_t i = 0; i < problem.fields.size(); ++i) {
    if (problem.fields[i].isNumber) continue;
    FieldSeams field(i, manufactured, scope, problem, components);
    for (int a = 0; a < problem.domain.axisCount(); ++a) {
      if (problem.domain.axes[a].isCut && (!switches.empty() || !problem.requiredBreaks[a].empty()))
        field.addImplied(a);
    }
    for (const Statement::Interface& stated : scope.statement()->fields[i].interfaces) field.addGiven(stated);
  }
}

}  // namespace lathe
