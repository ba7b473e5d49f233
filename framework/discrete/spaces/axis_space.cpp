#include "lathe/discrete/spaces/axis_space.hpp"

#include <numbers>

#include "lathe/discrete/spaces/weights.hpp"
#include "lathe/interfaces/constraints.hpp"
#include "lathe/numerics/chebyshev.hpp"
#include "lathe/numerics/factorization.hpp"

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

// Gathers what a basis must know to build the space of a scalar along an axis.
SpaceRequest requestFor(const Mesh& mesh, int axis, const ScalarProblem& scalar, const TensorForm& form) {
  const MappedAxis& mapped = mesh[axis].mapped;
  const double start = mesh.problem().start();
  const double typicalTime = mesh.problem().typicalTime();
  std::vector<AxisTerm> inReference;
  for (const AxisTerm& term : form.terms[axis]) inReference.push_back(mapped.inReference(term, typicalTime));
  SpaceRequest request;
  request.evolves = mesh.problem().time.has_value();
  request.order = scalar.orderIn(mapped.physical().name);
  const Regularity regularity = mapped.physical().startsOnAxis() ? regularityOf(form.leadingOperator(axis, typicalTime),
                                                                                mapped.physical().coordinate, form.mode)
                                                                 : Regularity{};
  request.ends = mapped.ends(scalar.conditions[axis], request.order, regularity, typicalTime);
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

AxisSpace::AxisSpace(const Mesh& mesh, int axis, const ScalarProblem& scalar, const TensorForm& form)
    : axis_(mesh[axis]),
      isForEigenvalues_(mesh.problem().eigenvalue && scalar.gridTerms().empty()),
      request_(located(scalar.place, [&] { return requestFor(mesh, axis, scalar, form); })) {
  space_ = located(axis_.method.basis.place, [&] { return axis_.grid->space(request_); });
  if (axis_.padded) padded_ = axis_.padded->space(request_);
  border_ = space_->border();
  data_ = dataCount(request_.ends);
  for (const End& end : request_.ends) {
    for (const Vector& weights : end.conditions) admitsConstants_ &= end.kind == End::Kind::periodic || weights[0] == 0;
  }
}

AxisOperator AxisSpace::assemble(const AxisTerm& term, double t) const {
  Term profiles;
  for (const Expression& coefficient : axis_.mapped.inReference(term, t))
    profiles.push_back(axis_.mapped.profile(coefficient));
  Operator assembled = located(axis_.method.basis.place, [&] { return space_->assemble(profiles); });
  AxisOperator result{std::make_shared<Matrix>(std::move(assembled.matrix)), std::vector<Stencil>(data_)};
  for (const auto& [row, datum, value] : assembled.boundary) {
    Stencil& column = result.columns[datum];
    cover(column, row, 1);
    column.weights[row - column.first] += value;
  }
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
