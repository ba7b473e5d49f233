#include "lathe/discrete/spaces/axis_space.hpp"

#include <numbers>

#include "lathe/discrete/spaces/multiplier_space.hpp"
#include "lathe/discrete/spaces/weights.hpp"
#include "lathe/interfaces/constraints.hpp"
#include "lathe/numerics/chebyshev.hpp"
#include "lathe/numerics/factorization.hpp"

namespace lathe {
namespace {

Regularity regularityFor(const Mesh& mesh, int axis, const TensorForm& form) {
  const DomainAxis& physical = mesh.domain().axes[axis];
  if (!physical.startsOnAxis()) return {};
  return regularityOf(form.leadingOperator(axis, mesh.problem().typicalTime()), physical.coordinate, form.mode);
}

// Gathers what a basis must know to build the space of a scalar along an axis.
SpaceRequest requestFor(const Mesh& mesh, int axis, const ScalarProblem& scalar, const TensorForm& form,
                        const Regularity& regularity) {
  const MappedAxis& mapped = mesh[axis].mapped;
  const double start = mesh.problem().start();
  const double typicalTime = mesh.problem().typicalTime();
  std::vector<AxisTerm> inReference;
  for (const AxisTerm& term : form.terms[axis]) inReference.push_back(mapped.inReference(term, typicalTime));
  SpaceRequest request;
  request.evolves = mesh.problem().time.has_value();
  request.order = scalar.orderIn(mapped.physical().name);
  request.ends = mapped.ends(scalar.conditions[axis], request.order, regularity, typicalTime);
  // The rows of a scalar without second derivatives may still have to take those of another.
  if (request.order < 2 && orderOf(form.terms[axis][0]) > request.order && !scalar.isAbsent &&
      !mapped.physical().isPeriodic())
    request.order = 2;
  // Empirical: a few points find most bad coefficients. On an infinite axis they keep away from overflow far out.
  constexpr int finiteSampleCount = 32;
  const Vector infiniteSamples{-0.9, -0.5, 0, 0.5};
  // Sampling a bad coefficient here throws as the equation's fault; a basis would report it as its own.
  const Vector samples =
      mapped.physical().interval.isFinite() ? chebyshevGaussNodes(finiteSampleCount) : infiniteSamples;
  for (const AxisTerm& term : form.terms[axis]) {
    for (const Expression& coefficient : term) mapped.profile(substitute(coefficient, timeSymbol(), start))(samples);
  }
  chooseWeights(mapped, inReference, request);
  return request;
}

}  // namespace

AxisSpace::AxisSpace(const Mesh& mesh, int axis, const ScalarProblem& scalar, const TensorForm& form)
    : axis_(mesh[axis]),
      regularity_(located(scalar.place, [&] { return regularityFor(mesh, axis, form); })),
      request_(located(scalar.place, [&] { return requestFor(mesh, axis, scalar, form, regularity_); })),
      testEnds_(request_.ends) {
  space_ = located(axis_.method.basis.place, [&] { return axis_.grid->space(request_); });
  if (scalar.isAbsent && axis_.mapped.physical().isPeriodic())
    space_ = withoutUnseenZigzag(*axis_.grid, std::move(space_));
  if (axis_.padded) padded_ = axis_.padded->space(request_);
  tests_ = space_.get();
  data_ = dataCount(request_.ends);
  if (scalar.isAbsent && data_ == 0 && !axis_.mapped.physical().isPeriodic())
    located(axis_.method.basis.place, [&] { lowerDegree(); });
  border_ = space_->border();
  for (const End& end : request_.ends) {
    for (const Vector& weights : end.conditions) admitsConstants_ &= end.kind == End::Kind::periodic || weights[0] == 0;
  }
}

// The constraint gets the rows of a velocity that is given on the walls.
void AxisSpace::lowerDegree() {
  SpaceRequest request = request_;
  request.order = 2;
  std::array<std::vector<Condition>, 2> given;
  for (const int side : {0, 1}) {
    if (request.ends[side].kind == End::Kind::wall) given[side].push_back({{1}, 0, ""});
  }
  testEnds_ = request.ends = axis_.mapped.ends(given, request.order, {regularity_.power, true}, 0);
  std::unique_ptr<Space> tests = axis_.grid->space(request);
  tests_ = tests.get();
  const Border finest = finestModes(axis_, *space_, *tests, request.ends);
  space_ = multiplierSpace(*axis_.grid, std::move(space_), std::move(tests), finest);
  if (padded_) padded_ = multiplierSpace(*axis_.padded, std::move(padded_), axis_.padded->space(request), finest);
}

// Each derivative by s may bring the inverse of the distance between the two outermost points.
double AxisSpace::largestDatum(Index datum) const {
  const std::vector<Vector>& conditions = request_.ends[sideOf(datum)].conditions;
  const Vector& weights = conditions[sideOf(datum) == 0 ? datum : datum - data_ + std::ssize(conditions)];
  const Vector& s = axis_.grid->points().nodes;
  const double spacing = sideOf(datum) == 0 ? s[1] - s[0] : s.back() - s[s.size() - 2];
  double largest = 0;
  for (int k = 0; k < std::ssize(weights); ++k) largest += std::abs(weights[k]) / std::pow(spacing, k);
  return largest;
}

AxisOperator AxisSpace::assembleIn(const Space& space, Index data, const AxisTerm& term, double t) const {
  Term profiles;
  for (const Expression& coefficient : axis_.mapped.inReference(term, t))
    profiles.push_back(axis_.mapped.profile(coefficient));
  Operator assembled = located(axis_.method.basis.place, [&] { return space.assemble(profiles); });
  AxisOperator result{std::make_shared<Matrix>(std::move(assembled.matrix)), std::vector<Stencil>(data)};
  for (const auto& [row, datum, value] : assembled.boundary) addEntry(result.columns[datum], row, value);
  return result;
}

std::vector<Vector> AxisSpace::minimalLiftings() const {
  const Index size = space_->size();
  std::vector<Vector> states(data_, Vector(size + data_));
  for (Index d = 0; d < data_; ++d) states[d][size + d] = 1;
  if (size == 0) return states;
  if (!border_.data.empty()) {
    // The last unknowns are the finest modes. They are spared, because the border rows take the place of their
    // equations.
    Vector taper(size);
    for (Index k = 0; k < size; ++k)
      taper[k] = std::pow(std::cos(std::numbers::pi / 2 * static_cast<double>(k) / static_cast<double>(size)), 2);
    const Matrix tapered = border_.rows * Matrix::diagonal(taper);
    const Matrix shortest = inverse(tapered * border_.rows.transposed()) * tapered;
    for (Index i = 0; i < shortest.rows(); ++i) {
      if (border_.data[i] >= 0) addScaled(1, shortest.row(i), states[border_.data[i]]);
    }
    return states;
  }
  // Without border rows, the liftings are the states that are orthogonal to every test function.
  const AxisOperator mass = assemble({1}, 0);
  const auto factors = factor(*mass.matrix);
  for (Index d = 0; d < data_; ++d) {
    addScaled(-1, mass.columns[d].weights, Span(states[d]).subspan(mass.columns[d].first));
    factors->solve(Span(states[d]).first(size));
  }
  return states;
}

}  // namespace lathe
