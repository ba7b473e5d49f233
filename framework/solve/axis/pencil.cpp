// LAPACK stores by columns, so each call here sees the transpose of its Matrix.
#include "lathe/solve/axis/pencil.hpp"

#include <lapack.h>

#include <cmath>
#include <optional>

#include "lathe/numerics/factorization.hpp"
#include "lathe/numerics/library_limits.hpp"

namespace lathe {
namespace {

// Round-off grows with the condition number of the eigenvectors, so this limit gives up about four digits. The Schur
// form loses none that way, but is slower. The balance is empirical.
constexpr double worstCondition = 1e4;

// LAPACK's blocked routines want a workspace of n times their block size, for which this is a generous guess.
constexpr int lapackBlockSize = 64;

lapack_int sizeOf(Index n) { return narrowed(n, "LAPACK"); }

Matrix scaled(double scale, Matrix a) {
  for (double& entry : a.entries()) entry *= scale;
  return a;
}

// Reduces a symmetric pencil. Returns none unless K is positive or negative definite.
std::optional<PencilReduction> definitePencil(const Matrix& k, const Matrix& b) {
  const double sign = k(0, 0) < 0 ? -1 : 1;
  Matrix vectors = b.toDense();
  Matrix cholesky = scaled(sign, k.toDense());
  const lapack_int n = sizeOf(k.rows());
  const lapack_int problemType = 1;
  // These are the workspace sizes that LAPACK documents for dsygvd with eigenvectors.
  const lapack_int workSize = sizeOf(1 + 6 * k.rows() + 2 * k.rows() * k.rows());
  const lapack_int indexSize = 3 + 5 * n;
  Vector values(n);
  Vector work(workSize);
  std::vector<lapack_int> indices(indexSize);
  lapack_int info = 0;
  LAPACK_dsygvd(&problemType, "V", "L", &n, vectors.entries().data(), &n, cholesky.entries().data(), &n, values.data(),
                work.data(), &workSize, indices.data(), &indexSize, &info);
  if (info > 0) return std::nullopt;  // not definite, or not converged
  requireLapackSuccess(info, "dsygvd");
  PencilReduction pencil{scaled(sign, vectors), vectors.transposed(), {}, scaled(sign, Matrix::diagonal(values))};
  pencil.rightInverse = pencil.left * k;
  return pencil;
}

// Returns the largest condition number of an eigenvalue. Unlike that of the matrix of eigenvectors, it does not grow
// with their number.
double conditionOf(const Matrix& vectorsByRows, const Matrix& inverse) {
  double worst = 0;
  for (Index i = 0; i < inverse.rows(); ++i) {
    const double squared = dot(vectorsByRows.row(i), vectorsByRows.row(i)) * dot(inverse.row(i), inverse.row(i));
    worst = std::isfinite(squared) ? std::max(worst, std::sqrt(squared)) : INFINITY;
  }
  return worst;
}

struct SchurForm {
  Matrix vectors;   // the Schur vectors, one in each row
  Matrix triangle;  // the quasi-triangular factor, transposed
  Vector real;
  Vector imaginary;
};

SchurForm schurForm(const Matrix& a) {
  requireFiniteMatrix(a.entries());
  const lapack_int n = sizeOf(a.rows());
  const lapack_int workSize = sizeOf(lapackBlockSize * a.rows());
  SchurForm form{Matrix::dense(n, n), a.toDense().transposed(), Vector(n), Vector(n)};
  Vector work(workSize);
  lapack_int selected = 0;
  lapack_int info = 0;
  LAPACK_dgees("V", "N", nullptr, &n, form.triangle.entries().data(), &n, &selected, form.real.data(),
               form.imaginary.data(), form.vectors.entries().data(), &n, work.data(), &workSize, nullptr, &info);
  requireLapackSuccess(info, "dgees", "eigenvalues of the operator along one axis");
  return form;
}

// Returns one eigenvector in each row. A complex pair gives its real and its imaginary part.
Matrix eigenvectors(const SchurForm& form) {
  Matrix vectors = form.vectors;
  const lapack_int n = sizeOf(vectors.rows());
  Vector work(3 * vectors.rows());  // the size that LAPACK documents for dtrevc
  lapack_int found = 0;
  lapack_int info = 0;
  LAPACK_dtrevc("R", "B", nullptr, &n, form.triangle.entries().data(), &n, nullptr, &n, vectors.entries().data(), &n,
                &n, &found, work.data(), &info);
  requireLapackSuccess(info, "dtrevc");
  return vectors;
}

Matrix blockDiagonal(const SchurForm& form) {
  const Index n = std::ssize(form.real);
  Matrix theta = Matrix::banded(n, n, 1, 1);
  for (Index i = 0; i < n; ++i) {
    theta.at(i, i) = form.real[i];
    if (form.imaginary[i] != 0) theta.at(i, form.imaginary[i] > 0 ? i + 1 : i - 1) = form.imaginary[i];
  }
  return theta.compressed();
}

Matrix quasiTriangular(const SchurForm& form) {
  const Index n = std::ssize(form.real);
  Matrix theta = Matrix::banded(n, n, 1, n);
  for (Index i = 0; i < n; ++i) {
    for (Index j = theta.firstColumn(i); j < n; ++j) theta.at(i, j) = form.triangle(j, i);
  }
  return theta;
}

}  // namespace

PencilReduction reducePencil(const Matrix& k, const Matrix& b, bool insistOnEigenvectors) {
  if (k.rows() == 0) return {};  // LAPACK refuses a leading dimension of 0
  requireFiniteMatrix(k.entries());
  requireFiniteMatrix(b.entries());
  if (k.isSymmetric() && b.isSymmetric()) {
    if (auto pencil = definitePencil(k, b)) return *std::move(pencil);
  }
  const Matrix kInverse = inverse(k);
  const SchurForm form = schurForm(kInverse * b);
  try {
    const Matrix byRows = eigenvectors(form);
    PencilReduction pencil{{}, byRows.transposed(), {}, blockDiagonal(form)};
    pencil.rightInverse = inverse(pencil.right);
    if (insistOnEigenvectors || conditionOf(byRows, pencil.rightInverse) <= worstCondition) {
      pencil.left = pencil.rightInverse * kInverse;
      return pencil;
    }
  } catch (const SingularMatrix&) {  // NOLINT(bugprone-empty-catch): the Schur form needs no eigenvectors
  }
  return {form.vectors * kInverse, form.vectors.transposed(), form.vectors, quasiTriangular(form)};
}

Matrix nullSpaceOf(const Matrix& c) {
  const Index count = c.rows();
  const Index n = c.columns();
  if (count > n) throw InputError("an axis has more conditions than unknowns. Raise n");
  if (n == 0) return {};
  // In the QR factors of the transpose, the columns of Q past the first `count` span the null space.
  Matrix q = Matrix::dense(n, n);
  std::ranges::copy(c.entries(), q.entries().begin());
  const lapack_int rows = sizeOf(n);
  const lapack_int columns = sizeOf(count);
  const lapack_int workSize = sizeOf(lapackBlockSize * n);
  Vector reflectors(count);
  Vector work(workSize);
  lapack_int info = 0;
  LAPACK_dgeqrf(&rows, &columns, q.entries().data(), &rows, reflectors.data(), work.data(), &workSize, &info);
  requireLapackSuccess(info, "dgeqrf");
  LAPACK_dorgqr(&rows, &rows, &columns, q.entries().data(), &rows, reflectors.data(), work.data(), &workSize, &info);
  requireLapackSuccess(info, "dorgqr");

  return q.block(count, 0, n - count, n).transposed();
}

Matrix particularSolutionOf(const Matrix& c) {
  const Index count = c.rows();
  const Index n = c.columns();
  // Empirical: with fewer unknowns the conditions may be dependent, and with more the solution is less smooth.
  constexpr int unknownsPerCondition = 2;
  const Matrix leading = c.block(0, 0, count, std::min(n, unknownsPerCondition * count));
  const Matrix shortest = leading.transposed() * inverse(leading * leading.transposed());
  Matrix particular = Matrix::dense(n, count);
  std::ranges::copy(shortest.entries(), particular.entries().begin());
  return particular;
}

}  // namespace lathe
