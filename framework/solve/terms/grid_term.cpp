#include "lathe/solve/terms/grid_term.hpp"

#include <algorithm>

#include "lathe/numerics/simd.hpp"
#include "lathe/solve/terms/reduction_term.hpp"
#include "lathe/symbolic/switches.hpp"

namespace lathe {
namespace {

// Empirical: a limit on the axis is extrapolated from this many points. Fewer lower its order, and more amplify
// round-off.
constexpr int extrapolationPoints = 8;

std::vector<View> pointsOf(const Region& region, const Mesh& mesh) {
  std::vector<View> points(mesh.axisCount());
  for (int a = 0; a < mesh.axisCount(); ++a) points[a] = positionsOf(mesh[a], region[a]);
  return isFlat(region) ? points : slabOf(points);
}

// A limit from below is sampled on that side of the region's seam.
Region regionFor(const Expression& unknown, Region region) {
  for (Site& site : region) {
    if (site.isAtSeam()) site = {site.seam, sideOf(unknown.orders()).value_or(SeamSide::after)};
  }
  return region;
}

LATHE_VECTORIZED void addProducts(const double* a, const double* b, double* sum, Index size) {
#pragma omp simd
  for (Index i = 0; i < size; ++i) sum[i] += a[i] * b[i];
}

// A limit on the axis or at infinity is taken from the points beside it, which must lie in the same slab.
void keepLimitsInSlabs(const MeshAxis& divided) {
  // A slab needs the singular node and the extrapolation points, and the stencil stops one point short of its end.
  constexpr Index pointsForLimit = 10;
  const bool hasNodeOnAxis = divided.mapped.physical().startsOnAxis() && divided.positions[0] == 0;
  if (allFinite(divided.positions) && !hasNodeOnAxis) return;
  team::limitTo(divided.points() / pointsForLimit,
                "with a node on the axis or at infinity, each needs ten points of " + divided.mapped.physical().name);
}

}  // namespace

GridTerm::GridTerm(const Expression& f, const Region& region, const Mesh& mesh, std::deque<Samples>& samples)
    : formula_(f),
      mesh_(mesh),
      region_(region),
      points_(pointsOf(region_, mesh)),
      isLinear_(mesh.problem().reductions.isLinear(f)),
      function_(f, mesh.domain(), points_, unknownsOf(f)) {
  for (const Expression& unknown : unknownsOf(f)) {
    Input& input = inputs_.emplace_back(Input{unknown});
    if (const Reduction* reduction = mesh.problem().reductions.find(unknown.name())) {
      input.reduction = std::make_shared<ReductionTerm>(*reduction, region, mesh, samples);
    } else {
      input.samples = &samplesOf(unknown, samples);
    }
    if (isField(unknown, mesh.problem())) {
      input.handle = input.samples->request(unknown.orders(), regionFor(unknown, region));
    } else {
      input.spread.resize(size());
    }
  }
  values_.resize(inputs_.size());
  if (mesh.axisCount() > dividedAxis && !isFlat(region)) keepLimitsInSlabs(mesh[dividedAxis]);
  for (int a = 0; a < mesh.axisCount(); ++a) {
    const View x = points_[a];
    const Index n = std::ssize(x);
    // Both ends may be singular, and a limit needs a point between them.
    constexpr int fewestPoints = 3;
    if (n < fewestPoints) continue;
    if (std::isinf(x.front())) singularEnds_.push_back({a, 0, {1, {1}}});
    if (std::isinf(x.back())) singularEnds_.push_back({a, n - 1, {n - 2, {1}}});
    if (mesh.domain().axes[a].startsOnAxis() && x.front() == 0)
      singularEnds_.push_back(
          {a, 0, {1, differenceWeights(x.subspan(1, std::min<Index>(extrapolationPoints, n - 2)), 0, 0)}});
  }
}

bool GridTerm::isZero(const Input& input) {
  return input.reduction ? input.reduction->readsOnlyZeros() : input.samples->isZero();
}

bool GridTerm::readsOnlyZeros() const { return std::ranges::all_of(inputs_, isZero); }

void GridTerm::gather(std::optional<double> t) {
  for (std::size_t k = 0; k < inputs_.size(); ++k) {
    Input& input = inputs_[k];
    if (input.reduction) {
      input.reduction->evaluate(t, shape(), input.spread);
    } else if (input.samples->isNumber()) {
      std::ranges::fill(input.spread, input.samples->number());
    }
    values_[k] = input.reduction || input.samples->isNumber() ? input.spread : (*input.samples)[input.handle];
  }
}

void GridTerm::takeLimits(Span values) const {
  for (const auto& [axis, node, stencil] : singularEnds_) {
    const auto [outer, extent, inner] = function_.shape().along(axis);
    for (Index line = 0; line < outer * inner; ++line) {
      const Span along = values.subspan(line / inner * extent * inner + line % inner);
      double& value = along[node * inner];
      if (std::isfinite(value)) continue;
      value = 0;
      for (Index j = 0; j < std::ssize(stencil.weights); ++j)
        value += stencil.weights[j] * along[(stencil.first + j) * inner];
    }
  }
}

void GridTerm::evaluate(double t, Span out) {
  gather(t);
  function_.evaluate(t, out, values_);
  takeLimits(out);
}

void GridTerm::linearize(double t) {
  time_ = t;
  if (isLinear_) return;
  gather(t);
  for (Input& input : inputs_) {
    if (input.reduction) input.reduction->linearize(t);
    if (!input.slope) {
      // A jump has no slope that Newton's method could use.
      const Expression slope = withoutImpulses(derivative(formula_, input.unknown));
      input.slope.emplace(slope, mesh_.domain(), points_, unknownsOf(formula_));
    }
    input.slope->evaluate(t, reserved(input.slopeValues, size()), values_);
  }
}

void GridTerm::applyLinearization(Span out) {
  if (readsOnlyZeros()) return void(zeroed(out));
  if (isLinear_) return evaluate(time_, out);
  gather(std::nullopt);
  zeroed(out);
  // A slope need not be finite for an unknown that does not change.
  for (std::size_t k = 0; k < inputs_.size(); ++k) {
    if (!isZero(inputs_[k])) addProducts(inputs_[k].slopeValues.data(), values_[k].data(), out.data(), size());
  }
  takeLimits(out);
}

}  // namespace lathe
