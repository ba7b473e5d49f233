#pragma once

#include "lathe/solve/eigen/coarse_inverse.hpp"
#include "lathe/solve/eigen/coupled_pencil.hpp"

namespace lathe {

/// Finds a few eigenpairs of a large pencil in a growing subspace. All eigenvectors and all shifts use one subspace,
/// and so share the directions that make the pencil's linear systems hard.
class RitzSpace {
 public:
  explicit RitzSpace(CoupledPencil& pencil)
      : pencil_(pencil), length_(pencil.size()), parts_(pencil.isReal() ? 2 : 4) {}

  /// Returns the `count` eigenpairs nearest to the shift, or none if they do not converge. Only the `precise` of them
  /// with the largest real parts are found to full accuracy.
  std::optional<std::vector<EigenPair>> pairsNear(Complex shift, Index count, Index precise);

 private:
  /// A block of complex vectors, each with an estimate of its eigenvalue.
  struct Block {
    ComplexVector values = {};
    Vector parts = {};  // [vector, real or imaginary part, length]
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
  int parts_;  // the number of the pencil's matrix parts that are in use
  std::optional<CoarseInverse> coarse_;
  Vector basis_;                     // [dimension, length]: real and orthonormal
  std::array<Vector, 4> images_;     // [matrix part][dimension, length]: that part times each row of the basis
  std::array<Matrix, 4> projected_;  // [matrix part][dimension, dimension]: that part within the subspace
};

}  // namespace lathe
