#include "lathe/solve/stepping/step_control.hpp"

#include <algorithm>
#include <cmath>

namespace lathe {
namespace {

constexpr double margin = 0.8;  // a new step is this share of the longest allowed
constexpr double leastGrowth = 1.3;
constexpr Index waitAfterRejection = 6;  // or a step at the limit of stability would change all the time

}  // namespace

StepControl::StepControl(const TimeMethod& method, double longest, double start, std::optional<double> every)
    : method_(method), longest_(longest), start_(start), every_(method.varies() ? every : std::nullopt) {}

void StepControl::startAt(double t, double rate) {
  double size = std::min(method_.step, longest_);
  if (method_.cfl && rate > 0) size = std::min(size, margin * *method_.cfl / rate);
  state_ = {size, size, t, 0, 0};
}

void StepControl::resume(const State& state) {
  state_ = state;
  state_.wanted = std::min(state_.wanted, longest_);
}

Step StepControl::propose(double now) {
  const auto changeTo = [&](double size) { state_ = {state_.wanted, size, now, 0, state_.calm}; };
  if (every_) {
    const double stop = start_ + *every_ * (std::floor((now - start_) / *every_ + 1e-7) + 1);
    const double steps = std::max(1.0, std::ceil((stop - now) / state_.wanted - 1e-6));
    const double roundOff = 4e-15 * std::max(std::abs(start_), std::abs(stop));
    if (std::abs(steps * state_.size - (stop - now)) > roundOff) changeTo((stop - now) / steps);
    if (steps == 1) return {state_.size, stop};
  } else if (state_.size != state_.wanted) {
    changeTo(state_.wanted);
  }
  return {state_.size, state_.origin + static_cast<double>(state_.count + 1) * state_.size};
}

void StepControl::accept(Step step, double room, double rate) {
  ++state_.count;
  if (!method_.varies()) return;
  if (step.end != state_.origin + static_cast<double>(state_.count) * state_.size) {
    state_.origin = step.end;
    state_.count = 0;
  }
  adapt(room * step.size, rate);
}

void StepControl::adapt(double allowed, double rate) {
  const double byFlow = method_.cfl && rate > 0 ? *method_.cfl / rate : INFINITY;
  // A multistep method stays stable if it forgets one change before the next, and none is large.
  const int levels = method_.integrator.plugin->levels();
  const double best = std::min({margin * allowed, margin * byFlow, (levels > 1 ? 2 : 4) * state_.size});
  if (state_.wanted > byFlow) {
    state_.wanted = margin * byFlow;
    state_.calm = 0;
  } else if (best < leastGrowth * state_.wanted) {
    state_.calm = std::min<Index>(state_.calm + 1, 0);
  } else if (++state_.calm > levels) {
    state_.wanted = std::min(best, longest_);
    state_.calm = 0;
  }
}

void StepControl::reject(Step step, double room) {
  state_.wanted = step.size * std::max(0.1, margin * room);
  state_.calm = -waitAfterRejection;
}

}  // namespace lathe
