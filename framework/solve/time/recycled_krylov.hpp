#pragma once

#include "lathe/solve/iterative/coupled_system.hpp"

namespace lathe {

/// Solves a step whose implicit equations are linear, and feed back through a helper of a model. Such a helper moves
/// within few dimensions. So the directions of the Krylov iteration are kept, and most solves need no new one.
class RecycledKrylov {
 public:
  explicit RecycledKrylov(CoupledSystem& system) : system_(system) {}

  /// Returns whether the task's equations are linear and feed back through a helper, as solve() needs.
  bool serves(const SweepTask& task) const;
  /// Solves for the state, which holds a prediction on entry. Returns whether the iteration converged.
  bool solve(const SweepTask& task, View load, Span state);

 private:
  /// A change of the scalars that feed back, and what it does to the residual.
  struct Direction {
    Vector change;
    Vector effect;  // The effects of all directions are orthonormal.
  };

  void prepare(const SweepTask& task);
  void gather(View state, Vector& packed) const;
  void scatter(View packed, Span state) const;
  void follow(const Direction& direction);
  bool addDirection(const SweepTask& task);

  CoupledSystem& system_;
  std::optional<SweepTask> known_;  // the task to which the directions belong
  std::vector<std::size_t> feedback_;
  std::vector<Direction> directions_;
  Vector solution_;
  Vector residual_;
  Vector state_;
};

}  // namespace lathe
