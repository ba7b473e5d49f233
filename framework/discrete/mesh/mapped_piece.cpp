#include "lathe/discrete/mesh/mapped_piece.hpp"

#include <algorithm>

#include "lathe/expression/evaluator.hpp"

namespace lathe {

MappedPiece::MappedPiece(const Problem& problem, int axis, std::size_t piece, const Chosen<Mapping>& mapping)
    : axis_(problem.domain.axes[axis]), dimension_(problem.domain.dimensionOf(axis)) {
  const AxisBreaks& breaks = problem.breaks[axis];
  if (piece > 0 || (axis_.isPeriodic() && axis_.isCut)) seams_[0] = (piece > 0 ? piece : breaks.size()) - 1;
  if (piece < breaks.size()) seams_[1] = piece;
  inside_ = axis_.interval = pieceOf(breaks, piece, axis_);
  for (const int side : {0, 1}) {
    const std::optional<std::size_t> seam = seams_[side];
    if (!seam) continue;
    axis_.ends[side] = End::Kind::wall;
    (side == 0 ? inside_.from : inside_.to) = side == 0 ? breaks[*seam].above : breaks[*seam].below;
  }
  chart_ = located(mapping.place,
                   [&] { return std::make_shared<Chart>(axis_.coordinate, axis_.interval, *mapping.plugin); });
  volume_ = problem.domain.volumeAlong(axis) * chart_->slope();
  halfLength_ = profile(chart_->slope())(0.0);
  mappingContinues_ = continuesPastEnds();
}

Vector MappedPiece::positions(View s) const {
  Vector x = chart_->positions(s);
  if (axis_.isCut)
    std::ranges::transform(x, x.begin(), [&](double one) { return std::clamp(one, inside_.from, inside_.to); });
  return x;
}

// A basis then sees smooth coefficients, and their own values at the ends.
Expression MappedPiece::onBranches(const Expression& f) const {
  return axis_.isCut && !f.operands().empty() ? onBranchesWithin(inside_, axis_.coordinate, f) : f;
}

bool MappedPiece::continuesPastEnds() const {
  if (!axis_.isPeriodic() && !axis_.startsOnAxis()) return false;
  // A mapping that continues has the same slope at the mirror image of a point in the axis, or one period on.
  // The trial points are arbitrary, and irregular so that no symmetry makes the slopes agree by chance.
  const Vector inside{-0.93, -0.61, -0.17, 0.38};
  Vector outside = inside;
  for (double& s : outside) s = axis_.isPeriodic() ? s + 2 : -2 - s;
  const Vector slopes = sample(chart_->slope(), Chart::reference(), inside);
  Vector difference = sample(chart_->slope(), Chart::reference(), outside);
  addScaled(-1, slopes, difference);
  constexpr double slopeTolerance = 1e-12;  // Empirical: it is well above the round-off of the slope's formula.
  return maxAbs(difference) <= slopeTolerance * maxAbs(slopes);
}

AxisTerm MappedPiece::inReference(const AxisTerm& term, double t) const {
  const Expression inverseSlope = 1 / chart_->slope();
  AxisTerm result(term.size());
  AxisTerm power{1};  // d^k/dx^k, as the coefficients of u, du/ds, ...
  for (std::size_t k = 0; k < term.size(); ++k) {
    const Expression coefficient = onBranches(substitute(term[k], timeSymbol(), t));
    for (std::size_t j = 0; j <= k; ++j) result[j] = result[j] + coefficient * power[j];
    if (k + 1 == term.size()) break;
    power.emplace_back(0);
    for (std::size_t j = k + 1; j > 0; --j)
      power[j] = inverseSlope * (derivative(power[j], Chart::reference()) + power[j - 1]);
    power[0] = 0;
  }
  return result;
}

AxisTerm MappedPiece::derivativeInReference(int k) const {
  AxisTerm pure(k + 1);
  pure.back() = 1;
  return inReference(pure, 0);
}

Vector MappedPiece::weightsAt(int side, const AxisTerm& inReference) const {
  Vector weights;
  for (const Expression& weight : inReference) weights.push_back(profile(weight)(endOf(side)));
  while (!weights.empty() && weights.back() == 0) weights.pop_back();
  if (weights.empty()) throw InputError("its weights all vanish at some time, so it then fixes nothing");
  return weights;
}

Ends MappedPiece::ends(const AxisConditions& conditions, int order, Regularity regularity, double t) const {
  Ends ends;
  for (const int side : {0, 1}) {
    End& end = ends[side];
    end.kind = axis_.ends[side];
    end.mappingContinues = mappingContinues_;
    end.isSeam = seams_[side].has_value();
    if (end.kind == End::Kind::axis) {
      end.exponent = regularity.exponent();
      end.dimension = dimension_;
      end.regularByItself = regularity.otherSolutionIsSingular;
      if (order == 4) {
        for (const auto& weights : regularity.conditions)
          end.conditions.push_back(weightsAt(side, inReference({weights.begin(), weights.end()}, t)));
      } else if (order > 0) {
        end.conditions.push_back(end.exponent == 0 ? Vector{0, 1} : Vector{1});
      }
      continue;
    }
    for (int k = 0; end.kind == End::Kind::periodic && k < order; ++k) {
      end.conditions.push_back(weightsAt(side, derivativeInReference(k)));
    }
    if (conditions.empty()) continue;
    if (const std::optional<std::size_t> seam = seams_[side]) {
      const auto count = std::ranges::count(conditions[firstSeamSite + *seam], side == 0, &Condition::isOfPieceAbove);
      for (Index k = 0; k < count; ++k) end.conditions.emplace_back(k + 1).back() = 1;
      continue;
    }
    for (const Condition& condition : conditions[side]) {
      end.conditions.push_back(
          located(condition.place, [&] { return weightsAt(side, inReference(condition.weights, t)); }));
    }
  }
  return ends;
}

}  // namespace lathe
