#pragma once

#include <algorithm>
#include <functional>
#include <memory>

#include "lathe/numerics/interpolation.hpp"
#include "lathe/numerics/matrix.hpp"

namespace lathe {

/// Holds a term along one axis in matrix form. It takes the state (c, g), which is the unknowns and then the boundary
/// values, to matrix c + sum_d columns[d] g[d].
struct AxisOperator {
  std::shared_ptr<const Matrix> matrix;
  std::vector<Stencil> columns = {};

  /// Adds the image of one state to `load`.
  void addImage(View state, Span load) const;
};

/// Adds a value to one row of a column, which grows to hold it.
void addEntry(Stencil& column, Index row, double value);

/// Returns alpha A + beta B.
AxisOperator combine(double alpha, const AxisOperator& a, double beta, const AxisOperator& b);

/// Calls visit(row, entry of the state, value) for the entries of an operator that are not zero.
template <class Visit>
void forEachEntryOf(const AxisOperator& term, const Visit& visit) {
  const Matrix& matrix = *term.matrix;
  for (Index i = 0; i < matrix.rows(); ++i) {
    for (Index j = matrix.firstColumn(i); j < matrix.endColumn(i); ++j) {
      if (matrix(i, j) != 0) visit(i, j, matrix(i, j));
    }
  }
  for (Index d = 0; d < std::ssize(term.columns); ++d) {
    const auto& [first, weights] = term.columns[d];
    for (Index i = 0; i < std::ssize(weights); ++i) {
      if (weights[i] != 0) visit(first + i, matrix.columns() + d, weights[i]);
    }
  }
}

/// Returns the operator in which forEachEntry(visit) adds up visit(row, place in the state, value). It is banded if
/// that saves room.
template <class ForEachEntry>
AxisOperator fromEntries(Index rows, Index unknowns, Index data, const ForEachEntry& forEachEntry) {
  Index lower = 0;
  Index upper = 0;
  forEachEntry([&](Index row, Index place, double /*value*/) {
    if (place >= unknowns) return;
    lower = std::max(lower, row - place);
    upper = std::max(upper, place - row);
  });
  Matrix matrix =
      2 * (lower + upper) > unknowns ? Matrix::dense(rows, unknowns) : Matrix::banded(rows, unknowns, lower, upper);
  std::vector<Stencil> columns(data);
  forEachEntry([&](Index row, Index place, double value) {
    if (place < unknowns) {
      matrix.at(row, place) += value;
    } else {
      addEntry(columns[place - unknowns], row, value);
    }
  });
  return {std::make_shared<Matrix>(std::move(matrix)), std::move(columns)};
}

/// A linear map from one state to one load.
using LineMap = std::function<void(View state, Span load)>;

/// Returns the matrix of a map, from its images. A map with a narrow band takes only a few of them, and stays banded.
AxisOperator tabulated(const LineMap& map, Index rows, Index unknowns, Index data);

/// Returns numbers between -1 and 1 that have no pattern, but are the same in every run.
Vector patternless(Index size);

/// Tells whether two results of linear maps differ by no more than round-off.
bool agreeToRoundOff(View a, View b);

}  // namespace lathe
