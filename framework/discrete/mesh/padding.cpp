#include "lathe/discrete/mesh/padding.hpp"

#include <algorithm>

namespace lathe {
namespace {

// Returns the degree of f as a polynomial in the fields. Any other function of them counts as a square.
double degreeOf(const Expression& f, const Reductions& reductions) {
  using Kind = Expression::Kind;
  const auto isUniform = [&](const Expression& unknown) { return reductions.isUniform(unknown); };
  if (std::ranges::all_of(unknownsOf(f), isUniform)) return 0;
  if (f.kind() == Kind::unknown) return 1;
  if (f.kind() == Kind::call) return 2;
  if (f.kind() == Kind::power) {
    const double exponent = f.operands()[1].number().value_or(-1);
    return exponent > 0 && exponent == std::round(exponent) ? exponent * degreeOf(f.operands()[0], reductions) : 2;
  }
  double degree = 0;
  for (const Expression& operand : f.operands())
    degree = f.kind() == Kind::sum ? std::max(degree, degreeOf(operand, reductions))
                                   : degree + degreeOf(operand, reductions);
  return degree;
}

}  // namespace

Dealiasing readDealiasing(const DeckNode& node, Scope& scope) {
  if (const auto flag = node.flag()) return {flag};
  const double factor = scope.finiteNumber(node);
  constexpr int largestFactor = 8;  // docs/nonlinear.md and the message below state this limit.
  if (factor < 1 || factor > largestFactor)
    node.fail("give true, false, or a factor on the points from 1 to 8, such as 3/2");
  return {std::nullopt, factor};
}

// A product of degree p needs (p + 1)/2 times the points (Orszag 1971).
double paddingFor(const Problem& problem, const Dealiasing& dealiasing) {
  double degree = 1;
  for (const ScalarProblem& scalar : problem.scalars)
    degree = std::max(
        {degree, degreeOf(scalar.explicitRest, problem.reductions), degreeOf(scalar.stiffRest, problem.reductions)});
  constexpr double mostPadding = 2.0;  // This cap, stated in docs/nonlinear.md, still dealiases cubic terms in full.
  const double needed = std::min((degree + 1) / 2, mostPadding);
  if (dealiasing.factor) return degree > 1 ? *dealiasing.factor : 1;
  return dealiasing.isOn.value_or(problem.time.has_value()) ? needed : 1;
}

}  // namespace lathe
