#pragma once

#include "lathe/interfaces/time_integrator.hpp"

namespace lathe {

/// Keeps the latest states of a run in a fixed amount of memory, with room for the one being computed.
class TimeHistory final : public History {
 public:
  /// Makes room for up to `most` levels. Call startWith() before anything else.
  TimeHistory(Evolution& system, Index stateSize, int most);

  int levels() const override { return filled_; }
  double time(int level) const override { return levels_.at(level).reachedBy.end; }
  double age(int level) const override;
  View state(int level) const override { return levels_.at(level).state; }
  View forcing(int level) override;

  int capacity() const { return static_cast<int>(levels_.size()) - 1; }
  Step reachedBy(int level) const { return levels_.at(level).reachedBy; }

  /// Makes this state at time t the present, and forgets all other levels.
  void startWith(double t, View state);
  /// Returns the array in which the next state is computed.
  Span next() { return levels_.back().state; }
  /// Writes the polynomial through all levels, at the end of this step.
  void predict(Step step, Span state) const;
  /// Returns F at next(). push() keeps that F if it is given the same step.
  View forcingAfter(Step step);
  /// Makes next() the present.
  void push(Step step);
  void forgetPast() { filled_ = 1; }

 private:
  /// A level is a state, with the step that reached it and with F there once that is known.
  struct Level {
    Step reachedBy;
    Vector state;
    Vector forcing = {};
    bool hasForcing = false;
  };

  View forcingOf(Level& known);

  Evolution& system_;
  std::vector<Level> levels_;  // the present first, and the next one last
  int filled_ = 0;
};

}  // namespace lathe
