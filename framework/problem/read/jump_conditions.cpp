#include "lathe/problem/read/jump_conditions.hpp"

#include <algorithm>

#include "lathe/numerics/error.hpp"
#include "lathe/symbolic/linear_form.hpp"
#include "lathe/symbolic/one_sided.hpp"
#include "lathe/symbolic/switches.hpp"

namespace lathe {

Expression JumpConditions::derivativeOf(const Expression& f, bool isWhole) {
  const auto isPlain = [&](const Expression& part) {
    return part.kind() == Expression::Kind::unknown
               ? !operands_.contains(part.name())
               : !part.hasUnknowns() && (!contains(part, x_) || switchesOf(part).empty());
  };
  if (!isWhole && isPlain(f)) return derivative(f, x_);
  // A smooth term has no jump, not even where a period ends. So u + x may stand for a mean gradient.
  for (const Expression& term :
       f.kind() == Expression::Kind::sum && !isWhole ? f.operands() : std::vector<Expression>()) {
    if (!term.hasUnknowns() && contains(term, x_) && isPlain(term))
      return derivative(term, x_) + derivativeOf(f - term);
  }
  const std::string name = "$d" + std::to_string(f.hash());
  operands_.emplace(name, f);
  return Expression::unknown(name);
}

std::optional<Expression> JumpConditions::operandOf(const Expression& unknown) const {
  Expression::Orders orders = unknown.orders();
  if (const auto typed = operands_.find(unknown.name()); typed != operands_.end())
    return differentiated(typed->second, orders);
  if (orderIn(orders, x_.name()) == 0) return std::nullopt;
  --orders[x_.name()];
  return Expression::unknown(unknown.name(), orders);
}

Expression JumpConditions::writtenOut(const Expression& f) const {
  return withoutImpulses(rewrite(f,
                                 [&](const Expression& part) -> std::optional<Expression> {
                                   if (!part.hasUnknowns()) return part;
                                   if (part.kind() != Expression::Kind::unknown || !operands_.contains(part.name()))
                                     return std::nullopt;
                                   return derivative(writtenOut(operandOf(part).value_or(0)), x_);
                                 }),
                         x_);
}

// The strength of a level k is the integral of (x - a)^k / k! times the equation across the seam. Integration by parts
// turns that of c D(g) into the jump of g, and the strengths of c' g and c g.
void JumpConditions::addStrengths(const Expression& weight, const Expression& f, std::size_t level,
                                  std::vector<Expression>& sums) const {
  if (weight.isZero()) return;
  for (const Expression& unknown : unknownsOf(f)) {
    const std::optional<Expression> operand = operandOf(unknown);
    if (!operand) continue;
    const Expression factor = weight * writtenOut(derivative(f, unknown));
    sums.resize(std::max(sums.size(), level + 1));
    sums[level] = sums[level] + meanAcross(factor, x_) * jumpOf(writtenOut(*operand), x_);
    const auto isDerivative = [&](const Expression& inner) { return operandOf(inner).has_value(); };
    if (std::ranges::none_of(unknownsOf(*operand), isDerivative)) continue;
    addStrengths(-withoutImpulses(derivative(factor, x_), x_), *operand, level, sums);
    addStrengths(-factor, *operand, level + 1, sums);
  }
}

void JumpConditions::requireDefinedProducts(const Expression& equation) const {
  const Expression whole = writtenOut(equation);
  const auto isImpulse = [&](const Expression& unknown) {
    const auto typed = operands_.find(unknown.name());
    if (typed == operands_.end() || typed->second.hasUnknowns()) return false;
    return calls(derivative(typed->second, x_), impulseFunction);
  };
  for (const Expression& impulse : unknownsOf(equation)) {
    for (const Expression& factor :
         isImpulse(impulse) ? unknownsOf(derivative(equation, impulse)) : std::vector<Expression>()) {
      const int order = orderIn(whole, factor.name(), x_.name());
      if (!isImpulse(factor) && (order == 0 || orderIn(factor.orders(), x_.name()) + 1 < order)) continue;
      throw InputError("it multiplies a delta function, or the derivative of a jump, by " +
                       (isImpulse(factor) ? "another" : toString(factor) + ", which jumps there") +
                       ". That has no one value. Put the flux under the derivative, as in d" + x_.name() + "(k*d" +
                       x_.name() + "(u)), or give the conditions under interfaces");
    }
  }
}

std::vector<Expression> JumpConditions::of(const Expression& equation) const {
  if (!operands_.empty()) requireDefinedProducts(equation);
  std::vector<Expression> sums;
  addStrengths(1, equation, 0, sums);
  return sums;
}

}  // namespace lathe
