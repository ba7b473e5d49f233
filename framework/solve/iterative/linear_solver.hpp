#pragma once

#include "lathe/solve/iterative/kept_directions.hpp"
#include "lathe/solve/iterative/scales.hpp"

namespace lathe {

/// Extends a linear system by one unknown m and one equation. The right side gains m `column`, and the equation is
/// row . x + corner m = right. The product is that of Scales::norm(), over the scalars that feed back.
struct Bordering {
  View column;
  View row;
  double corner;
  double right;
  double unknown = 0;  ///< m, after the solve
};

/// Solves the linearized equations of a CoupledSystem, (1 - K) x = g, for the scalars that feed back. A sweep is the
/// preconditioner.
///
/// It iterates by GMRES until that has cost as much as forming and factoring the matrix would, and then does that. So
/// no solve takes much more than twice the time of the better way, and none depends on a guess of how the iteration
/// will go. The factors serve later solves, exactly if the matrix stays the same and otherwise as a preconditioner.
/// A matrix that is the same all along the periodic axes is factored wave by wave, which costs far less.
class LinearSolver {
 public:
  explicit LinearSolver(CoupledSystem& system) : system_(system) {}

  /// Solves at the last linearization, to a residual of `tolerance` times the first. Returns whether it got there.
  bool solve(const SweepTask& task, const Scales& scales, View g, double tolerance, Span x,
             Bordering* border = nullptr);
  /// Solves the equations of a step whose cycle is linear. The state holds a prediction on entry. Returns whether the
  /// iteration converged.
  bool solveStep(const SweepTask& task, View load, Span state);

 private:
  using Map = std::function<void(View x, Span y)>;

  void begin(const SweepTask& task, const Scales* scales, bool isBordered);
  void pack(View state, Span packed) const;
  void unpack(View packed, Span state) const;
  void applyPacked(View x, Span y);
  bool solvePacked(const Map& apply, View right, double goal, Span x);
  bool iterate(const Map& apply, double goal, Index most, Span x, Span residual);
  double rowLength() const;
  double factoringCost() const;
  double costOfFactors() const;
  bool factorMatrix(const Map& apply, Index size);
  void solveByFactors(Span x) const;

  CoupledSystem& system_;
  std::optional<SweepTask> task_;  // of the latest solve
  Vector weights_;                 // the factor on each entry of the feedback scalars in a packed vector
  std::optional<Scales> scales_;   // of a step
  Vector state_;
  Vector swept_;

  std::unique_ptr<Factorization> factors_;
  Vector factoredWeights_;
  bool areFactorsExact_ = false;
  bool mayBeCirculant_ = false;  // whether the matrix may be the same all along the periodic axes
  double spent_ = 0;             // the iterations that factors would have saved since the matrix last changed
  bool keepsDirections_ = false;
  KeptDirections directions_;
  Index length_ = 0;  // of the last cycle of GMRES
};

}  // namespace lathe
