#include "lathe/discrete/mesh/mapped_axis.hpp"

#include "lathe/expression/evaluator.hpp"

namespace lathe {

MappedAxis::MappedAxis(const Domain& domain, int axis, const Chosen<Mapping>& mapping)
    : axis_(domain.axes[axis]),
      dimension_(domain.dimensionOf(axis)),
      chart_(located(mapping.place,
                     [&] { return std::make_shared<Chart>(axis_.coordinate, axis_.interval, *mapping.plugin); })),
      volume_(domain.volumeAlong(axis) * chart_->slope()),
      mappingContinues_(continuesPastEnds()) {}

bool MappedAxis::continuesPastEnds() const {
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

AxisTerm MappedAxis::inReference(const AxisTerm& term, double t) const {
  const Expression inverseSlope = 1 / chart_->slope();
  AxisTerm result(term.size());
  AxisTerm power{1};  // d^k/dx^k, as the coefficients of u, du/ds, ...
  for (std::size_t k = 0; k < term.size(); ++k) {
    const Expression coefficient = substitute(term[k], timeSymbol(), t);
    for (std::size_t j = 0; j <= k; ++j) result[j] = result[j] + coefficient * power[j];
    if (k + 1 == term.size()) break;
    power.emplace_back(0);
    for (std::size_t j = k + 1; j > 0; --j)
      power[j] = inverseSlope * (derivative(power[j], Chart::reference()) + power[j - 1]);
    power[0] = 0;
  }
  return result;
}

AxisTerm MappedAxis::derivativeInReference(int k) const {
  AxisTerm pure(k + 1);
  pure.back() = 1;
  return inReference(pure, 0);
}

Vector MappedAxis::weightsAt(int side, const AxisTerm& inReference) const {
  Vector weights;
  for (const Expression& weight : inReference) weights.push_back(profile(weight)(endOf(side)));
  while (!weights.empty() && weights.back() == 0) weights.pop_back();
  if (weights.empty()) throw InputError("its weights all vanish at some time, so it then fixes nothing");
  return weights;
}

Ends MappedAxis::ends(const std::array<std::vector<Condition>, 2>& conditions, int order, Regularity regularity,
                      double t) const {
  Ends ends;
  for (const int side : {0, 1}) {
    End& end = ends[side];
    end.kind = axis_.ends[side];
    end.mappingContinues = mappingContinues_;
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
    for (const Condition& condition : conditions[side]) {
      end.conditions.push_back(
          located(condition.place, [&] { return weightsAt(side, inReference(condition.weights, t)); }));
    }
  }
  return ends;
}

}  // namespace lathe
