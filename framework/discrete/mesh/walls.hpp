#pragma once

#include "lathe/discrete/mesh/mesh.hpp"

namespace lathe {

/// Locates a condition that has a boundary value. A seam counts as a wall here.
struct WallCondition {
  const Condition* condition;
  int axis;
  int side;     ///< the site
  Index datum;  ///< the condition's index among the boundary values of its axis

  bool isSeam() const { return side >= firstSeamSite; }
};

/// Lists the conditions of a scalar that have a boundary value, by axis and site.
std::vector<WallCondition> wallConditionsOf(const ScalarProblem& scalar, const Domain& domain);

/// Returns the mesh's coordinates on these walls, or on the rim where they meet, by axis. Every rank has all of them.
std::vector<View> pointsAt(const Mesh& mesh, const std::vector<WallCondition>& walls);

/// Returns the largest finite magnitude of f at the mesh's points on these walls.
double largestOn(const Mesh& mesh, const std::vector<WallCondition>& walls, const Expression& f, double t);

/// Tells whether `gap` matters on these walls, compared with the variation of f and with the round-off of f.
bool isSignificant(const Mesh& mesh, const std::vector<WallCondition>& walls, const Expression& gap,
                   const Expression& f, double t);

/// Tells whether f differs between the two ends of a periodic axis, on these walls.
bool jumpsAcrossPeriod(const Mesh& mesh, std::vector<WallCondition> walls, int axis, const Expression& f, double t);

}  // namespace lathe
