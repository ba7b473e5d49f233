#include "lathe/diagnostics/solution/layers_at_infinity.hpp"

#include "lathe/discrete/mesh/walls.hpp"

namespace lathe {

void warnOfLayersAtInfinity(const Solution& solution, Warnings& warnings) {
  // Empirical: a resolved solution is nearly flat far out, so a change by this share of its size there is a jump.
  constexpr double mostJumpShare = 0.2;
  const Mesh& mesh = solution.mesh();
  for (const ScalarProblem& scalar : mesh.problem().scalars) {
    for (const WallCondition& wall : wallConditionsOf(scalar, mesh.domain())) {
      const DomainAxis& axis = mesh.domain().axes[wall.axis];
      if (wall.isSeam() || axis.ends[wall.side] != End::Kind::infinite) continue;
      const Expression u = Expression::unknown(scalar.name);
      // A negative `inward` stands for infinity itself, and any other counts nodes from that end.
      const auto nearEnd = [&](Index inward) {
        const Vector& nodes = mesh[wall.axis].grid->points().nodes;
        std::vector<AxisPoints> points(mesh.axisCount());
        points[wall.axis] = solution.atReference(
            wall.axis, {inward < 0 ? endOf(wall.side) : nodes[wall.side == 0 ? inward : nodes.size() - 1 - inward]});
        return solution.evaluate(u, points);
      };
      Vector jump = nearEnd(1);
      addScaled(-1, nearEnd(-1), jump);
      if (team::maxAbs(jump) <= mostJumpShare * team::maxAbs(solution.onGrid(u))) continue;
      warnings.add(wall.condition->place, scalar.name +
                                              " does not approach this value, but jumps to it at the last grid point. "
                                              "Either the equation fixes another value at " +
                                              axis.sideName(wall.side) + ", or n is far too small");
    }
  }
}

}  // namespace lathe
