// Saves the state of a TimeLoop, and resumes from one.
#include "lathe/solve/stepping/loop_state.hpp"

#include <algorithm>

#include "lathe/runtime/log.hpp"
#include "lathe/solve/stepping/time_loop.hpp"

namespace lathe {

LoopState TimeLoop::save() {
  const View state = present();
  LoopState saved{now(),
                  stepsTaken(),
                  system_.valuesOf(state),
                  Vector(state.begin(), state.end()),
                  followsJump_,
                  error_ ? error_->peaks() : Vector(mesh_.problem().scalars.size()),
                  control_.state(),
                  {},
                  {}};
  for (int level = 0; !roughInitialLoad_ && level < past_.levels(); ++level) {
    saved.reachedBy.push_back(past_.reachedBy(level));
    saved.levels.emplace_back(past_.state(level).begin(), past_.state(level).end());
    saved.levelValues.push_back(system_.valuesOf(past_.state(level)));
  }
  saved.places = system_.placesInWhole();
  return saved;
}

// What a state's entries mean depends on the basis, and on eigenvectors that another machine may order otherwise.
bool TimeLoop::canHold(const LoopState& saved) {
  // Empirical: this share covers the round-off of a synthesis, while a state in another basis misses by far more.
  constexpr double synthesisRoundOff = 1e-12;
  if (!team::any(!saved.state.empty())) return false;
  std::vector<Vector> values = system_.valuesOf(saved.state);
  for (std::size_t i = 0; i < values.size(); ++i) {
    addScaled(-1, saved.values[i], values[i]);
    if (!(team::maxAbs(values[i]) <= synthesisRoundOff * team::maxAbs(saved.values[i]))) return false;
  }
  return true;
}

// Makes the saved states anew from their grid values. Returns false if those were not saved.
bool TimeLoop::rebuildStates(LoopState& saved) {
  if (saved.levelValues.empty()) return false;
  saved.state = system_.stateOf(saved.values, saved.time);
  saved.levels.clear();
  for (std::size_t level = 0; level < saved.levelValues.size(); ++level)
    saved.levels.push_back(system_.stateOf(saved.levelValues[level], saved.reachedBy[level].end));
  return true;
}

void TimeLoop::resume(Resumption& resumption) {
  LoopState& saved = resumption.saved;
  if (resumption.readStates) resumption.readStates(system_.placesInWhole(), saved);
  const bool holds = canHold(saved) || (resumption.sameProblem && rebuildStates(saved));
  // The solution has a kink where the problem changes, and perhaps a jump at a wall.
  followsJump_ = saved.followsJump || !holds || !resumption.sameProblem;
  taken_ = saved.steps;
  if (error_) error_->peaks() = saved.peaks;
  if (!holds || !resumption.sameProblem || !resumption.sameStepping || saved.levels.empty()) {
    logInfo("the deck has changed, so the integrator starts anew from the checkpoint's values");
    past_.startWith(saved.time, holds ? saved.state : system_.stateOf(saved.values, std::nullopt));
    control_.startAt(saved.time, courantRate());
    return;
  }
  for (std::size_t level = saved.levels.size(); level-- > 0;) {
    std::ranges::copy(saved.levels[level], past_.next().begin());
    past_.push(saved.reachedBy[level]);
  }
  control_.resume(saved.control);
  if (saved.time == past_.time(0)) return;
  std::ranges::copy(saved.state, past_.next().begin());
  cutAt_ = saved.time;
  --taken_;
}

}  // namespace lathe
