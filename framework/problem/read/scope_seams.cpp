// Implements the methods by which a Scope reads delta, the limits at a seam, and the jump conditions of an equation.
#include <algorithm>

#include "lathe/problem/read/scope.hpp"
#include "lathe/problem/read/temporarily.hpp"
#include "lathe/symbolic/formula_size.hpp"

namespace lathe {

namespace {

// Returns the ramp whose sum with a step jumps at the ends of a period only by what the step does on an end itself.
Expression rampThatCloses(const Expression& step, const DomainAxis& axis) {
  const auto [from, to] = axis.interval;
  const auto at = [&](double x) { return substitute(step, axis.coordinate, x); };
  const double reach = roundOffAt(to, axis.interval);
  const double shift = at(from - reach) == at(from + reach) ? reach : -reach;
  return (at(from + shift) - at(to + shift)) * (axis.coordinate - from) / (to - from);
}

}  // namespace

const std::vector<std::string>& Scope::seamFunctionNames() {
  static const std::vector<std::string> names{"delta", "before", "after", "jump"};
  return names;
}

Expression Scope::typedDerivative(const Expression& f, const Expression& variable) {
  if (!seamAxis_ || variable != domain_.axes[*seamAxis_].coordinate) return derivative(f, variable);
  if (typed_ == nullptr) {
    if (withoutSides(f) == f) return derivative(f, variable);
    throw InputError("a limit has no derivative across the seam. Take the derivative inside, as in jump(d" +
                     variable.name() + "(u))");
  }
  if (complexUnknowns_.empty() || isEigenproblem()) return typed_->derivativeOf(f);
  const auto [x, y] = complexParts(f, complexUnknowns_);
  return typed_->derivativeOf(x) + imaginaryUnit() * typed_->derivativeOf(y);
}

// The delta function is the slope of a step, so it needs no rule of its own at a seam.
Expression Scope::buildDelta(const Expression& argument) {
  const auto isInArgument = [&](const DomainAxis& axis) { return contains(argument, axis.coordinate); };
  if (argument.hasUnknowns() || std::ranges::none_of(domain_.axes, isInArgument)) {
    throw InputError("delta takes a formula of a coordinate, as in delta(x - 0.3), and not " + toString(argument) +
                     ". For a pulse in time, write a short step or a Gaussian");
  }
  Expression impulse = call(impulseFunction, argument);
  if (Expression bump = blurred(impulse, blurredJumps_); bump != impulse) return bump;
  if (!isPointSource(argument)) pointSources_.push_back(argument);
  if (typed_ == nullptr || !seamAxis_ || !isInArgument(domain_.axes[*seamAxis_])) return impulse;
  const DomainAxis& axis = domain_.axes[*seamAxis_];
  const Expression step = call("step", argument);
  const Expression ramp = axis.isPeriodic() ? rampThatCloses(step, axis) : 0;
  return (typed_->derivativeOf(step + ramp, true) - derivative(ramp, axis.coordinate)) /
         derivative(argument, axis.coordinate);
}

Expression Scope::limitAtPoint(const Syntax& operand, SeamSide side) {
  Reduction limit{Reduction::Kind::at, finished(build(operand)).scalar(), fixedOutside_};
  limit.side = side;
  return reduced(std::move(limit));
}

Value Scope::buildSeamFunction(const std::string& name, const Syntax& syntax) {
  if (syntax.children.size() != 1)
    throw InputError(name + " takes one argument, not " + std::to_string(syntax.children.size()));
  const Syntax& operand = syntax.children[0];
  if (name == "delta") return buildDelta(realScalar(build(operand)));
  const auto limit = [&](SeamSide side) -> Value {
    if (!fixedOutside_.empty()) return limitAtPoint(operand, side);
    if (!seamAxis_ || typed_ != nullptr) {
      throw InputError(name + " needs a seam. Use it in a condition of interfaces, or inside at, as in at(" + name +
                       "(u), x=0.5)");
    }
    const Expression& x = domain_.axes[*seamAxis_].coordinate;
    return build(operand).map([&](const Expression& f) {
      return reductions_.withDerivativesInside(limitOn(side, x, withoutImpulses(f, x)));
    });
  };
  if (name == "jump") return limit(SeamSide::after) + -limit(SeamSide::before);
  return limit(name == "after" ? SeamSide::after : SeamSide::before);
}

std::vector<Value> Scope::jumpConditions(const Formula& formula, int axis) {
  // A constant may hold derivatives, so each is evaluated anew.
  std::map<std::string, Value> names = names_;
  std::erase_if(names, [&](const auto& entry) { return constants_.contains(entry.first); });
  JumpConditions conditions(domain_.axes[axis].coordinate);
  const Temporarily known(names_, names);
  const Temporarily<std::optional<int>> along(seamAxis_, axis);
  const Temporarily recorded(typed_, &conditions);
  return located(formula.place(), [&] {
    const Value equation = build(formula.syntax().children[0]) + -build(formula.syntax().children[1]);
    std::vector<Value::Parts> levels;
    for (int k = 0; k < (equation.isVector() ? 3 : 1); ++k) {
      const std::vector<Expression> own = conditions.of(equation.isVector() ? equation.vector()[k] : equation.scalar());
      levels.resize(std::max(levels.size(), own.size()));
      for (std::size_t level = 0; level < own.size(); ++level)
        levels[level][k] = reductions_.withDerivativesInside(own[level]);
    }
    std::vector<Value> values;
    for (const Value::Parts& parts : levels)
      values.push_back(finished(equation.isVector() ? Value(parts) : Value(parts[0])));
    return values;
  });
}

Value Scope::seamCondition(const Formula& formula, int axis) {
  const Temporarily<std::optional<int>> along(seamAxis_, axis);
  const Expression& x = domain_.axes[axis].coordinate;
  return equation(formula).map([&](const Expression& f) {
    // A field that names no side has the mean of its two limits, as a step has on its edge.
    return reductions_.withDerivativesInside(rewrite(f, [&](const Expression& part) {
      return part.kind() == Expression::Kind::unknown ? std::optional(meanAcross(part, x)) : std::nullopt;
    }));
  });
}

}  // namespace lathe
