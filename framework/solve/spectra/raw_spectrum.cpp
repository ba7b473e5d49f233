// Finds every eigenvalue of a pencil by LAPACK's QR or QZ method.
// LAPACK may see a matrix transposed, which leaves the eigenvalues as they are.
#include <complex>
#define lapack_complex_double std::complex<double>  // NOLINT(readability-identifier-naming)
#include <lapack.h>

#include "lathe/numerics/library_limits.hpp"
#include "lathe/solve/axis/pencil.hpp"
#include "lathe/solve/spectra/line_pencil.hpp"

namespace lathe {
namespace {

// This is the leading dimension of the eigenvectors, which are not asked for.
constexpr lapack_int one = 1;

// Returns the eigenvalues of M^-1 L, for a diagonal M.
ComplexVector standardSpectrum(const Matrix& stiffness, const Matrix& mass) {
  // LAPACK needs a workspace of 3 entries a row. The rest lets it work in blocks.
  constexpr Index workPerRow = 34;
  const lapack_int n = narrowed(stiffness.rows(), "LAPACK");
  const lapack_int workSize = narrowed(workPerRow * stiffness.rows(), "LAPACK");
  Matrix a = Matrix::dense(n, n);
  for (Index i = 0; i < n; ++i) {
    for (Index j = stiffness.firstColumn(i); j < stiffness.endColumn(i); ++j) a.at(j, i) = stiffness(i, j) / mass(i, i);
  }
  requireFiniteMatrix(a.entries());
  Vector real(n);
  Vector imaginary(n);
  Vector work(workSize);
  lapack_int info = 0;
  LAPACK_dgeev("N", "N", &n, a.entries().data(), &n, real.data(), imaginary.data(), nullptr, &one, nullptr, &one,
               work.data(), &workSize, &info);
  requireLapackSuccess(info, "dgeev");
  ComplexVector values(n);
  for (Index i = 0; i < n; ++i) values[i] = {real[i], imaginary[i]};
  return values;
}

// Returns both matrices stored by columns, with the largest entry in each row of the pair scaled to 1. QZ is accurate
// only relative to the largest entry of all.
std::array<ComplexVector, 2> equilibrated(const ComplexMatrix& stiffness, const ComplexMatrix& mass) {
  const Index n = stiffness.real.rows();
  std::array<ComplexVector, 2> pair{ComplexVector(n * n), ComplexVector(n * n)};
  for (Index i = 0; i < n; ++i) {
    double largest = 0;
    for (Index j = 0; j < n; ++j) largest = std::max({largest, std::abs(stiffness(i, j)), std::abs(mass(i, j))});
    for (Index j = 0; j < n && largest > 0; ++j) {
      pair[0][j * n + i] = stiffness(i, j) / largest;
      pair[1][j * n + i] = mass(i, j) / largest;
    }
  }
  return pair;
}

// Returns the finite eigenvalues alpha / beta of L c = lambda M c, by the QZ method.
ComplexVector generalizedSpectrum(const ComplexMatrix& stiffness, const ComplexMatrix& mass) {
  // LAPACK needs a workspace of at most 8 entries a row. The rest lets it work in blocks.
  constexpr Index workPerRow = 64;
  // A beta within a few units of round-off of the mass's largest entry is zero, so its eigenvalue is infinite.
  constexpr double negligibleBeta = 1e-15;
  if (stiffness.real.rows() == 0) return {};
  auto [a, b] = equilibrated(stiffness, mass);
  requireFiniteMatrix(partsOf(std::span(a)));
  requireFiniteMatrix(partsOf(std::span(b)));
  const lapack_int n = narrowed(stiffness.real.rows(), "LAPACK");
  const lapack_int workSize = narrowed(workPerRow * stiffness.real.rows(), "LAPACK");
  const double massSize = std::abs(std::ranges::max(b, {}, [](Complex entry) { return std::abs(entry); }));
  ComplexVector alpha(n);
  ComplexVector beta(n);
  Vector work(workSize);
  lapack_int info = 0;
  if (stiffness.isReal() && mass.isReal()) {
    // In real arithmetic, real eigenvalues stay exactly real.
    std::array<Vector, 5> parts{Vector(a.size()), Vector(b.size()), Vector(n), Vector(n), Vector(n)};
    for (std::size_t k = 0; k < a.size(); ++k) std::tie(parts[0][k], parts[1][k]) = std::pair(a[k].real(), b[k].real());
    LAPACK_dggev("N", "N", &n, parts[0].data(), &n, parts[1].data(), &n, parts[2].data(), parts[3].data(),
                 parts[4].data(), nullptr, &one, nullptr, &one, work.data(), &workSize, &info);
    requireLapackSuccess(info, "dggev");
    for (Index i = 0; i < n; ++i)
      std::tie(alpha[i], beta[i]) = std::pair(Complex(parts[2][i], parts[3][i]), parts[4][i]);
  } else {
    ComplexVector complexWork(workSize);
    LAPACK_zggev("N", "N", &n, a.data(), &n, b.data(), &n, alpha.data(), beta.data(), nullptr, &one, nullptr, &one,
                 complexWork.data(), &workSize, work.data(), &info);
    requireLapackSuccess(info, "zggev");
  }
  ComplexVector values;
  for (Index i = 0; i < n; ++i) {
    if (std::abs(beta[i]) > negligibleBeta * massSize) values.push_back(alpha[i] / beta[i]);
  }
  return values;
}

ComplexVector spectrumOf(const LinePencil& pencil) {
  // The reduced pair and its scaled copy take four doubles an entry each, and the null space and real copies three.
  constexpr int doublesPerEntry = 12;
  if (pencil.size() == 0) return {};  // LAPACK refuses a leading dimension of 0
  const auto size = static_cast<double>(pencil.size());
  requireMemory(doublesPerEntry * size * size);
  if (pencil.border.rows() > 0) {
    const Matrix basis = nullSpaceOf(pencil.border);
    const auto reduced = [&](const ComplexMatrix& matrix) {
      return ComplexMatrix{matrix.real * basis, matrix.imaginary * basis};
    };
    return generalizedSpectrum(reduced(pencil.stiffness), reduced(pencil.mass));
  }
  const Matrix& mass = pencil.mass.real;
  const bool isStandard = pencil.isReal() && mass.isDiagonal() && std::ranges::count(mass.entries(), 0.0) == 0;
  return isStandard ? standardSpectrum(pencil.stiffness.real, mass)
                    : generalizedSpectrum(pencil.stiffness, pencil.mass);
}

}  // namespace

ComplexVector rawSpectrum(const LinePencil& pencil) {
  ComplexVector values = spectrumOf(pencil);
  std::ranges::stable_sort(values, {}, [](Complex value) { return std::abs(value); });
  values.resize(std::min(std::ssize(values), pencil.finiteCount()));
  return values;
}

}  // namespace lathe
