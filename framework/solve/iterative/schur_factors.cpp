#include "lathe/solve/iterative/schur_factors.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <tuple>
#include <utility>

namespace lathe {
namespace {

// Returns factors on the rows and on the columns that bring the largest size in each near 1.
std::pair<Vector, Vector> equilibrium(const Matrix& sizes) {
  // Each pass takes the square root of what is left, so these cover the range of a double.
  constexpr int passes = 10;
  const Index n = sizes.rows();
  Vector rows(n, 1.0);
  Vector columns(n, 1.0);
  for (int pass = 0; pass < passes; ++pass) {
    Vector inRow(n);
    Vector inColumn(n);
    for (Index i = 0; i < n; ++i) {
      for (Index j = 0; j < n; ++j) {
        const double size = rows[i] * sizes(i, j) * columns[j];
        inRow[i] = std::max(inRow[i], size);
        inColumn[j] = std::max(inColumn[j], size);
      }
    }
    for (Index i = 0; i < n; ++i) {
      if (inRow[i] > 0) rows[i] /= std::sqrt(inRow[i]);
      if (inColumn[i] > 0) columns[i] /= std::sqrt(inColumn[i]);
    }
  }
  return {std::move(rows), std::move(columns)};
}

}  // namespace

// This is Gaussian elimination with complete pivoting, among the entries that are not lost.
SchurFactors::SchurFactors(Matrix entries, Matrix sizes, double leastShare)
    : entries_(std::move(entries)),
      factors_(entries_),
      rows_(factors_.rows()),
      columns_(rows_.size()),
      work_(rows_.size()),
      residual_(rows_.size()) {
  const Index n = factors_.rows();
  for (Index k = 0; k < n * n; ++k) {
    double& entry = factors_.entries()[k];
    double& size = sizes.entries()[k];
    if (!std::isfinite(entry)) entry = entries_.entries()[k] = 0;
    size = std::abs(entry) + (std::isfinite(size) ? size : 0);
  }
  std::iota(rows_.begin(), rows_.end(), 0);
  std::iota(columns_.begin(), columns_.end(), 0);
  const auto [byRow, byColumn] = equilibrium(sizes);
  for (Index step = 0; step < n; ++step) {
    double best = 0;
    std::pair<Index, Index> pivot{step, step};
    for (Index i = step; i < n; ++i) {
      for (Index j = step; j < n; ++j) {
        const double entry = std::abs(factors_(rows_[i], columns_[j]));
        const double scaled = byRow[rows_[i]] * entry * byColumn[columns_[j]];
        if (scaled > best && entry > leastShare * sizes(rows_[i], columns_[j]))
          std::tie(best, pivot) = std::pair(scaled, std::pair(i, j));
      }
    }
    std::swap(rows_[step], rows_[pivot.first]);
    std::swap(columns_[step], columns_[pivot.second]);
    if (best == 0) {
      if (!defect_) defect_ = {rows_[step], columns_[step]};
      factors_.at(rows_[step], columns_[step]) = -1 / (byRow[rows_[step]] * byColumn[columns_[step]]);
    }
    eliminate(step, sizes);
  }
}

void SchurFactors::eliminate(Index step, Matrix& sizes) {
  const Index row = rows_[step];
  const Index column = columns_[step];
  const double pivot = factors_(row, column);
  for (const Index i : std::span(rows_).subspan(step + 1)) {
    const double multiple = factors_.at(i, column) /= pivot;
    const double doubt = sizes(i, column) / std::abs(pivot);
    for (const Index j : std::span(columns_).subspan(step + 1)) {
      factors_.at(i, j) -= multiple * factors_(row, j);
      sizes.at(i, j) += std::max(std::abs(multiple) * sizes(row, j), doubt * std::abs(factors_(row, j)));
    }
  }
}

// No scaling suits every right side, and one step of refinement makes up for the pivots that this one chose.
void SchurFactors::solve(Span x) const {
  std::ranges::copy(x, residual_.begin());
  substitute(x);
  if (defect_) return;
  for (Index i = 0; i < std::ssize(x); ++i) {
    for (Index j = 0; j < std::ssize(x); ++j) residual_[i] -= entries_(i, j) * x[j];
  }
  substitute(residual_);
  addScaled(1, residual_, x);
}

void SchurFactors::substitute(Span x) const {
  const Index n = std::ssize(x);
  for (Index i = 0; i < n; ++i) {
    work_[i] = x[rows_[i]];
    for (Index j = 0; j < i; ++j) work_[i] -= factors_(rows_[i], columns_[j]) * work_[j];
  }
  for (Index i = n - 1; i >= 0; --i) {
    for (Index j = i + 1; j < n; ++j) work_[i] -= factors_(rows_[i], columns_[j]) * work_[j];
    x[columns_[i]] = work_[i] /= factors_(rows_[i], columns_[i]);
  }
}

}  // namespace lathe
