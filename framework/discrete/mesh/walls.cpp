#include "lathe/discrete/mesh/walls.hpp"

#include "lathe/discrete/arrays/grid_function.hpp"

namespace lathe {
namespace {

// Returns the largest magnitude among the finite values.
double largestFinite(View values) {
  double largest = 0;
  for (const double value : values) largest = std::isfinite(value) ? std::max(largest, std::abs(value)) : largest;
  return largest;
}

}  // namespace

std::vector<WallCondition> wallConditionsOf(const ScalarProblem& scalar, const Domain& domain) {
  std::vector<WallCondition> walls;
  for (int axis = 0; axis < domain.axisCount(); ++axis) {
    Index datum = 0;
    for (int side = domain.axes[axis].startsOnAxis() ? 1 : 0; side < std::ssize(scalar.conditions[axis]); ++side) {
      for (const Condition& condition : scalar.conditions[axis][side]) {
        if (condition.hasDatum) walls.push_back({&condition, axis, side, datum++});
      }
    }
  }
  return walls;
}

std::vector<View> pointsAt(const Mesh& mesh, const std::vector<WallCondition>& walls) {
  std::vector<View> points = mesh.wholePoints();
  for (const WallCondition& wall : walls) {
    const Interval& interval = mesh.domain().axes[wall.axis].interval;
    const double* end = wall.side == 0 ? &interval.from : &interval.to;
    points[wall.axis] = View(wall.isSeam() ? &mesh.problem().breaks[wall.axis][wall.side - firstSeamSite].at : end, 1);
  }
  return points;
}

double largestOn(const Mesh& mesh, const std::vector<WallCondition>& walls, const Expression& f, double t) {
  if (const auto value = f.number()) return std::abs(*value);
  return largestFinite(GridFunction(f, mesh.domain(), pointsAt(mesh, walls))(t));
}

bool isSignificant(const Mesh& mesh, const std::vector<WallCondition>& walls, const Expression& gap,
                   const Expression& f, double t) {
  // Empirical: smaller shares take round-off for a gap, and larger ones overlook gaps that spoil convergence.
  constexpr double shareOfVariation = 1e-6;
  constexpr double shareOfMagnitude = 1e-12;
  const double size = largestOn(mesh, walls, gap, t);
  if (size == 0) return false;
  const Interval range = mesh.domain().rangeOf(f, {t, t});
  return size > shareOfVariation * (range.to - range.from) +
                    shareOfMagnitude * std::max(std::abs(range.from), std::abs(range.to));
}

bool jumpsAcrossPeriod(const Mesh& mesh, std::vector<WallCondition> walls, int axis, const Expression& f, double t) {
  const DomainAxis& periodic = mesh.domain().axes[axis];
  if (!contains(f, periodic.coordinate)) return false;
  walls.push_back({nullptr, axis, 0, 0});
  const Expression mirrored =
      substitute(f, periodic.coordinate, periodic.interval.from + periodic.interval.to - periodic.coordinate);
  return isSignificant(mesh, walls, f - mirrored, f, t);
}

}  // namespace lathe
