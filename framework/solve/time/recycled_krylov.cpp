// The generalized conjugate residual method (Eisenstat, Elman and Schultz 1983).
#include "lathe/solve/time/recycled_krylov.hpp"

namespace lathe {
namespace {

double normOf(View x) { return std::sqrt(team::dot(x, x)); }

bool changesInTime(const ScalarProblem& scalar) {
  const auto holdsTime = [](const Expression& f) { return contains(f, timeSymbol()); };
  ScalarProblem implicit = scalar;
  implicit.explicitRest = applied(scalar.stiffness, Expression::unknown(scalar.name));
  return std::ranges::any_of(implicit.gridTerms(), holdsTime);
}

}  // namespace

bool RecycledKrylov::serves(const SweepTask& task) const {
  const Schedule& schedule = system_.scheduleOf(task);
  return std::ranges::any_of(schedule.feedback, [&](std::size_t i) { return system_[i].scalar().isHidden(); }) &&
         std::ranges::all_of(schedule.cycle(), [&](std::size_t i) { return system_[i].isLinear(task); });
}

void RecycledKrylov::prepare(const SweepTask& task) {
  if (known_ && known_->alpha == task.alpha && known_->weights == task.weights) return;
  const Schedule& schedule = system_.scheduleOf(task);
  feedback_ = schedule.feedback;
  directions_.clear();
  known_ = task;
  for (const std::size_t i : schedule.cycle()) {
    system_[i].linearize(task);
    if (changesInTime(system_[i].scalar())) known_.reset();
  }
}

void RecycledKrylov::gather(View state, Vector& packed) const {
  packed.clear();
  for (const std::size_t i : feedback_) {
    const View own = system_.stateOf(i, state);
    packed.insert(packed.end(), own.begin(), own.end());
  }
}

void RecycledKrylov::scatter(View packed, Span state) const {
  for (const std::size_t i : feedback_) {
    const Span own = system_.stateOf(i, state);
    std::ranges::copy(packed.first(own.size()), own.begin());
    packed = packed.subspan(own.size());
  }
}

void RecycledKrylov::follow(const Direction& direction) {
  const double length = team::dot(direction.effect, residual_);
  addScaled(length, direction.change, solution_);
  addScaled(-length, direction.effect, residual_);
}

bool RecycledKrylov::addDirection(const SweepTask& task) {
  const std::size_t most = std::clamp<std::size_t>(
      static_cast<std::size_t>(2e7 / team::sum(static_cast<double>(residual_.size()))), 20, 400);
  if (directions_.size() >= most) directions_.resize(most / 2);
  Direction next{residual_, {}};
  scatter(residual_, reserved(state_, system_.stateSize()));
  system_.sweepCycle(task, std::nullopt, state_);
  gather(state_, next.effect);
  std::ranges::transform(residual_, next.effect, next.effect.begin(), std::minus());
  for (const Direction& earlier : directions_) {
    const double overlap = team::dot(earlier.effect, next.effect);
    addScaled(-overlap, earlier.effect, next.effect);
    addScaled(-overlap, earlier.change, next.change);
  }
  const double norm = normOf(next.effect);
  if (!std::isnormal(norm)) return false;
  for (Vector* part : {&next.change, &next.effect}) {
    for (double& entry : *part) entry /= norm;
  }
  follow(directions_.emplace_back(std::move(next)));
  return true;
}

bool RecycledKrylov::solve(const SweepTask& task, View load, Span state) {
  constexpr double shareOfPrediction = 1e-6;
  constexpr double roundOff = 1e-11;
  constexpr int mostIterations = 300;
  prepare(task);
  gather(state, solution_);
  system_.sweepCycle(task, load, state);
  gather(state, residual_);
  addScaled(-1, solution_, residual_);
  const double goal = std::max(shareOfPrediction * normOf(residual_), roundOff * normOf(solution_));
  for (const Direction& direction : directions_) follow(direction);
  for (int count = 0; normOf(residual_) > goal; ++count) {
    if (count == mostIterations || !addDirection(task)) {
      known_.reset();
      return false;
    }
  }
  scatter(solution_, state);
  system_.sweep(task, load, state);
  return true;
}

}  // namespace lathe
