#pragma once

#include <functional>

#include "lathe/solve/spectra/line_pencil.hpp"

namespace lathe {

/// A linear operator T, as a function that sets y = T x.
using ComplexOperator = std::function<void(std::span<const Complex> x, std::span<Complex> y)>;

/// What the search for an operator's eigenvalues may assume about it.
struct OperatorTraits {
  /// Empirical: this is a few hundred units of round-off, and a tighter goal costs restarts for little gain.
  static constexpr double defaultAccuracy = 1e-13;

  bool isReal = false;
  double accuracy = defaultAccuracy;  ///< the relative accuracy to which its eigenvalues are worth finding
};

/// Returns at least the `count` eigenvalues of largest modulus, multiple ones as often as they occur. A small operator
/// gets all of them by the QR method, and a large one goes to ARPACK's Arnoldi method.
std::vector<EigenPair> dominantEigenPairs(const ComplexOperator& apply, Index size, Index count, bool withVectors,
                                          OperatorTraits traits = {});

/// Returns a vector without pattern, which is the same in every run.
ComplexVector arbitraryVector(Index size, unsigned seed);

}  // namespace lathe
