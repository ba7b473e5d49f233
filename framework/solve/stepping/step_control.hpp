#pragma once

#include "lathe/solve/stepping/time_method.hpp"

namespace lathe {

/// Chooses the steps. Each change costs a factorization, so a step shrinks only when it must, and
/// grows only when much can be gained. The end of the run plays no part, so a longer run takes the same steps.
class StepControl {
 public:
  /// All that changes during a run.
  struct State {
    double wanted;  ///< what error and flow allow
    double size;    ///< that, or less, to fit between snapshots
    double origin;  ///< the time is origin + count * size, which gathers no round-off
    Index count;
    Index calm;  ///< steps in a row that could have been much longer
  };

  /// Steps that vary stay below `longest`, and land on `start` plus each multiple of `every`.
  StepControl(const TimeMethod& method, double longest, double start, std::optional<double> every);

  /// A rate is speed over grid spacing.
  void startAt(double t, double rate);
  void resume(const State& state);
  const State& state() const { return state_; }

  Step propose(double now);
  /// `room` is the factor by which the error would let this step grow, and `rate` that at its end.
  void accept(Step step, double room, double rate);
  void reject(Step step, double room);

 private:
  void adapt(double allowed, double rate);

  const TimeMethod& method_;
  double longest_;
  double start_;
  std::optional<double> every_;
  State state_{};
};

}  // namespace lathe
