#pragma once

#include "lathe/solve/time/evolution_system.hpp"

namespace lathe {

/// Measures the error of a step on the grid, for each scalar against its own size, so that units do not matter.
class StepError {
 public:
  StepError(EvolutionSystem& system, const Mesh& mesh, double tolerance);

  /// The largest difference of two states, as a multiple of what the tolerance allows. It overwrites `other`.
  double between(View state, Span other);
  /// The scalar in which that lay.
  std::size_t worst() const { return worst_; }
  /// The latest state measured is part of the solution.
  void accept();

  /// The largest magnitude that each scalar has had.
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
