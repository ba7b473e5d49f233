#pragma once

#include "lathe/numerics/matrix.hpp"

namespace lathe {

/// A change of basis for two square matrices K and B: left K right = I and left B right = theta.
/// theta is diagonal but for a 2 x 2 block to each complex pair. If the eigenvectors are too
/// ill-conditioned for that, it is the real Schur form.
struct PencilReduction {
  Matrix left;
  Matrix right;
  Matrix rightInverse;
  Matrix theta;
};

/// K should be the matrix with the derivatives: round-off then falls on the finest modes, not on
/// the smooth ones. Throws SingularMatrix if K is.
/// `insistOnEigenvectors` accepts them however ill-conditioned.
PencilReduction reducePencil(const Matrix& k, const Matrix& b, bool insistOnEigenvectors);

/// All c with C c = g, for a wide matrix C: c = nullSpace y + particular g.
struct ConstraintBasis {
  Matrix nullSpace;   ///< orthonormal columns
  Matrix particular;  ///< uses only the first few unknowns, which keeps it smooth
};

ConstraintBasis solveConstraints(const Matrix& c);

}  // namespace lathe
