#include "lathe/measure/decay.hpp"

#include "lathe/numerics/chebyshev.hpp"
#include "lathe/numerics/fft.hpp"

namespace lathe {
namespace {

// Returns the points of a transform along one axis, on a few lines of the grid.
std::vector<AxisPoints> samplesAlong(const Solution& solution, int axis) {
  // Empirical: these bound the cost of interpolation. Fewer lines may miss detail, and fewer points cut the series.
  constexpr Index mostLines = 12;
  constexpr Index longestInterpolated = 1024;
  const Mesh& mesh = solution.mesh();
  std::vector<AxisPoints> points;
  for (int a = 0; a < mesh.axisCount(); ++a) {
    const Vector& nodes = mesh[a].grid->points().nodes;
    Vector s;
    if (a != axis) {
      for (Index j = 0; j < std::ssize(nodes); j += (std::ssize(nodes) + mostLines - 1) / mostLines)
        s.push_back(nodes[j]);
    } else if (mesh.domain().axes[a].isPeriodic()) {
      const Index n = std::min(std::ssize(nodes), longestInterpolated);
      for (Index j = 0; j < n; ++j) s.push_back(static_cast<double>(2 * j - n) / static_cast<double>(n));
    } else {
      const bool isOwn = nodes[0] != -1 && nodes == chebyshevGaussNodes(std::ssize(nodes));
      s = isOwn ? nodes : chebyshevGaussNodes(std::min(std::ssize(nodes), longestInterpolated));
    }
    points.push_back(solution.atReference(a, std::move(s)));
  }
  return points;
}

// Returns the largest magnitude over all lines of each coefficient of f, by degree or by wavenumber.
Vector magnitudesOf(const Solution& solution, const Expression& f, int axis, const std::vector<AxisPoints>& points) {
  const Shape shape = solution.shapeOf(points);
  const Index n = shape[axis];
  Vector series(shape.size());
  transpose(shape.along(axis), solution.evaluateWhole(f, points), series);
  const bool periodic = solution.mesh().domain().axes[axis].isPeriodic();
  if (periodic) {
    FourierTransform(n).toCoefficients(series, series);
  } else {
    ChebyshevTransform(n).toCoefficients(series, series);
  }
  Vector magnitudes(periodic ? n / 2 + 1 : n);
  for (Index i = 0; i < std::ssize(series); ++i) {
    double& largest = magnitudes[periodic ? (i % n + 1) / 2 : i % n];
    largest = std::max(largest, std::abs(series[i]));
  }
  return magnitudes;
}

}  // namespace

std::vector<Decay> decaysOf(const Solution& solution) {
  const Mesh& mesh = solution.mesh();
  std::vector<Decay> decays;
  for (int a = 0; a < mesh.axisCount(); ++a) {
    const std::vector<AxisPoints> points = samplesAlong(solution, a);
    for (const Field& field : mesh.problem().fields) {
      if (field.isNumber) continue;
      for (const Field::Component& component : field.components) {
        decays.push_back(
            {component.name, mesh.domain().axes[a].name, magnitudesOf(solution, component.value, a, points)});
      }
    }
  }
  return decays;
}

}  // namespace lathe
