#include "lathe/solve/stepping/jumps.hpp"

#include <numeric>

#include "lathe/discrete/mesh/walls.hpp"

namespace lathe {
namespace {

std::vector<Expression> formulasOf(const Problem& problem) {
  std::vector<Expression> formulas;
  for (const ScalarProblem& scalar : problem.scalars) {
    formulas.push_back(scalar.source);
    for (const Expression& term : scalar.gridTerms()) formulas.push_back(problem.reductions.localized(term));
    for (const auto& [orders, coefficient] : scalar.stiffness) formulas.push_back(coefficient);
    for (const WallCondition& wall : wallConditionsOf(scalar, problem.domain)) {
      formulas.push_back(wall.condition->data);
      formulas.insert(formulas.end(), wall.condition->weights.begin(), wall.condition->weights.end());
    }
  }
  return formulas;
}

}  // namespace

bool isDriven(const Problem& problem) {
  return std::ranges::any_of(formulasOf(problem), [](const Expression& f) { return contains(f, timeSymbol()); });
}

Jumps::Jumps(const Problem& problem) {
  const auto isSwitch = [&](const Expression& part) {
    return part.kind() == Expression::Kind::call && (part.name() == "step" || part.name() == "sign") &&
           unknownsOf(part).empty() && std::ranges::none_of(problem.domain.axes, [&](const DomainAxis& axis) {
             return contains(part, axis.coordinate);
           });
  };
  for (const Expression& formula : formulasOf(problem)) {
    for (const Expression& part : collect(formula, isSwitch)) switches_.emplace_back(part, std::vector{timeSymbol()});
  }
}

bool Jumps::areBetween(double from, double to) const {
  return std::ranges::any_of(switches_,
                             [&](const Evaluator& value) { return value(View(&from, 1)) != value(View(&to, 1)); });
}

Step Jumps::upToFirst(double now, Step step) const {
  // The search starts a little after `now`, so that it passes a jump on which the last step landed. The share of the
  // step is empirical, and the share of |t| is a few units of round-off.
  constexpr double skippedShareOfStep = 1e-9;
  constexpr double skippedShareOfTime = 1e-15;
  double before = now + skippedShareOfStep * step.size + skippedShareOfTime * std::abs(now);
  double after = step.end;
  if (before >= after || !areBetween(before, after)) return step;
  // A double has 53 bits, so this many halvings narrow the bracket to below the round-off of the step.
  constexpr int halvings = 64;
  for (int i = 0; i < halvings; ++i) {
    const double middle = std::midpoint(before, after);
    (areBetween(before, middle) ? after : before) = middle;
  }
  return {before - now, before};
}

}  // namespace lathe
