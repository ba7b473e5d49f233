#include "lathe/diagnostics/data/corners.hpp"

#include "lathe/discrete/mesh/walls.hpp"

namespace lathe {
namespace {

// Empirical: typed digits, and limits taken numerically, agree no better than this.
constexpr double agreement = 1e-6;

// Data of order 1 that should vanish leave a gap of at most some hundreds of rounding errors.
constexpr double roundOffGap = 1e-13;

// Returns by how much two conditions disagree where their walls meet, or 0 if they agree.
double gapAtCorner(const Mesh& mesh, const WallCondition& first, const WallCondition& second, double t) {
  const Expression byFirst =
      second.condition->appliedTo(first.condition->data, mesh.domain().axes[second.axis].coordinate);
  const Expression bySecond =
      first.condition->appliedTo(second.condition->data, mesh.domain().axes[first.axis].coordinate);
  const double gap = largestOn(mesh, {first, second}, byFirst - bySecond, t);
  if (gap == 0) return 0;
  const double scale = largestOn(mesh, {first}, byFirst, t) + largestOn(mesh, {second}, bySecond, t);
  // Data that vanish on a wall do so only to round-off, as sin(pi) does.
  const double size =
      largestOn(mesh, {first}, first.condition->data, t) + largestOn(mesh, {second}, second.condition->data, t);
  return gap > agreement * (scale + size) && gap > roundOffGap ? gap : 0;
}

}  // namespace

void warnOfCorners(const Mesh& mesh, const ScalarProblem& scalar, Warnings& warnings) {
  const std::vector<WallCondition> walls = wallConditionsOf(scalar, mesh.domain());
  const auto nameOf = [&](const WallCondition& wall) { return mesh.domain().axes[wall.axis].sideName(wall.side); };
  const auto isGiven = [](const WallCondition& wall) {
    return !wall.isSeam() && wall.condition->coupling.isZero() && !wall.condition->isDynamic;
  };
  const Interval span = mesh.problem().span();
  for (const WallCondition& first : walls) {
    for (const WallCondition& second : walls) {
      if (first.axis >= second.axis || !isGiven(first) || !isGiven(second)) continue;
      double gap = gapAtCorner(mesh, first, second, span.to);
      if (gap == 0 && span.to > span.from) gap = gapAtCorner(mesh, first, second, mesh.problem().typicalTime());
      if (gap == 0) continue;
      warnings.add(scalar.boundaryPlace, "the data at " + nameOf(first) + " and " + nameOf(second) + " disagree by " +
                                             shortNumber(gap) + " at the corner where they meet. " + scalar.name +
                                             " is not smooth there, so the error falls slowly with n");
    }
  }
}

}  // namespace lathe
