// Assembles terms between the spaces of two scalars, from nothing but what every basis offers.
#include <cmath>

#include "lathe/discrete/spaces/basis_space.hpp"
#include "lathe/numerics/passes.hpp"

namespace lathe {
namespace {

bool haveSameConditions(const Ends& a, const Ends& b) {
  return a[0].conditions == b[0].conditions && a[1].conditions == b[1].conditions && a[0].exponent == b[0].exponent;
}

}  // namespace

Vector BasisSpace::valuesOf(View state) const {
  Vector values(piece_.points());
  if (!state.empty()) space_->synthesize(state, values);
  return values;
}

AxisOperator BasisSpace::assembleThroughGrid(const BasisSpace& other, const AxisTerm& term) const {
  std::vector<Vector> coefficients;
  for (const Expression& coefficient : mapped_.inReference(term, 0))
    coefficients.push_back(coefficient.isZero() ? Vector()
                                                : mapped_.profile(coefficient).unchecked(piece_.grid->points().nodes));
  Vector slopes(piece_.points());
  Vector sum(piece_.points());
  const auto map = [&](View state, Span load) {
    const Vector values = other.valuesOf(state);
    zeroed(sum);
    for (int k = 0; k < std::ssize(coefficients); ++k) {
      if (coefficients[k].empty()) continue;
      if (k > 0 && !other.space_->differentiate(state, k, slopes))
        piece_.grid->differentiate(values, k, other.parity(), slopes);
      multiplyEntries(coefficients[k], k == 0 ? values : slopes, slopes);
      addScaled(1, slopes, sum);
    }
    space_->project(sum, load);
  };
  AxisOperator result = tabulated(map, rows(), other.space_->size(), other.data_);
  if (allFinite(result.matrix->entries())) return result;
  refuse(basis_.place,
         "it has a node at which a term between two fields has no value. Choose a basis without a node there");
}

// This space's own matrices keep a weak form and a band, so they serve wherever it holds the functions of the other.
AxisOperator BasisSpace::assembleOn(const AxisSpace& space, const AxisTerm& term) const {
  const auto& other = dynamic_cast<const BasisSpace&>(space);
  const Index size = other.space_->size();
  const Index testData = dataCount(testEnds_);
  const bool isTooHigh = orderOf(term) > std::max(request_.order, tests_ == space_.get() ? 0 : 2);
  if (isTooHigh || rows() == 0 || size == 0) return assembleThroughGrid(other, term);

  const Vector trial = patternless(size + other.data_);
  const Vector values = other.valuesOf(trial);
  Vector state(tests_->size() + testData);
  const auto isHeld = [&] {
    Vector held(values.size());
    tests_->synthesize(state, held);
    return agreeToRoundOff(values, held);
  };
  const bool hasSameData = haveSameConditions(testEnds_, other.request_.ends);
  if (tests_->size() == size) std::copy_n(trial.begin(), hasSameData ? size + testData : size, state.begin());
  const bool hasSameUnknowns = tests_->size() == size && isHeld();
  tests_->analyze(values, state);
  // Grid values do not tell an even function from an odd one.
  if (!hasSameUnknowns && (parity() != other.parity() || !isHeld())) return assembleThroughGrid(other, term);

  AxisOperator own = assembleIn(*tests_, testData, term, 0);
  if (hasSameUnknowns && hasSameData) return own;
  if (hasSameUnknowns && std::ranges::all_of(own.columns, [](const Stencil& column) { return column.weights.empty(); }))
    return {own.matrix, std::vector<Stencil>(other.data_)};
  const auto map = [&](View from, Span load) {
    tests_->analyze(other.valuesOf(from), state);
    own.addImage(state, zeroed(load));
  };
  return tabulated(map, rows(), size, other.data_);
}

// Returns the border row that the basis would make of such a condition, if it makes border rows at all.
std::optional<Vector> BasisSpace::borderRowFor(int side, const Vector& weights) const {
  if (space_->hasDenseTransforms()) return std::nullopt;
  SpaceRequest request = request_;
  request.ends[side].conditions = {weights};
  request.ends[1 - side].conditions.clear();
  try {
    const Border border = piece_.grid->space(request)->border();
    if (border.data.size() != 1 || border.rows.columns() != space_->size()) return std::nullopt;
    Vector row(border.rows.row(0).begin(), border.rows.row(0).end());
    row.resize(space_->size() + data_);
    return row;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

Vector BasisSpace::readingAt(int site, SeamSide /*side*/, const AxisTerm& term) const {
  Vector weights;
  for (const Expression& weight : mapped_.inReference(term, 0)) weights.push_back(mapped_.profile(weight)(endOf(site)));
  return readingOf(site, weights);
}

Vector BasisSpace::readingOf(int side, const Vector& weights) const {
  Stencil onValues;
  for (int k = 0; k < std::ssize(weights); ++k) {
    const auto [first, stencil] = piece_.grid->interpolation(endOf(side), k, parity());
    for (Index j = 0; j < std::ssize(stencil); ++j) addEntry(onValues, first + j, weights[k] * stencil[j]);
  }

  const Index length = space_->size() + data_;
  const Vector trial = patternless(length);
  // The sum may cancel, so it is judged beside the size of its terms.
  const auto isRight = [&](const Vector& reading) {
    const double size = maxAbs(reading) * std::sqrt(static_cast<double>(length));
    return agreeToRoundOff(Vector{dot(reading, trial), size}, Vector{onValues(valuesOf(trial)), size});
  };
  if (const auto row = borderRowFor(side, weights); row && isRight(*row)) return *row;

  // A short stencil feels only the entries near the ends of a state.
  Vector reading(length);
  for (const Index reach : {2 * std::ssize(onValues.weights) + data_, length}) {
    Vector unit(length);
    for (Index j = 0; j < length; ++j) {
      if (std::min(j, length - j) >= reach) continue;
      unit[j] = 1;
      reading[j] = onValues(valuesOf(unit));
      unit[j] = 0;
    }
    if (2 * reach >= length || isRight(reading)) break;
  }
  return reading;
}

}  // namespace lathe
