#include "lathe/discrete/spaces/axis_operator.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

namespace lathe {
namespace {

// Widens a column until it holds these rows.
void cover(Stencil& column, Index first, Index count) {
  if (column.weights.empty()) column.first = first;
  const Index above = std::max<Index>(0, column.first - first);
  column.weights.insert(column.weights.begin(), above, 0.0);
  column.first -= above;
  column.weights.resize(std::max(std::ssize(column.weights), first + count - column.first));
}

// Columns that lie more than a band apart share no row, so one image gives them all .
std::optional<Matrix> bandOf(const LineMap& map, Index rows, Index unknowns, Index data) {
  // This holds the one-sided stencils of differences of order 8, with room to spare.
  constexpr Index reach = 24;
  constexpr Index period = 2 * reach + 1;
  if (unknowns < 2 * period || std::abs(rows - unknowns) > reach) return std::nullopt;
  Vector state = patternless(unknowns);
  state.resize(unknowns + data);
  Vector expected(rows);
  map(state, expected);

  Matrix band = Matrix::banded(rows, unknowns, reach, reach);
  Vector comb(unknowns + data);
  Vector image(rows);
  for (Index first = 0; first < period; ++first) {
    for (Index j = 0; j < unknowns; ++j) comb[j] = j % period == first ? 1 : 0;
    map(comb, image);
    for (Index j = first; j < unknowns; j += period) {
      for (Index i = std::max<Index>(0, j - reach); i < std::min(rows, j + reach + 1); ++i) band.at(i, j) = image[i];
    }
  }
  band.multiply(View(state).first(unknowns), image);
  return agreeToRoundOff(image, expected) ? std::optional(band.compressed()) : std::nullopt;
}

}  // namespace

void AxisOperator::addImage(View state, Span load) const {
  matrix->multiplyAdd(1, state.first(matrix->columns()), load);
  for (Index d = 0; d < std::ssize(columns); ++d)
    addScaled(state[matrix->columns() + d], columns[d].weights, load.subspan(columns[d].first));
}

void addEntry(Stencil& column, Index row, double value) {
  cover(column, row, 1);
  column.weights[row - column.first] += value;
}

AxisOperator combine(double alpha, const AxisOperator& a, double beta, const AxisOperator& b) {
  AxisOperator sum{std::make_shared<Matrix>(combine(alpha, *a.matrix, beta, *b.matrix)),
                   std::vector<Stencil>(a.columns.size())};
  for (const auto& [scale, term] : {std::pair{alpha, &a}, std::pair{beta, &b}}) {
    for (std::size_t d = 0; d < sum.columns.size(); ++d) {
      const auto& [first, weights] = term->columns[d];
      if (weights.empty()) continue;
      cover(sum.columns[d], first, std::ssize(weights));
      addScaled(scale, weights, Span(sum.columns[d].weights).subspan(first - sum.columns[d].first));
    }
  }
  return sum;
}

AxisOperator tabulated(const LineMap& map, Index rows, Index unknowns, Index data) {
  Vector unit(unknowns + data);
  const auto writeImage = [&](Index j, Span image) {
    unit[j] = 1;
    if (rows > 0) map(unit, image);
    unit[j] = 0;
  };
  std::optional<Matrix> matrix = bandOf(map, rows, unknowns, data);
  if (!matrix) {
    Matrix byColumns = Matrix::dense(unknowns, rows);
    for (Index j = 0; j < unknowns; ++j) writeImage(j, byColumns.row(j));
    matrix = byColumns.transposed().compressed();
  }
  AxisOperator result{std::make_shared<Matrix>(*std::move(matrix)), std::vector<Stencil>(data)};
  Vector image(rows);
  for (Index d = 0; d < data; ++d) {
    writeImage(unknowns + d, image);
    for (Index i = 0; i < rows; ++i) {
      if (image[i] != 0) addEntry(result.columns[d], i, image[i]);
    }
  }
  return result;
}

Vector patternless(Index size) {
  Vector numbers(size);
  std::ranges::generate(numbers, [k = 0.0]() mutable { return ++k, std::sin(k * k); });
  return numbers;
}

bool agreeToRoundOff(View a, View b) {
  // Empirical: transforms of a few thousand points lose up to five digits, and maps that differ do so at order one.
  constexpr double roundOff = 1e-10;
  Vector gap(a.begin(), a.end());
  addScaled(-1, b, gap);
  return maxAbs(gap) <= roundOff * maxAbs(a);
}

}  // namespace lathe
