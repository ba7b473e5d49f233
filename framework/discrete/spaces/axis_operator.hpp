#pragma once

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

/// A linear map from one state to one load.
using LineMap = std::function<void(View state, Span load)>;

/// Returns the matrix of a map, from its images. A map with a narrow band takes only a few of them, and stays banded.
AxisOperator tabulated(const LineMap& map, Index rows, Index unknowns, Index data);

/// Returns numbers between -1 and 1 that have no pattern, but are the same in every run.
Vector patternless(Index size);

/// Tells whether two results of linear maps differ by no more than round-off.
bool agreeToRoundOff(View a, View b);

}  // namespace lathe
