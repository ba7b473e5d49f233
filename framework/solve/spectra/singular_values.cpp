#include "lathe/solve/spectra/singular_values.hpp"

#define lapack_complex_double std::complex<double>  // NOLINT(readability-identifier-naming)
#include <lapack.h>

#include <utility>

#include "lathe/numerics/library_limits.hpp"
#include "lathe/solve/spectra/dominant_eigenvalues.hpp"

namespace lathe {
namespace {

// Returns a real matrix with the same singular values. That of a complex one acts on interleaved real and imaginary
// parts, and has each value twice.
NamedMatrix madeReal(const NamedMatrix& matrix) {
  if (std::ranges::all_of(matrix.entries, [](const auto& entry) { return entry.value.imag() == 0; })) return matrix;
  NamedMatrix real{"", 2 * matrix.size, {}};
  for (const auto& [i, j, value] : matrix.entries) {
    real.entries.insert(real.entries.end(), {{2 * i, 2 * j, value.real()},
                                             {2 * i, 2 * j + 1, -value.imag()},
                                             {2 * i + 1, 2 * j, value.imag()},
                                             {2 * i + 1, 2 * j + 1, value.real()}});
  }
  return real;
}

// Returns the least and the greatest singular value of a real matrix, by a dense decomposition.
Interval denseRange(const NamedMatrix& matrix) {
  // LAPACK needs a workspace of 5 entries a row. The rest lets it work in blocks.
  constexpr Index workPerRow = 80;
  const lapack_int n = narrowed(matrix.size, "LAPACK");
  const lapack_int workSize = narrowed(workPerRow * matrix.size, "LAPACK");
  Matrix a = Matrix::dense(n, n);
  for (const auto& [i, j, value] : matrix.entries) a.at(i, j) = value.real();
  requireFiniteMatrix(a.entries());
  Vector values(n);
  Vector work(workSize);
  lapack_int info = 0;
  LAPACK_dgesvd("N", "N", &n, &n, a.entries().data(), &n, values.data(), nullptr, &n, nullptr, &n, work.data(),
                &workSize, &info);
  requireLapackSuccess(info, "dgesvd", "singular values");
  return {values.back(), values.front()};
}

// Estimates the 2-norm of an operator A by power iteration. `squared` replaces x with A^T A x.
double normByPowers(Index size, const std::function<void(Vector&)>& squared) {
  // Empirical: among clustered singular values the estimate creeps, so it must change far less than the 1% promised.
  constexpr int mostSteps = 200;
  constexpr double settledChange = 1e-5;
  Vector x(size);
  std::ranges::transform(arbitraryVector(size, 0), x.begin(), [](Complex entry) { return entry.real(); });
  double growth = 0;
  for (int step = 0; step < mostSteps; ++step) {
    squared(x);
    const double earlier = std::exchange(growth, std::sqrt(dot(x, x)));
    for (double& entry : x) entry /= growth;
    if (std::abs(growth - earlier) <= settledChange * growth) break;
  }
  return std::sqrt(growth);
}

}  // namespace

std::optional<Interval> singularValueRange(const NamedMatrix& matrix) {
  // A band is narrow if factoring it, which takes about size * reach^2 operations, is affordable, and if it leaves most
  // of the matrix empty. Empirical: a wider one gains little on the dense method.
  constexpr double mostBandOperations = 2e9;
  constexpr Index leastSizePerReach = 10;
  // Empirical: up to this size the dense method is quick enough to be preferred for its accuracy.
  constexpr Index largestDenseIfNarrow = 600;
  const NamedMatrix real = madeReal(matrix);
  Index reach = 0;
  for (const auto& entry : real.entries) reach = std::max(reach, std::abs(entry.row - entry.column));
  const bool isNarrow = static_cast<double>(real.size) * std::pow(static_cast<double>(reach), 2) < mostBandOperations &&
                        leastSizePerReach * reach < real.size;
  if (real.size <= (isNarrow ? largestDenseIfNarrow : largestDenseSingularValues)) return denseRange(real);
  if (!isNarrow) return std::nullopt;

  Matrix a = Matrix::banded(real.size, real.size, reach, reach);
  for (const auto& [i, j, value] : real.entries) a.at(i, j) = value.real();
  const Matrix transposed = a.transposed();
  Vector between(real.size);
  const double greatest = normByPowers(real.size, [&](Vector& x) {
    a.multiply(x, between);
    transposed.multiply(between, x);
  });
  try {
    const std::array factors{factor(a), factor(transposed)};
    const double inverseNorm = normByPowers(real.size, [&](Vector& x) {
      for (const auto& one : factors) one->solve(x);
    });
    return Interval{1 / inverseNorm, greatest};
  } catch (const SingularMatrix&) {
    return Interval{0, greatest};
  }
}

}  // namespace lathe
