// Implements the methods by which a Scope reads delta, the limits at a seam, and the jump conditions of an equation.
#include <algorithm>

#include "lathe/problem/read/scope.hpp"
#include "lathe/problem/read/temporarily.hpp"
#include "lathe/symbolic/formula_size.hpp"

namespace lathe {

namespace {

// Returns the delta function of an argument on a periodic axis. Its step falls back where the period ends, which a ramp
// makes up for. Another ramp stands for a zero of the argument on an end itself.
Expression periodicDelta(const Expression& argument, const DomainAxis& axis, JumpConditions& typed) {
  const auto [from, to] = axis.interval;
  const Expression& x = axis.coordinate;
  const Expression step = call("step", argument);
  const Expression slope = derivative(argument, x);
  const auto jumpsOf = [&](const Expression& f, const Expression& rise) {
    return typed.derivativeOf(f + rise * (x - from) / (to - from), true) - rise / (to - from);
  };
  const auto stepAt = [&](double point) { return substitute(step, x, point); };
  const double reach = roundOffAt(to, axis.interval);
  Expression inside = jumpsOf(step, stepAt(from + reach) - stepAt(to - reach)) / slope;
  for (const double end : {from, to}) {
    if (stepAt(end - reach) != stepAt(end + reach))
      return inside + jumpsOf(0, -1) / call("abs", substitute(slope, x, end));
  }
  return inside;
}

// What names no side has the mean of its two limits. A product is taken whole, so that a continuous flux keeps its
// value.
Expression withMeans(const Expression& f, const Expression& x) {
  return rewrite(f, [&](const Expression& part) -> std::optional<Expression> {
    if (withoutSides(part) == part) return meanAcross(part, x);
    if (part.kind() != Expression::Kind::product) return std::nullopt;
    Expression plain = 1;
    Expression limits = 1;
    for (const Expression& factor : part.operands()) {
      const bool isPlain = withoutSides(factor) == factor;
      (isPlain ? plain : limits) = isPlain ? plain * factor : limits * withMeans(factor, x);
    }
    return meanAcross(plain, x) * limits;
  });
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
  if (axis.isPeriodic()) return periodicDelta(argument, axis, *typed_);
  return typed_->derivativeOf(call("step", argument)) / derivative(argument, axis.coordinate);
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
  return equation(formula).map([&](const Expression& f) { return reductions_.withDerivativesInside(withMeans(f, x)); });
}

}  // namespace lathe
