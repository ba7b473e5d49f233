#pragma once

#include "lathe/interfaces/multistep.hpp"
#include "lathe/solve/stepping/jumps.hpp"
#include "lathe/solve/stepping/loop_state.hpp"
#include "lathe/solve/stepping/remembering_system.hpp"
#include "lathe/solve/stepping/step_error.hpp"
#include "lathe/solve/stepping/time_history.hpp"

namespace lathe {

/// Takes a problem through its time steps. It plans each step, has the integrator attempt it, and accepts it or tries a
/// shorter one.
class TimeLoop {
 public:
  /// Steps that vary land on the multiples of `every`. With a `resumption`, the initial values are not used.
  TimeLoop(const Mesh& mesh, const TimeMethod& method, Warnings& warnings, std::optional<double> every = std::nullopt,
           Resumption* resumption = nullptr);
  TimeLoop(const TimeLoop&) = delete;
  TimeLoop& operator=(const TimeLoop&) = delete;
  ~TimeLoop() = default;

  Index stepsTaken() const { return taken_ + (cutAt_ ? 1 : 0); }
  double stepSize() const { return control_.state().size; }
  bool isDone() const { return now() >= span_.to - roundOff(); }
  double now() const { return cutAt_.value_or(past_.time(0)); }
  /// Tells whether anything has moved, as far as `cfl` can tell.
  bool hasSeenFlow() const { return hasSeenFlow_; }
  /// Returns the grid values of each scalar.
  std::vector<Vector> values();
  /// Returns the names of the scalars that are given zero mean.
  std::vector<std::string> floatingScalars() const { return system_.floatingScalars(); }
  LoopState save();

  /// Takes one step. Throws a ComputationError if there is no way on, and the loop is then still at its last good
  /// state.
  void step();

 private:
  /// Times that differ by less than this share of the largest |t| count as equal. It is a few units of round-off.
  static constexpr double relativeRoundOff = 1e-15;

  /// A trial is a step that is planned but not yet accepted.
  struct Trial {
    Step step;
    bool isCut;  // whether the end of the run cuts it short
    bool crossesJump;
    bool isDamped;
  };

  void start();
  void resume(Resumption& resumption);
  bool rebuildStates(LoopState& saved);
  bool canHold(const LoopState& saved);
  View present() { return cutAt_ ? past_.next() : past_.state(0); }
  double roundOff() const { return relativeRoundOff * std::max(std::abs(span_.from), std::abs(span_.to)); }
  double courantRate();

  Trial plan();
  void attempt(const Trial& trial);
  void damp(int order, Step step, Span next);
  int dampedOrder() const;
  void estimateFromHistory(int levels, Step step);
  double allowedGrowth(const Trial& trial, StepError& error);
  bool tryWithin(StepError& error);
  void warnOfRinging(Step step);
  void accept(const Trial& trial, double growth);
  /// Tells whether a step size is at most this share of |t|, or is not a number.
  bool isBelowShareOfTime(double size, double share) const;
  std::string describeLargestScalar();
  [[noreturn]] void failToResolve(const std::string& cause);

  const Mesh& mesh_;
  const TimeMethod& method_;
  Warnings& warnings_;
  TimeIntegrator& integrator_;
  Interval span_;
  EvolutionSystem system_;
  TimeHistory past_;
  Jumps jumps_;
  StepControl control_;
  std::optional<StepError> error_;
  std::optional<RememberingSystem> remembering_;  // for the error estimate, where F may change unseen within a step
  ExtrapolatedEuler reference_;
  Vector comparison_;                       // a second result of the step, to measure its error by
  std::optional<Vector> roughInitialLoad_;  // the initial load, if no state can hold the initial values
  // A last step that is cut short stays out of the history, so that a longer run can take it in full.
  std::optional<double> cutAt_;
  bool isInitial_ = false;
  bool followsJump_ = false;
  bool hasSeenFlow_ = false;
  Index taken_ = 0;
};

}  // namespace lathe
