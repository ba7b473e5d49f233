// Sets aside the values at infinity that only pick the constant in a solution.
// Far out, the derivatives of a steady equation fade, and a grid hardly feels a value given there.
// If nothing else fixes the constant in the solution, the value is better used afterwards.
#include <algorithm>
#include <ranges>

#include "lathe/problem/checks/well_posed.hpp"
#include "lathe/problem/passes/passes.hpp"

namespace lathe {

void deferValuesAtInfinity(const Problem& problem, ScalarProblem& scalar) {
  const Domain& domain = problem.domain;
  if (problem.time || problem.eigenvalue || scalar.stiffness.contains({})) return;
  std::vector<ScalarProblem::ValueAtInfinity> valuesAtInfinity;
  int nonPeriodic = 0;
  for (int axis = 0; axis < domain.axisCount(); ++axis) {
    nonPeriodic += domain.axes[axis].isPeriodic() ? 0 : 1;
    if (std::ranges::any_of(scalar.conditions[axis] | std::views::drop(firstSeamSite) | std::views::join,
                            &Condition::feelsConstant))
      return;
    for (const int side : {0, 1}) {
      for (const Condition& condition : scalar.conditions[axis][side]) {
        if (condition.weights[0].isZero()) continue;
        if (domain.axes[axis].ends[side] != End::Kind::infinite) return;
        valuesAtInfinity.push_back({axis, side, condition});
      }
    }
  }
  const bool isFelt = std::ranges::any_of(valuesAtInfinity, [&](const ScalarProblem::ValueAtInfinity& given) {
    return needsValueAtInfinity(problem, scalar, given.axis, given.side);
  });
  const auto infinite =
      std::ranges::count_if(domain.axes, [](const DomainAxis& axis) { return !axis.interval.isFinite(); });
  if (valuesAtInfinity.empty() || (isFelt && infinite == 1) ||
      scalar.orderIn(domain.axes[valuesAtInfinity[0].axis].name) != 2)
    return;
  if (nonPeriodic > 1) {
    refuse(valuesAtInfinity[0].condition.place,
           "only values at infinity fix " + scalar.name +
               ", and on several axes a grid cannot feel them reliably. End an axis at a "
               "distant wall, and give the value there");
  }
  for (const ScalarProblem::ValueAtInfinity& given : valuesAtInfinity)
    scalar.conditions[given.axis][given.side].clear();
  scalar.valuesAtInfinity = std::move(valuesAtInfinity);
}

}  // namespace lathe
