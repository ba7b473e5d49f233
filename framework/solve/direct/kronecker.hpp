#pragma once

#include "lathe/numerics/factorization.hpp"

namespace lathe {

/// A term of an operator: a weight times the Kronecker product of one matrix for each axis.
struct KroneckerTerm {
  double weight;
  std::vector<std::shared_ptr<const Matrix>> factors;
};

/// Factors a sum of Kronecker terms. Along `lineAxis` the matrices may have any structure, and stand
/// under the rows of `border`. Along the others they must be upper triangular but for 2 x 2 blocks;
/// the solve is then that of Bartels and Stewart (1972), and plain division where all are diagonal.
std::unique_ptr<Factorization> factorKronecker(std::vector<KroneckerTerm> terms, int lineAxis, const Matrix& border);

/// Returns the Kronecker product of `a` with a small square matrix `b`. It is banded if `a` is.
Matrix interleaved(const Matrix& a, const Matrix& b);

}  // namespace lathe
