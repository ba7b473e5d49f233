#include "lathe/solve/stepping/time_history.hpp"

#include <algorithm>
#include <utility>

#include "lathe/interfaces/multistep.hpp"
#include "lathe/numerics/passes.hpp"

namespace lathe {

TimeHistory::TimeHistory(Evolution& system, Index stateSize, int most)
    : system_(system), levels_(most + 1, {{0, 0}, Vector(stateSize), Vector(system.loadSize())}) {}

double TimeHistory::age(int level) const {
  double sum = 0;
  for (int later = 0; later < level; ++later) sum += levels_[later].reachedBy.size;
  return sum;
}

View TimeHistory::forcing(int level) { return forcingOf(levels_.at(level)); }

View TimeHistory::forcingAfter(Step step) {
  levels_.back().reachedBy = step;
  levels_.back().hasForcing = false;
  return forcingOf(levels_.back());
}

View TimeHistory::forcingOf(Level& known) {
  if (!known.hasForcing) {
    zeroed(known.forcing);
    system_.addForcing(1, known.reachedBy.end, known.state, known.forcing);
    known.hasForcing = true;
  }
  return known.forcing;
}

void TimeHistory::startWith(double t, View state) {
  std::ranges::copy(state, next().begin());
  push({0, t});
  forgetPast();
}

void TimeHistory::predict(Step step, Span state) const {
  combineStates(*this, extrapolation(*this, filled_, step.size), state);
}

void TimeHistory::push(Step step) {
  if (std::exchange(levels_.back().reachedBy, step).end != step.end) levels_.back().hasForcing = false;
  std::rotate(levels_.begin(), levels_.end() - 1, levels_.end());
  levels_.back().hasForcing = false;
  filled_ = std::min(filled_ + 1, capacity());
}

}  // namespace lathe
