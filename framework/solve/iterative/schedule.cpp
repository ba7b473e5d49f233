#include "lathe/solve/iterative/schedule.hpp"

#include <set>

#include "lathe/solve/direct/null_mode.hpp"
#include "lathe/solve/plan/couplings.hpp"
#include "lathe/solve/plan/dependencies.hpp"

namespace lathe {
namespace {

using Numbers = std::set<std::size_t>;

// Returns, for each subsystem, the scalars that its terms on the grid hold.
Dependencies scalarsReadBy(const std::vector<std::vector<std::size_t>>& members,
                           const std::deque<ScalarEquation>& equations, const SweepTask& task) {
  Dependencies read(members.size());
  for (std::size_t part = 0; part < members.size(); ++part) {
    for (std::size_t j = 0; j < equations.size(); ++j) {
      const auto readsIt = [&](std::size_t i) { return equations[i].reads(equations[j].scalar().name, task); };
      if (std::ranges::any_of(members[part], readsIt)) read[part].insert(j);
    }
  }
  return read;
}

}  // namespace

Schedule::Schedule(const std::deque<ScalarEquation>& equations, const std::vector<std::vector<std::size_t>>& members,
                   const SweepTask& task)
    : isLinear(std::ranges::all_of(equations, [&](const ScalarEquation& one) { return one.isLinear(task); })) {
  Dependencies unmet = scalarsReadBy(members, equations, task);
  Dependencies ancestors(members.size());
  Numbers waiting;
  for (std::size_t part = 0; part < members.size(); ++part) {
    waiting.insert(part);
    for (std::size_t other = 0; other < members.size(); ++other) {
      if (std::ranges::any_of(members[other], [&](std::size_t j) { return unmet[part].contains(j); }))
        ancestors[part].insert(other);
    }
  }
  ancestors = closureOf(std::move(ancestors));
  Numbers kept;

  // A cycle is entered at a scalar that only follows from the others, so that Krylov vectors need not hold it.
  // Outside a cycle such scalars come last, and so together. A multiplier comes after what it constrains.
  const auto rank = [&](std::size_t part) {
    Numbers others = unmet[part];
    const bool readsItself =
        std::erase_if(others, [&](std::size_t j) { return std::ranges::count(members[part], j) > 0; }) > 0;
    const ScalarProblem& scalar = equations[members[part][0]].scalar();
    const bool isAlgebraic = !readsItself && members[part].size() == 1 && scalar.mass.empty() &&
                             spatialOrder(applied(scalar.stiffness, Expression::unknown(scalar.name))) == 0;
    const bool comesLater = std::ranges::any_of(
        ancestors[part], [&](std::size_t j) { return waiting.contains(j) && !ancestors[j].contains(part); });
    const auto added = std::ranges::count_if(others, [&](std::size_t j) { return !kept.contains(j); });
    return std::tuple(
        comesLater, !ancestors[part].contains(part), scalar.isAbsent, !others.empty(), isAlgebraic == others.empty(),
        added, scalar.role == Role::plain || !annihilatesConstants(scalar, equations[0].system().mesh().domain()));
  };
  while (!waiting.empty()) {
    const std::size_t next = *std::ranges::min_element(waiting, {}, rank);
    kept.insert(unmet[next].begin(), unmet[next].end());
    waiting.erase(next);
    order.push_back(next);
    for (const std::size_t i : members[next]) {
      for (Numbers& sources : unmet) sources.erase(i);
      if (kept.contains(i)) cycleLength = order.size();
    }
  }
  feedback.assign(kept.begin(), kept.end());

  const auto holdsTime = [](const Expression& f) { return contains(f, timeSymbol()); };
  for (const std::size_t part : cycle()) {
    for (const std::size_t i : members[part]) {
      isCycleLinear = isCycleLinear && equations[i].isLinear(task);
      isCycleConstant =
          isCycleConstant && isCycleLinear && std::ranges::none_of(implicitRests(equations[i].scalar()), holdsTime);
    }
  }
}

}  // namespace lathe
