#pragma once

#include "lathe/discrete/mesh/mesh.hpp"
#include "lathe/numerics/factorization.hpp"

namespace lathe {

/// An approximate inverse of an operator on the grid values of several scalars, which is about minus the identity on
/// all but smooth functions. On those it is inverted directly.
class CoarseInverse {
 public:
  /// It applies the operator about `budget` times.
  CoarseInverse(std::function<void(View x, Span y)> apply, const Mesh& mesh, Index scalars, Index budget);

  void solve(Span x) const;

 private:
  Vector moved(const std::array<Matrix, mostAxes>& tables, Shape from, View x) const;

  std::function<void(View, Span)> apply_;
  Shape fine_;
  Shape coarse_;
  std::array<Matrix, mostAxes> down_;
  std::array<Matrix, mostAxes> up_;
  std::unique_ptr<Factorization> factors_;
};

}  // namespace lathe
