#pragma once

#include "lathe/solve/eigen/coarse_inverse.hpp"
#include "lathe/solve/eigen/coupled_pencil.hpp"

namespace lathe {

/// A growing subspace, in which the eigenvectors of a large pencil are sought. All of them, and all shifts, share
/// the directions that make its linear systems hard.
class RitzSpace {
 public:
  explicit RitzSpace(CoupledPencil& pencil)
      : pencil_(pencil), length_(pencil.size()), parts_(pencil.isReal() ? 2 : 4) {}

  /// The `count` nearest to the shift, or none if they do not converge. Only the `precise` of them with the largest
  /// real parts are found to full accuracy.
  std::optional<std::vector<EigenPair>> pairsNear(Complex shift, Index count, Index precise);

 private:
  /// Complex vectors as their real and imaginary parts in turn, each with an estimate of its eigenvalue.
  struct Block {
    ComplexVector values = {};
    Vector parts = {};
  };

  Index dimension() const { return std::ssize(basis_) / length_; }
  void start(Index count);
  Vector include(Vector rows);
  void addCoarseInverse(double shift);
  void project();
  Block residualsOf(const ComplexVector& values, View coordinates, Index first) const;
  std::vector<EigenPair> ritzPairs(Complex shift, Index count);
  double keepUnconverged(Block& residuals, Index precise) const;
  Vector vectorsOf(const std::vector<EigenPair>& pairs) const;

  CoupledPencil& pencil_;
  Index length_;
  int parts_;
  std::optional<CoarseInverse> coarse_;
  Vector basis_;                     // [dimension, length]: real and orthonormal
  std::array<Vector, 4> images_;     // of the basis, by CoupledPencil::Image
  std::array<Matrix, 4> projected_;  // likewise
};

}  // namespace lathe
