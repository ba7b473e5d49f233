#pragma once

#include "lathe/solve/stepping/time_method.hpp"

namespace lathe {

/// Chooses the steps. Each change costs a factorization, so a step shrinks only when it must, and
/// grows only when much can be gained. The end of the run plays no part, so a longer run takes the same steps.
class StepControl {
 public:
  /// Holds all that changes during a run, so that a checkpoint can save it.
  struct State {
    double wanted;  ///< the step size that the error and the flow allow
    double size;    ///< the size in use: `wanted`, or less to fit between snapshots
    double origin;  ///< the time is origin + count * size, which gathers no round-off
    Index count;
    Index stepsWithRoomToGrow;  ///< the steps in a row that could have been much longer; negative after a rejection
  };

  /// Steps that vary stay below `longest`, and land on `start` plus each multiple of `every`.
  StepControl(const TimeMethod& method, double longest, double start, std::optional<double> every);

  /// Chooses the first step, at time t. `rate` is the speed of the flow over the grid spacing.
  void startAt(double t, double rate);
  void resume(const State& state);
  const State& state() const { return state_; }

  /// Returns the next step to try.
  Step propose(double now);
  /// Records a step that was taken. `growth` is the factor by which the error would let this step grow, and `rate` is
  /// speed over grid spacing at its end.
  void accept(Step step, double growth, double rate);
  /// Shortens the step after one whose error was too large.
  void reject(Step step, double growth);

 private:
  void adapt(double allowed, double rate);

  const TimeMethod& method_;
  double longest_;
  double start_;
  std::optional<double> every_;
  State state_{};
};

}  // namespace lathe
