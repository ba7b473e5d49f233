#pragma once

#include <complex>

#include "lathe/numerics/factorization.hpp"

namespace lathe {

using Complex = std::complex<double>;
using ComplexVector = std::vector<Complex>;

/// Views complex numbers as their real and imaginary parts in turn, as std::complex stores them.
inline Span partsOf(std::span<Complex> x) { return {reinterpret_cast<double*>(x.data()), 2 * x.size()}; }
inline View partsOf(std::span<const Complex> x) { return {reinterpret_cast<const double*>(x.data()), 2 * x.size()}; }

/// A complex matrix, held as two real ones of the same shape.
struct ComplexMatrix {
  Matrix real;
  Matrix imaginary;

  Complex operator()(Index i, Index j) const { return {real(i, j), imaginary(i, j)}; }
  bool isReal() const { return maxAbs(imaginary.entries()) == 0; }
};

/// An eigenvalue and its eigenvector.
struct EigenPair {
  Complex value;
  ComplexVector vector;  ///< may be empty unless eigenvectors were asked for
};

/// The eigenproblem L c = lambda M c, under the constraints `border` c = 0. The border is [constraints, size], and the
/// stiffness L and the mass M are [size - constraints, size].
struct LinePencil {
  ComplexMatrix stiffness;
  ComplexMatrix mass;
  Matrix border;

  Index size() const { return stiffness.real.columns(); }
  bool isReal() const { return stiffness.isReal() && mass.isReal(); }
  /// Tells, for each unknown, whether the mass acts on it.
  std::vector<bool> massiveUnknowns() const;
  /// Returns a bound on the number of finite eigenvalues, from where the entries lie. Round-off makes the infinite ones
  /// of constraints merely huge, so only this can tell them apart.
  Index finiteCount() const;
};

/// Returns every finite eigenvalue. The border rows are eliminated first, so that none of their infinite eigenvalues
/// can pose as a huge one.
ComplexVector rawSpectrum(const LinePencil& pencil);

/// Returns at least the `count` finite eigenvalues nearest to the shift, if there are so many, by shift and invert.
/// `scale` is the rough size of the lowest eigenvalues.
std::vector<EigenPair> eigenPairsNear(const LinePencil& pencil, Complex shift, Index count, double scale,
                                      bool withVectors);

}  // namespace lathe
