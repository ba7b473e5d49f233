#pragma once

#include "lathe/solve/time/recycled_krylov.hpp"

namespace lathe {

/// Solves the equations of a time step to round-off: by sweeps while they converge fast, and else by Newton's method.
/// Only its RecycledKrylov learns from one solve for the next. So a resumed run that does not use that repeats an
/// unbroken one to the last bit.
class ImplicitSolve {
 public:
  explicit ImplicitSolve(CoupledSystem& system) : system_(system), recycled_(system) {}

  /// Solves for the state, which holds a prediction on entry.
  void operator()(const SweepTask& task, View load, Span state);

 private:
  bool iterate(const SweepTask& task, View load, Span state);
  double changeOf(const SweepTask& task, View state);

  CoupledSystem& system_;
  RecycledKrylov recycled_;
  Vector prediction_;
  Vector before_;
  Vector sizes_;  // by field
};

}  // namespace lathe
