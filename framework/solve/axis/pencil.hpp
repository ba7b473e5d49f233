#pragma once

#include "lathe/numerics/matrix.hpp"

namespace lathe {

/// A change of basis that reduces two square matrices K and B together: left K right = I and left B right = theta. The
/// matrix theta is diagonal but for a 2 x 2 block to each complex pair. If the eigenvectors are too ill-conditioned for
/// that, it is the real Schur form.
struct PencilReduction {
  Matrix left;
  Matrix right;
  Matrix rightInverse;
  Matrix theta;
};

/// Reduces the pencil of K and B. K should be the matrix with the derivatives: round-off then falls on the finest
/// modes, not on the smooth ones. With `insistOnEigenvectors`, the eigenvectors are accepted however ill-conditioned.
/// Throws SingularMatrix if K is singular.
PencilReduction reducePencil(const Matrix& k, const Matrix& b, bool insistOnEigenvectors);

// All solutions c of C c = g, for a wide matrix C of the shape [conditions, unknowns], are nullSpace y + particular g.

/// Returns [unknowns, unknowns - conditions], with orthonormal columns. Refuses more conditions than unknowns.
Matrix nullSpaceOf(const Matrix& c);
/// Returns [unknowns, conditions]. It uses only the first few unknowns, which keeps it smooth.
Matrix particularSolutionOf(const Matrix& c);

}  // namespace lathe
