#pragma once

#include "lathe/discrete/mesh/mesh.hpp"
#include "lathe/numerics/factorization.hpp"

namespace lathe {

/// A preconditioner for an operator on the grid values of several scalars. The operator must be about minus the
/// identity on all but smooth functions. On those it is inverted directly.
class CoarseInverse {
 public:
  /// Forms the operator on the smooth functions, which takes about `budget` applications of it.
  CoarseInverse(std::function<void(View x, Span y)> apply, const Mesh& mesh, Index scalars, Index budget);

  /// Applies the approximate inverse to x, which is [scalar, grid point], in place.
  void solve(Span x) const;

 private:
  Vector transferred(const std::array<Matrix, mostAxes>& tables, Shape from, View x) const;

  std::function<void(View, Span)> apply_;
  Shape fine_;
  Shape coarse_;
  std::array<Matrix, mostAxes> restriction_;   // by axis: [grid points, smooth functions]
  std::array<Matrix, mostAxes> prolongation_;  // by axis: [smooth functions, grid points]
  std::unique_ptr<Factorization> factors_;
};

}  // namespace lathe
