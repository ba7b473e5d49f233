#include "lathe/discrete/spaces/basis_space.hpp"

#include "lathe/discrete/spaces/multiplier_space.hpp"
#include "lathe/discrete/spaces/weights.hpp"
#include "lathe/interfaces/constraints.hpp"
#include "lathe/numerics/chebyshev.hpp"

namespace lathe {
namespace {

Regularity regularityFor(const Mesh& mesh, int axis, const DomainAxis& physical, const TensorForm& form) {
  if (!physical.startsOnAxis()) return {};
  return regularityOf(form.leadingOperator(axis, mesh.problem().typicalTime()), physical.coordinate, form.mode);
}

// Gathers what a basis must know to build the space of a scalar along an axis.
SpaceRequest requestFor(const Mesh& mesh, int axis, std::size_t piece, const ScalarProblem& scalar,
                        const TensorForm& form, const Regularity& regularity) {
  const MappedPiece& mapped = mesh[axis].mapped.pieces()[piece];
  const double start = mesh.problem().start();
  const double typicalTime = mesh.problem().typicalTime();
  std::vector<AxisTerm> inReference;
  for (const AxisTerm& term : form.terms[axis]) inReference.push_back(mapped.inReference(term, typicalTime));
  SpaceRequest request;
  request.evolves = mesh.problem().time.has_value();
  request.order = scalar.orderIn(mapped.physical().name);
  request.ends = mapped.ends(scalar.conditions[axis], request.order, regularity, typicalTime);
  // A basis may have fewer functions the higher the power of r is, and a seam needs some for each derivative. A lower
  // power of the same parity holds the same functions and more.
  if (mapped.seamAt(1)) {
    const Index spare = std::max<Index>(2, mesh[axis].method.pieces[piece].n - 2 * Index{request.order});
    const Index excess = request.ends[0].exponent - mesh[axis].pieces[piece].lowestExponent - spare;
    if (excess > 0) request.ends[0].exponent -= static_cast<int>(excess + excess % 2);
  }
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

BasisSpace::BasisSpace(const Mesh& mesh, int axis, std::size_t piece, const ScalarProblem& scalar,
                       const TensorForm& form)
    : AxisSpace(mesh[axis]),
      mapped_(mesh[axis].mapped.pieces()[piece]),
      piece_(mesh[axis].pieces[piece]),
      basis_(mesh[axis].method.pieces[piece].basis),
      regularity_(located(scalar.place, [&] { return regularityFor(mesh, axis, mapped_.physical(), form); })),
      request_(located(scalar.place, [&] { return requestFor(mesh, axis, piece, scalar, form, regularity_); })),
      testEnds_(request_.ends) {
  space_ = located(basis_.place, [&] { return piece_.grid->space(request_); });
  if (scalar.isAbsent && mapped_.physical().isPeriodic()) space_ = withoutUnseenZigzag(*piece_.grid, std::move(space_));
  if (piece_.padded) padded_ = piece_.padded->space(request_);
  tests_ = space_.get();
  data_ = dataCount(request_.ends);
  if (scalar.isAbsent && data_ == 0 && !mapped_.physical().isPeriodic()) located(basis_.place, [&] { lowerDegree(); });
  border_ = space_->border();
  for (const End& end : request_.ends) {
    for (const Vector& weights : end.conditions) admitsConstants_ &= end.kind == End::Kind::periodic || weights[0] == 0;
  }
}

// The constraint gets the rows of a velocity that is given on the walls.
void BasisSpace::lowerDegree() {
  SpaceRequest request = request_;
  request.order = 2;
  request.ends = mapped_.ends({}, request.order, {regularity_.power, true}, 0);
  request.ends[0].exponent = request_.ends[0].exponent;
  for (End& end : request.ends) {
    if (end.kind == End::Kind::wall) end.conditions = {{1}};
  }
  testEnds_ = request.ends;
  std::unique_ptr<Space> tests = piece_.grid->space(request);
  tests_ = tests.get();
  const Border finest = finestModes(*basis_.plugin, *piece_.grid, *space_, *tests, request.ends);
  space_ = multiplierSpace(*piece_.grid, std::move(space_), std::move(tests), finest);
  if (padded_) padded_ = multiplierSpace(*piece_.padded, std::move(padded_), piece_.padded->space(request), finest);
}

AxisSpace::DatumPlace BasisSpace::placeOf(Index datum) const {
  const int side = datum < (request_.ends[0].takesData() ? std::ssize(request_.ends[0].conditions) : 0) ? 0 : 1;
  return {side, 0, side};
}

double BasisSpace::largestDatum(Index datum) const {
  const int side = placeOf(datum).side;
  const std::vector<Vector>& conditions = request_.ends[side].conditions;
  return largestReading(side, conditions[side == 0 ? datum : datum - data_ + std::ssize(conditions)]);
}

// Each derivative by s may bring the inverse of the distance between the two outermost points.
double BasisSpace::largestReading(int side, View weights) const {
  const Vector& s = piece_.grid->points().nodes;
  const double spacing = side == 0 ? s[1] - s[0] : s.back() - s[s.size() - 2];
  double largest = 0;
  for (int k = 0; k < std::ssize(weights); ++k) largest += std::abs(weights[k]) / std::pow(spacing, k);
  return largest;
}

Vector BasisSpace::unknownNorms() const {
  const Index size = space_->size();
  // The functions of a space with a fast transform are all of about one size.
  const bool areAlike = !space_->hasDenseTransforms();
  Vector norms(size);
  Vector unit(size + data_);
  for (Index j = 0; j < size; ++j) {
    if (j > 0 && areAlike) {
      norms[j] = norms[0];
      continue;
    }
    double& entry = unit[areAlike ? size / 2 : j] = 1;
    const Vector values = valuesOf(unit);
    norms[j] = std::sqrt(dot(values, values));
    entry = 0;
  }
  return norms;
}

AxisOperator BasisSpace::assembleIn(const Space& space, Index data, const AxisTerm& term, double t) const {
  Term profiles;
  for (const Expression& coefficient : mapped_.inReference(term, t)) profiles.push_back(mapped_.profile(coefficient));
  Operator assembled = located(basis_.place, [&] { return space.assemble(profiles); });
  AxisOperator result{std::make_shared<Matrix>(std::move(assembled.matrix)), std::vector<Stencil>(data)};
  for (const auto& [row, datum, value] : assembled.boundary) addEntry(result.columns[datum], row, value);
  return result;
}

}  // namespace lathe
