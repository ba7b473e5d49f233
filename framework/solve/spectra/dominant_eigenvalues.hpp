#pragma once

#include <functional>

#include "lathe/solve/spectra/line_pencil.hpp"

namespace lathe {

/// y = T x.
using ComplexOperator = std::function<void(std::span<const Complex> x, std::span<Complex> y)>;

struct OperatorTraits {
  bool isReal = false;
  double accuracy = 1e-13;  ///< to which its eigenvalues are worth finding
};

/// At least the `count` eigenvalues of largest modulus, multiple ones as often as they occur: all of
/// them by the QR method if the operator is small, and otherwise by ARPACK's Arnoldi method.
std::vector<EigenPair> dominantEigenPairs(const ComplexOperator& apply, Index size, Index count, bool withVectors,
                                          OperatorTraits traits = {});

/// A vector without pattern, the same in every run.
ComplexVector arbitraryVector(Index size, unsigned seed);

}  // namespace lathe
