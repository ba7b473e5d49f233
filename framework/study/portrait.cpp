#include "lathe/study/portrait.hpp"

#include <numbers>

#include "lathe/io/output.hpp"

namespace lathe {
namespace {

// Returns positions from end to end, which gather towards the walls. On an infinite axis they reach out to a hundred or
// so.
Vector positionsAlong(const DomainAxis& axis) {
  // This gives the 97 points that docs/reports.md states. Empirical: more make the report larger, and fewer coarser.
  constexpr int steps = 96;
  const auto [from, to] = axis.interval;
  const auto far = [](int j) { return j / (steps + 1.0 - j); };
  Vector positions;
  for (int j = 0; j <= steps; ++j) {
    const double even = static_cast<double>(j) / steps;
    if (axis.interval.isFinite()) {
      positions.push_back(std::lerp(from, to, axis.isPeriodic() ? even : (1 - std::cos(std::numbers::pi * even)) / 2));
    } else {
      const double start = std::isfinite(from) ? from : -far(steps - j);
      positions.push_back(std::isfinite(to) ? to + start : start + far(j));
    }
  }
  return positions;
}

}  // namespace

Portrait portraitOf(const Solution& solution, std::size_t problem) {
  const Mesh& mesh = solution.mesh();
  std::vector<AxisPoints> points;
  for (int a = 0; a < mesh.axisCount(); ++a)
    points.push_back(solution.atPositions(a, positionsAlong(mesh.domain().axes[a])));
  Portrait portrait{problem, layoutOfAxes(mesh, points), {}, {}};
  for (const Field& field : mesh.problem().fields) {
    if (field.isNumber) continue;
    std::ranges::move(layoutOf(field, mesh.domain(), field.isComplex), std::back_inserter(portrait.fields));
    for (const Field::Component& component : field.components)
      portrait.values.push_back(solution.evaluate(component.value, points));
  }
  return portrait;
}

}  // namespace lathe
