#include "lathe/solve/eigen/coupled_pencil.hpp"

#include <lapack.h>

#include "lathe/numerics/library_limits.hpp"

namespace lathe {

Vector partOf(std::span<const Complex> x, bool imaginary) {
  Vector part(x.size());
  std::ranges::transform(x, part.begin(), [&](Complex entry) { return imaginary ? entry.imag() : entry.real(); });
  return part;
}

CoupledPencil::CoupledPencil(const Mesh& mesh, const Plan& plan, View base)
    : system_(mesh, plan), isReal_(std::ranges::none_of(mesh.problem().scalars, &ScalarProblem::isComplex)) {
  if (!base.empty()) system_.load(system_.analyzed(base));
  system_.linearize({{1, 1, 1, 1, 1}});
  const SweepTask besideStiffness{{0, 0, 1, 1, 1}};
  for (std::size_t j = 0; j < system_.count(); ++j) {
    const bool isKept =
        std::ranges::binary_search(system_.scheduleOf({}).feedback, j) || system_.reads(j, besideStiffness);
    if (isKept && system_.scalar(j).role != Role::base) kept_.push_back(j);
  }
  std::ranges::stable_partition(kept_, [&](std::size_t i) { return !system_.scalar(i).isNumber; });
  for (const std::size_t i : kept_) starts_.push_back(size() + (system_.scalar(i).isNumber ? 1 : mesh.shape().size()));
  const Vector smooth = system_.arbitraryValues();
  units_.assign(kept_.size(), 1);
  // B is balanced first, because only then does its size give the scale that makes it comparable with A.
  balance(blockSizes(mass, imaginaryMass, smooth));
  Vector sizes = blockSizes(mass, imaginaryMass, smooth);
  if (const double ratio = maxAbs(smooth) / maxAbs(sizes); std::isnormal(ratio)) scale_ = ratio;
  for (double& entry : sizes) entry *= scale_;
  addScaled(1, blockSizes(stiffness, imaginaryStiffness, smooth), sizes);
  balance(std::move(sizes));
}

// Returns how strongly each kept scalar responds to a smooth shape in each, as [source, responding scalar].
Vector CoupledPencil::blockSizes(MatrixPart real, MatrixPart imaginary, View smooth) {
  const std::size_t count = kept_.size();
  Vector sizes(count * count);
  Vector response(size());
  for (std::size_t j = 0; j < count; ++j) {
    Vector source(size());
    const Span own = entriesOf(j, Span(source));
    copyInto(system_.valuesOf(system_.scalar(kept_[j]).isNumber ? kept_[j] : j, smooth).first(own.size()), own);
    for (const MatrixPart matrix : {real, imaginary}) {
      if (isReal_ && matrix == imaginary) continue;
      apply(matrix, source, response);
      for (std::size_t i = 0; i < count; ++i) sizes[j * count + i] += maxAbs(entriesOf(i, View(response)));
    }
  }
  return sizes;
}

// Changes the units by powers of 2 until each scalar gives about as much as it takes.
void CoupledPencil::balance(Vector sizes) {
  if (kept_.empty()) return;  // LAPACK refuses a leading dimension of 0
  requireFiniteMatrix(sizes);
  const lapack_int n = narrowed(std::ssize(kept_), "LAPACK");
  Vector factors(n);
  lapack_int first = 0;
  lapack_int last = 0;
  lapack_int info = 0;
  LAPACK_dgebal("S", &n, sizes.data(), &n, &first, &last, factors.data(), &info);
  requireLapackSuccess(info, "dgebal");
  std::ranges::transform(units_, factors, units_.begin(), std::multiplies());
}

// Returns the sweep of one part of the pencil on x, as [scalar, grid point]. Without `isWhole`, only the kept scalars
// are sure to be filled in. The real stiffness is part of the sweep, and the other parts enter it as an offset.
View CoupledPencil::swept(MatrixPart matrix, View x, bool isWhole) {
  values_.resize(system_.mesh().shape().size());
  for (std::size_t k = 0; k < kept_.size(); ++k) {
    std::ranges::transform(entriesOf(k, x), values_.begin(), [&](double entry) { return entry * units_[k]; });
    system_.analyze(kept_[k], values_, state_);
  }
  if (matrix == stiffness) {
    const bool needsAll = isWhole || kept_ != system_.scheduleOf({}).feedback;
    system_.sweepLinearly({}, state_, needsAll ? zeroed(offset_) : View(), swept_);
  } else {
    const auto weight = [&](MatrixPart which) { return matrix == which ? 1.0 : 0.0; };
    system_.respondLinearly({{0, 0, weight(mass), weight(imaginaryStiffness), weight(imaginaryMass)}}, state_, offset_);
    system_.sweepLinearly({}, {}, offset_, swept_);
  }
  for (std::size_t i = 0; i < system_.count(); ++i) {
    if (isWhole || std::ranges::count(kept_, i) > 0) system_.synthesize(i, swept_, system_.valuesOf(i, Span(result_)));
  }
  return result_;
}

void CoupledPencil::apply(MatrixPart matrix, View x, Span y) {
  const View all = swept(matrix, x, false);
  for (std::size_t k = 0; k < kept_.size(); ++k)
    std::ranges::transform(system_.valuesOf(kept_[k], all).first(entriesOf(k, y).size()), entriesOf(k, y).begin(),
                           [&](double value) { return value / units_[k]; });
  if (matrix == stiffness) addScaled(-1, x, y);
}

LinePencil CoupledPencil::formed() {
  // Empirical: this allows for up to four parts, and for the copies that solving the eigenproblem makes of them.
  constexpr int doublesPerEntry = 10;
  const Index n = size();
  requireMemory(doublesPerEntry * static_cast<double>(n) * static_cast<double>(n));
  const auto matrixOf = [&](MatrixPart matrix) {
    if (isReal_ && matrix >= imaginaryStiffness) return Matrix::banded(n, n, 0, 0);
    Matrix columns = Matrix::dense(n, n);
    Vector unit(n);
    for (Index j = 0; j < n; ++j) {
      unit[j] = 1;
      apply(matrix, unit, columns.row(j));
      unit[j] = 0;
    }
    return columns.transposed();
  };
  return {ComplexMatrix{matrixOf(stiffness), matrixOf(imaginaryStiffness)},
          ComplexMatrix{matrixOf(mass), matrixOf(imaginaryMass)},
          {}};
}

ComplexVector CoupledPencil::completed(Complex value, std::span<const Complex> x) {
  const Complex i(0, 1);
  const std::array factors{Complex(1), -value, i, -value * i};
  ComplexVector whole(system_.size());
  for (const bool imaginary : {false, true}) {
    const Vector part = partOf(x, imaginary);
    for (int matrix = 0; matrix < (isReal_ ? 2 : 4) && maxAbs(part) > 0; ++matrix) {
      const View term = swept(static_cast<MatrixPart>(matrix), part, true);
      for (std::size_t j = 0; j < whole.size(); ++j) whole[j] += factors[matrix] * (imaginary ? i : 1) * term[j];
    }
  }
  // The kept scalars are copied from x, because a sweep would magnify their error.
  for (std::size_t k = 0; k < kept_.size(); ++k) {
    const std::span<const Complex> own = entriesOf(k, x);
    const std::span<Complex> values = system_.valuesOf(kept_[k], std::span(whole));
    for (std::size_t j = 0; j < values.size(); ++j) values[j] = own[j % own.size()] * units_[k];
  }
  return whole;
}

}  // namespace lathe
