#include "lathe/solve/iterative/schedule.hpp"

#include <algorithm>
#include <functional>
#include <tuple>
#include <utility>

#include "lathe/solve/plan/couplings.hpp"
#include "lathe/solve/plan/dependencies.hpp"
#include "lathe/symbolic/linear_form.hpp"

namespace lathe {
namespace {

using Indices = std::set<std::size_t>;
using Members = std::vector<std::vector<std::size_t>>;
using Entries = std::vector<Schedule::Entry>;

// Returns the scalars that a formula without reductions holds.
Indices scalarsIn(const Expression& f, const Entries& entries) {
  Indices held;
  for (const Expression& unknown : unknownsOf(f))
    held.insert(std::ranges::find(entries, unknown.name(),
                                  [](const Schedule::Entry& one) -> const std::string& { return one.scalar->name; }) -
                entries.begin());
  return held;
}

bool meet(const Indices& some, const auto& others) {
  return std::ranges::any_of(others, [&](std::size_t j) { return some.contains(j); });
}

// Orders the subsystems so that few scalars feed back.
class Ordering {
 public:
  Ordering(const Problem& problem, const Entries& entries, const Members& members)
      : problem_(problem), entries_(entries), members_(members), unmet_(members.size()), ancestors_(members.size()) {
    for (std::size_t part = 0; part < members.size(); ++part) {
      waiting_.insert(part);
      for (const std::size_t i : members[part]) {
        for (const Expression& term : entries[i].terms) unmet_[part].merge(scalarsIn(term, entries));
      }
      for (std::size_t other = 0; other < members.size(); ++other) {
        if (meet(unmet_[part], members[other])) ancestors_[part].insert(other);
      }
    }
    ancestors_ = closureOf(std::move(ancestors_));
  }

  bool dependsOn(std::size_t part, std::size_t other) const { return ancestors_[part].contains(other); }

  // Takes the numbers out of what a subsystem waits for, and returns those that it holds.
  Indices takeNumbers(std::size_t part) {
    Indices held;
    for (const std::size_t j : members_.back()) {
      if (unmet_[part].erase(j) > 0) held.insert(j);
    }
    return held;
  }

  // Returns the next subsystem, and adds the scalars that it reads before their turn.
  std::size_t takeNext(Indices& kept) {
    const std::size_t next =
        *std::ranges::min_element(waiting_, {}, [&](std::size_t part) { return rankOf(part, kept); });
    kept.insert(unmet_[next].begin(), unmet_[next].end());
    waiting_.erase(next);
    for (const std::size_t i : members_[next]) {
      for (Indices& sources : unmet_) sources.erase(i);
    }
    return next;
  }

 private:
  // A cycle is entered at a scalar that only follows from the others, so that Krylov vectors need not hold it.
  // Outside a cycle such scalars come last, and so together. A multiplier comes after what it constrains.
  std::tuple<bool, bool, bool, bool, bool, std::ptrdiff_t, bool> rankOf(std::size_t part, const Indices& kept) const {
    Indices others = unmet_[part];
    const bool readsItself =
        std::erase_if(others, [&](std::size_t j) { return std::ranges::count(members_[part], j) > 0; }) > 0;
    const ScalarProblem& scalar = *entries_[members_[part][0]].scalar;
    const bool isAlgebraic = !readsItself && members_[part].size() == 1 && scalar.mass.empty() &&
                             spatialOrder(applied(scalar.stiffness, Expression::unknown(scalar.name))) == 0;
    const bool comesLater = std::ranges::any_of(ancestors_[part], [&](std::size_t j) {
      return waiting_.contains(j) && (scalar.isNumber ? j != part : !ancestors_[j].contains(part));
    });
    const auto added = std::ranges::count_if(others, [&](std::size_t j) { return !kept.contains(j); });
    return {comesLater,
            !ancestors_[part].contains(part),
            scalar.isAbsent,
            !others.empty(),
            isAlgebraic == others.empty(),
            added,
            scalar.role == Role::plain || !annihilatesConstants(scalar, problem_.domain)};
  }

  const Problem& problem_;
  const Entries& entries_;
  const Members& members_;
  Dependencies unmet_;  // by subsystem: the scalars that it reads and that have not had their turn
  Dependencies ancestors_;
  Indices waiting_;
};

bool holdsTime(const Expression& f) { return contains(f, timeSymbol()); }

}  // namespace

Schedule::Schedule(const Problem& problem, std::vector<Entry> entries, const Members& members, bool iteratesNumbers) {
  std::vector<bool> areLinear;
  for (Entry& entry : entries) {
    areLinear.push_back(
        std::ranges::all_of(entry.terms, [&](const Expression& f) { return problem.reductions.isLinear(f); }));
    for (Expression& term : entry.terms) term = problem.reductions.localized(term);
  }
  isLinear = std::ranges::all_of(areLinear, std::identity());

  Ordering ordering(problem, entries, members);
  const std::size_t numbers = problem.hasNumbers() ? members.size() - 1 : members.size();
  const auto isBordered = [&](std::size_t part) {
    return part < numbers && numbers < members.size() && ordering.dependsOn(part, numbers) &&
           ordering.dependsOn(numbers, part);
  };
  Indices moved;  // the scalars that a change of the numbers moves before their equations are judged
  for (std::size_t part = 0; part < members.size(); ++part) {
    if (part != numbers && !isBordered(part)) continue;
    moved.insert(members[part].begin(), members[part].end());
    Indices held = ordering.takeNumbers(part);
    if (part != numbers) numbersRead.merge(held);
  }
  Indices kept;
  while (order.size() < members.size()) {
    if (isBordered(order.emplace_back(ordering.takeNext(kept)))) bordered.push_back(order.back());
  }

  for (const std::size_t i : moved) {
    for (const Expression& term : entries[i].terms) {
      areBordersLinear = areBordersLinear && !meet(moved, scalarsIn(split(term).nonlinear, entries));
      areBordersTimed = areBordersTimed || holdsTime(term);
    }
  }
  areBordersExact = moved.empty() || (areBordersLinear && !iteratesNumbers && !meet(moved, kept));
  if (!areBordersExact) kept.insert(members.back().begin(), members.back().end());
  feedback.assign(kept.begin(), kept.end());
  for (std::size_t k = 0; k < order.size(); ++k) {
    if (meet(kept, members[order[k]])) cycleLength = k + 1;
  }

  for (const std::size_t part : cycle()) {
    for (const std::size_t i : members[part]) {
      isCycleLinear = isCycleLinear && areLinear[i];
      const auto isTimed = [&](const Expression& rest) { return holdsTime(problem.reductions.localized(rest)); };
      isCycleConstant = isCycleConstant && isCycleLinear &&
                        std::ranges::none_of(implicitRests(*entries[i].scalar), isTimed) &&
                        std::ranges::none_of(entries[i].terms, holdsTime);
    }
  }
}

}  // namespace lathe
