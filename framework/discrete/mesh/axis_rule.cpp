#include "lathe/discrete/mesh/axis_rule.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "lathe/expression/evaluator.hpp"
#include "lathe/numerics/interpolation.hpp"
#include "lathe/numerics/passes.hpp"

namespace lathe {
namespace {

AxisRule pointRule(const Reduction& reduction, const MeshAxis& axis, const Domain& domain, double position) {
  const DomainAxis& physical = axis.mapped.physical();

  if (physical.startsOnAxis() && position == 0 && domain.isSingularOnAxis(reduction.operand)) {
    // A quotient by r has only a limit on the axis. Empirical: fewer points lower its order, and more amplify
    // round-off.
    constexpr Index limitPoints = 8;
    const Index first = axis.positions[0] == 0 ? 1 : 0;
    const View s = View(axis.grid->points().nodes).subspan(first, std::min(limitPoints, axis.pieces[0].points() - 2));
    return {{s.begin(), s.end()}, {}, differenceWeights(s, -1, 0)};
  }
  const double s = axis.mapped.referenceOf(position, reduction.side);
  return {{s}, {axis.mapped.positionFor(position, s)}, {1}};
}

}  // namespace

Stencil extrapolationToEnd(View nodes, int side) {
  constexpr Index mostNeighbours = 6;  // Empirical: fewer lower the order, and more magnify the error of the values.
  const Index count = std::min(mostNeighbours, std::ssize(nodes) - 2);
  const Index first = side == 0 ? 1 : std::ssize(nodes) - 1 - count;
  return {first, differenceWeights(nodes.subspan(first, count), endOf(side), 0)};
}

AxisRule ruleFor(const Reduction& reduction, const Mesh& mesh, int axis, const Expression& factor) {
  const MappedAxis& mapped = mesh[axis].mapped;
  if (const auto fixed = reduction.fixed.find(axis); fixed != reduction.fixed.end()) {
    AxisRule rule = pointRule(reduction, mesh[axis], mesh.domain(), fixed->second);
    if (rule.positions.empty()) rule.positions = mapped.positions(rule.s);
    multiplyEntries(sample(factor, mapped.physical().coordinate, rule.positions), rule.weights, rule.weights);
    return rule;
  }
  const Quadrature quadrature = mesh[axis].grid->generalQuadrature();
  AxisRule rule{quadrature.nodes, mapped.positions(quadrature.nodes), quadrature.weights};
  Vector density = mapped.volumeAt(rule.s, factor);
  // On the axis and at infinity the integrand is zero times infinity, so the nodes beside them take their weight.
  for (const int side : {0, 1}) {
    const Index end = side == 0 ? 0 : std::ssize(rule.s) - 1;
    const End::Kind kind = mapped.physical().ends[side];
    const bool isSingular =
        kind == End::Kind::infinite || (kind == End::Kind::axis && mesh.domain().isSingularOnAxis(reduction.operand));
    if (rule.s[end] != endOf(side) || !isSingular) continue;
    const Stencil stencil = extrapolationToEnd(rule.s, side);
    addScaled(std::exchange(rule.weights[end], 0), stencil.weights, Span(rule.weights).subspan(stencil.first));
    density[end] = 0;
  }
  multiplyEntries(density, rule.weights, rule.weights);
  if (reduction.kind == Reduction::Kind::mean) {
    const double volume = dot(mapped.volumeAt(rule.s), quadrature.weights);
    for (double& weight : rule.weights) weight /= volume;
  }
  return rule;
}

}  // namespace lathe
