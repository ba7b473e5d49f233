#pragma once

#include <complex>

#include "lathe/numerics/factorization.hpp"

namespace lathe {

using Complex = std::complex<double>;
using ComplexVector = std::vector<Complex>;

/// Real and imaginary parts in turn, as std::complex stores them.
inline Span partsOf(std::span<Complex> x) { return {reinterpret_cast<double*>(x.data()), 2 * x.size()}; }
inline View partsOf(std::span<const Complex> x) { return {reinterpret_cast<const double*>(x.data()), 2 * x.size()}; }

struct ComplexMatrix {
  Matrix real;
  Matrix imaginary;

  Complex operator()(Index i, Index j) const { return {real(i, j), imaginary(i, j)}; }
  bool isReal() const { return maxAbs(imaginary.entries()) == 0; }
};

struct EigenPair {
  Complex value;
  ComplexVector vector;  ///< empty unless asked for
};

/// The eigenproblem L c = lambda M c, under the rows `border` c = 0.
struct LinePencil {
  ComplexMatrix stiffness;
  ComplexMatrix mass;
  Matrix border;

  Index size() const { return stiffness.real.columns(); }
  bool isReal() const { return stiffness.isReal() && mass.isReal(); }
};

/// Every finite eigenvalue. The border rows are eliminated first, so none of theirs can pose as a huge one.
ComplexVector rawSpectrum(const LinePencil& pencil);

/// At least the `count` finite eigenvalues nearest to the shift, if there are so many, by shift and
/// invert. `scale` is the size of the lowest eigenvalues, roughly.
std::vector<EigenPair> eigenPairsNear(const LinePencil& pencil, Complex shift, Index count, double scale,
                                      bool withVectors);

}  // namespace lathe
