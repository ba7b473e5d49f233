#include "lathe/solve/iterative/schedule.hpp"

#include <set>

#include "lathe/solve/iterative/dependencies.hpp"

namespace lathe {

Schedule::Schedule(const std::deque<ScalarEquation>& equations, const SweepTask& task)
    : isLinear(std::ranges::all_of(equations, [&](const ScalarEquation& one) { return one.isLinear(task); })) {
  using Scalars = std::set<std::size_t>;
  Scalars waiting;
  Dependencies unmet(equations.size());
  for (std::size_t i = 0; i < equations.size(); ++i) {
    waiting.insert(i);
    for (std::size_t j = 0; j < equations.size(); ++j) {
      if (equations[i].reads(equations[j].scalar().name, task)) unmet[i].insert(j);
    }
  }
  const Dependencies ancestors = closureOf(unmet);
  Scalars kept;
  // A cycle is entered at a scalar that only follows from the others, so that Krylov vectors need not hold it.
  // Outside a cycle such scalars come last, and so together.
  const auto rank = [&](std::size_t i) {
    Scalars others = unmet[i];
    const bool readsItself = others.erase(i) > 0;
    const ScalarProblem& scalar = equations[i].scalar();
    const bool isAlgebraic = !readsItself && scalar.mass.empty() &&
                             spatialOrder(applied(scalar.stiffness, Expression::unknown(scalar.name))) == 0;
    const bool comesLater = std::ranges::any_of(
        ancestors[i], [&](std::size_t j) { return waiting.contains(j) && !ancestors[j].contains(i); });
    const bool isInCycle = ancestors[i].contains(i);
    const auto added = std::ranges::count_if(others, [&](std::size_t j) { return !kept.contains(j); });
    return std::tuple(comesLater, !isInCycle, !others.empty(), isAlgebraic == others.empty(), added,
                      !equations[i].floats());
  };
  while (!waiting.empty()) {
    const std::size_t next = *std::ranges::min_element(waiting, {}, rank);
    kept.insert(unmet[next].begin(), unmet[next].end());
    waiting.erase(next);
    for (Scalars& sources : unmet) sources.erase(next);
    order.push_back(next);
    if (kept.contains(next)) cycleLength = order.size();
  }
  feedback.assign(kept.begin(), kept.end());
}

}  // namespace lathe
