#include "lathe/diagnostics/data/hidden_detail.hpp"

#include "lathe/diagnostics/data/uncut_features.hpp"
#include "lathe/discrete/arrays/thinning.hpp"
#include "lathe/discrete/mesh/solution.hpp"
#include "lathe/discrete/mesh/walls.hpp"

namespace lathe {
namespace {

// Returns the source, the initial values and the wall data of a scalar, with every unknown in them set to 0.
std::vector<Expression> givenFormulasOf(const ScalarProblem& scalar, const Problem& problem) {
  std::vector<Expression> data;
  data.push_back(scalar.source);
  if (problem.time) data.push_back(substitute(scalar.initial, timeSymbol(), problem.start()));
  for (const WallCondition& wall : wallConditionsOf(scalar, problem.domain)) {
    const DomainAxis& axis = problem.domain.axes[wall.axis];
    if (wall.isSeam() || std::isfinite(axis.end(wall.side)))
      data.push_back(substitute(wall.condition->data, axis.coordinate, axis.end(wall.side)));
  }
  for (Expression& datum : data) {
    for (const Expression& unknown : unknownsOf(datum)) datum = substitute(datum, unknown, 0);
  }
  return data;
}

// Tells whether the interpolant of f misses f between the grid points by far more than its finest amplitude explains.
// Interpolation errs by about that amplitude, even at a jump, if the error is taken in the mean.
bool hidesDetail(const Solution& blank, const Expression& f, int axis, Parity parity, double tolerance) {
  // The formula is sampled at this many points along the axis (docs/resolution.md).
  constexpr Index samples = 1000;
  // Empirical: each other axis is thinned to this many points. More cost time, and fewer miss a narrow feature.
  constexpr int pointsAcrossPlane = 128;
  constexpr int pointsAcrossVolume = 24;
  // Empirical: an error within this factor of the finest amplitude is ordinary, and a smaller share of f is round-off.
  constexpr int safetyFactor = 100;
  constexpr double leastTolerance = 1e-10;
  const Mesh& mesh = blank.mesh();
  const Grid& grid = *mesh[axis].grid;
  std::vector<AxisPoints> points;
  for (int a = 0; a < mesh.axisCount(); ++a) {
    const Index most = a == axis ? mesh[a].points() : mesh.axisCount() == 2 ? pointsAcrossPlane : pointsAcrossVolume;
    points.push_back(blank.atReference(a, thinned(mesh[a].grid->points().nodes, most)));
  }
  const auto linesOfValues = [&] {
    const Shape shape = blank.shapeOf(points);
    Vector values(shape.size());
    transpose(shape.along(axis), blank.evaluateWhole(f, points), values);
    return values;
  };
  const Vector seen = linesOfValues();
  Vector between;
  std::vector<Stencil> stencils;
  for (Index j = 0; j < samples; ++j) {
    between.push_back(2 * (static_cast<double>(j) + offCentre) / samples - 1);
    stencils.push_back(grid.interpolation(between.back(), 0, parity));
  }
  points[axis] = blank.atReference(axis, between);
  const Vector truth = linesOfValues();
  if (!allFinite(seen) || !allFinite(truth)) return false;

  double finest = 0;
  double worstMean = 0;
  for (Index line = 0; line < std::ssize(truth) / samples; ++line) {
    const View values = View(seen).subspan(line * mesh[axis].points(), mesh[axis].points());
    finest = std::max(finest, grid.finestAmplitude(values, parity));
    double sum = 0;
    for (Index j = 0; j < samples; ++j) sum += std::abs(stencils[j](values) - truth[line * samples + j]);
    worstMean = std::max(worstMean, sum / samples);
  }
  return worstMean > safetyFactor * finest + std::max(tolerance, leastTolerance) * maxAbs(truth);
}

}  // namespace

bool missesDetailAlong(const Mesh& mesh, int axis, double tolerance) {
  // A grid with more points than about half the samples of hidesDetail() sees nearly all that those would.
  constexpr Index mostPointsToCheck = 512;
  const Problem& problem = mesh.problem();
  const auto isMissed = [&](const ThinLayer& layer) { return missesLayer(mesh[axis], layer); };
  if (std::ranges::any_of(roughnessOf(problem).layers[axis], isMissed)) return true;
  if (mesh[axis].points() > mostPointsToCheck) return false;
  const Solution blank(mesh, {}, problem.typicalTime());
  for (std::size_t i = 0; i < problem.scalars.size(); ++i) {
    for (const Expression& f : givenFormulasOf(problem.scalars[i], problem)) {
      if (!f.number() && sizeOfCancelledTerms(f, problem) == 0 &&
          hidesDetail(blank, f, axis, mesh.parityOf(i), tolerance))
        return true;
    }
  }
  return false;
}

}  // namespace lathe
