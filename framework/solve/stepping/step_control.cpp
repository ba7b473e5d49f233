#include "lathe/solve/stepping/step_control.hpp"

#include <algorithm>
#include <cmath>

namespace lathe {
namespace {

// Empirical: a new step is this share of the longest allowed. Nearer to 1, more steps are rejected.
constexpr double safetyFactor = 0.8;
// Empirical: growth by a smaller factor does not pay for the new factorization.
constexpr double leastGrowth = 1.3;
// Empirical: growth waits this many more steps, or a step at the limit of stability would change all the time.
constexpr Index waitAfterRejection = 6;

}  // namespace

StepControl::StepControl(const TimeMethod& method, double longest, double start, std::optional<double> every)
    : method_(method), longest_(longest), start_(start), every_(method.varies() ? every : std::nullopt) {}

void StepControl::startAt(double t, double rate) {
  double size = std::min(method_.step, longest_);
  if (method_.cfl && rate > 0) size = std::min(size, safetyFactor * *method_.cfl / rate);
  state_ = {size, size, t, 0, 0};
}

void StepControl::resume(const State& state) {
  state_ = state;
  state_.wanted = std::min(state_.wanted, longest_);
}

Step StepControl::propose(double now) {
  const auto changeTo = [&](double size) { state_ = {state_.wanted, size, now, 0, state_.stepsWithRoomToGrow}; };
  if (every_) {
    // Empirical: these shares of an interval and of a step lie far above round-off, and are too small to matter. They
    // keep a snapshot that was just reached from being the next stop, and a whole count from being rounded up.
    constexpr double snapshotSlack = 1e-7;
    constexpr double stepCountSlack = 1e-6;
    // Empirical: some twenty units of round-off in t are no reason for a new size, and so for a new factorization.
    constexpr double relativeRoundOff = 4e-15;
    const double stop = start_ + *every_ * (std::floor((now - start_) / *every_ + snapshotSlack) + 1);
    const double steps = std::max(1.0, std::ceil((stop - now) / state_.wanted - stepCountSlack));
    const double roundOff = relativeRoundOff * std::max(std::abs(start_), std::abs(stop));
    if (std::abs(steps * state_.size - (stop - now)) > roundOff) changeTo((stop - now) / steps);
    if (steps == 1) return {state_.size, stop};
  } else if (state_.size != state_.wanted) {
    changeTo(state_.wanted);
  }
  return {state_.size, state_.origin + static_cast<double>(state_.count + 1) * state_.size};
}

void StepControl::accept(Step step, double growth, double rate) {
  ++state_.count;
  if (!method_.varies()) return;
  if (step.end != state_.origin + static_cast<double>(state_.count) * state_.size) {
    state_.origin = step.end;
    state_.count = 0;
  }
  adapt(growth * step.size, rate);
}

void StepControl::adapt(double allowed, double rate) {
  const double byFlow = method_.cfl && rate > 0 ? *method_.cfl / rate : INFINITY;
  // A multistep method stays stable if it forgets one change before the next, and none is large.
  const int levels = method_.integrator.plugin->levels();
  // Empirical: larger jumps in size outrun the error estimate, and smaller ones cost more factorizations.
  constexpr int mostMultistepGrowth = 2;
  constexpr int mostOneStepGrowth = 4;
  const double best = std::min({safetyFactor * allowed, safetyFactor * byFlow,
                                (levels > 1 ? mostMultistepGrowth : mostOneStepGrowth) * state_.size});
  if (state_.wanted > byFlow) {
    state_.wanted = safetyFactor * byFlow;
    state_.stepsWithRoomToGrow = 0;
  } else if (best < leastGrowth * state_.wanted) {
    state_.stepsWithRoomToGrow = std::min<Index>(state_.stepsWithRoomToGrow + 1, 0);
  } else if (++state_.stepsWithRoomToGrow > levels) {
    state_.wanted = std::min(best, longest_);
    state_.stepsWithRoomToGrow = 0;
  }
}

void StepControl::reject(Step step, double growth) {
  // Empirical: a huge error says little about the right size, so one rejection shrinks a step only to this share.
  constexpr double smallestRetryShare = 0.1;
  state_.wanted = step.size * std::max(smallestRetryShare, safetyFactor * growth);
  state_.stepsWithRoomToGrow = -waitAfterRejection;
}

}  // namespace lathe
