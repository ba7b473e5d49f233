#pragma once

#include "lathe/solve/time/evolution_system.hpp"

namespace lathe {

/// Measures the error of a step on the grid, for each scalar against its own size, so that units do not matter.
class StepError {
 public:
  StepError(EvolutionSystem& system, const Mesh& mesh, double tolerance);

  /// Returns the largest difference of two states, as a multiple of what the tolerance allows. It overwrites `other`.
  double between(View state, Span other, double step);
  /// Returns the index of the scalar in which between() found the largest difference.
  std::size_t worst() const { return worst_; }
  /// Takes the latest state that was measured as part of the solution, so that it counts for the peaks.
  void accept();

  /// Returns the largest magnitude that each scalar has had.
  Vector& peaks() { return peaks_; }

 private:
  EvolutionSystem& system_;
  const std::vector<ScalarProblem>& scalars_;
  double tolerance_;
  std::vector<Vector> values_;
  Vector sizes_;
  Vector peaks_;
  std::size_t worst_ = 0;
};

}  // namespace lathe
