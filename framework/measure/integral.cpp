#include "lathe/measure/integral.hpp"

#include "lathe/discrete/mesh/axis_rule.hpp"
#include "lathe/expression/evaluator.hpp"
#include "lathe/measure/far_field.hpp"

namespace lathe {
namespace {

// At a node on the axis or at infinity the integrand is zero times infinity, so it is extrapolated from the
// neighbouring nodes.
void extrapolateToEnd(const Quadrature& rule, int side, Span integrand) {
  const Index end = side == 0 ? 0 : std::ssize(integrand) - 1;
  if (rule.nodes[end] == endOf(side) && !std::isfinite(integrand[end]))
    integrand[end] = extrapolationToEnd(rule.nodes, side)(integrand);
}

// Tells whether the integrand still grows at the last nodes, and matters there.
bool diverges(const Quadrature& rule, View contributions, int side) {
  // Empirical: lower limits refuse integrals that converge slowly, and higher ones give a value to some that diverge.
  constexpr double leastShare = 3e-4;
  constexpr double leastGrowth = 1.3;
  const Index step = side == 0 ? 1 : -1;
  Index last = side == 0 ? 0 : std::ssize(contributions) - 1;
  if (rule.nodes[last] == endOf(side)) last += step;
  double total = 0;
  for (const double contribution : contributions) total += contribution;
  const auto integrand = [&](Index j) { return contributions[j] / std::abs(rule.weights[j]); };
  return contributions[last] > leastShare * total && integrand(last) > leastGrowth * integrand(last + step);
}

// Integrates each line, from [outer, extent, inner] to [outer, inner]. All sums are NaN if the integral diverges.
Vector integrateAlong(const MappedAxis& axis, const Quadrature& rule, Lines lines, View values) {
  const Vector volume = axis.volumeAt(rule.nodes);
  Vector sums(lines.outer * lines.inner);
  Vector integrand(lines.extent);
  Vector contributions(lines.extent);
  const std::array<Index, 2> cut = noisyTails(axis.physical(), rule.nodes, volume, lines, 0, values);
  for (Index line = 0; line < std::ssize(sums); ++line) {
    const Index start = line / lines.inner * lines.extent * lines.inner + line % lines.inner;
    for (Index j = 0; j < lines.extent; ++j) integrand[j] = volume[j] * values[start + j * lines.inner];
    zeroed(Span(integrand).first(cut[0]));
    zeroed(Span(integrand).last(cut[1]));
    for (const int side : {0, 1}) {
      if (axis.physical().ends[side] != End::Kind::wall) extrapolateToEnd(rule, side, integrand);
    }
    for (Index j = 0; j < lines.extent; ++j) contributions[j] += std::abs(rule.weights[j] * integrand[j]);
    sums[line] = dot(rule.weights, integrand);
  }
  if (!axis.physical().interval.isFinite()) team::sum(contributions);
  for (const int side : {0, 1}) {
    if (axis.physical().ends[side] == End::Kind::infinite && diverges(rule, contributions, side))
      std::ranges::fill(sums, NAN);
  }
  return sums;
}

}  // namespace

Vector integrate(const Solution& solution, const std::set<int>& axes, std::vector<AxisPoints> points,
                 const PointFunction& f) {
  const Mesh& mesh = solution.mesh();
  std::map<int, Quadrature> rules;
  for (const int a : axes) {
    const Quadrature& rule = rules[a] = mesh[a].grid->generalQuadrature();
    points[a] = rule.nodes == mesh[a].grid->points().nodes ? AxisPoints() : solution.atReference(a, rule.nodes);
  }
  Shape shape = solution.shapeOf(points);
  Vector values = f(points);
  for (int a = mesh.axisCount() - 1; a >= 0; --a) {
    // Without the last axis, what is left is small enough for every rank to have all.
    if (a == dividedAxis) values = gathered(shape, std::move(values));
    if (!rules.contains(a)) continue;
    values = integrateAlong(mesh[a].mapped, rules[a], (a > dividedAxis ? slabOf(shape) : shape).along(a), values);
    shape.extents[a] = 1;
  }
  return values;
}

}  // namespace lathe
