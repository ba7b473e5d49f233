#pragma once

#include "lathe/solve/direct/boundary_data.hpp"
#include "lathe/solve/direct/null_mode.hpp"

namespace lathe {

/// Solves L u + f = 0 for one scalar, from grid values to grid values.
class SteadySolver {
 public:
  /// Assembles and factors. Refuses an operator that is singular for any other reason than that it
  /// annihilates constants.
  SteadySolver(const Mesh& mesh, const Separation& separation);

  /// Tells whether a constant may be added to a solution. solve() then returns the one with zero mean, after taking
  /// from f as much as it must for there to be any.
  bool hasNullMode() const { return nullMode_.has_value(); }
  /// Returns the integral of what the last solve took from f, or zero if that was round-off.
  double mismatch() const { return mismatch_; }

  /// Solves for the grid values of u, given those of f. `source` and `solution` may be the same array.
  void solve(View source, Span solution);

 private:
  void refuseResonance();
  void solveForState();

  BlockOperator operator_;
  ScalarSystem& system_;
  BoundaryData boundary_;
  Vector load_;
  Vector state_;
  std::optional<NullModes> nullMode_;
  double mismatch_ = 0;
};

}  // namespace lathe
