#pragma once

#include "lathe/discrete/mesh/mesh.hpp"

namespace lathe {

/// A condition that has a boundary value, and where it holds.
struct WallCondition {
  const Condition* condition;
  int axis;
  int side;
  Index datum;  ///< its place among the values of that axis
};

std::vector<WallCondition> wallConditionsOf(const ScalarProblem& scalar, const Domain& domain);

/// The mesh's points on these walls, or on the rim where they meet. Every rank has all of them.
std::vector<View> pointsAt(const Mesh& mesh, const std::vector<WallCondition>& walls);

/// The largest finite magnitude of f there.
double largestOn(const Mesh& mesh, const std::vector<WallCondition>& walls, const Expression& f, double t);

/// Whether `gap` matters on these walls, beside the variation of f and beside its round-off.
bool isSignificant(const Mesh& mesh, const std::vector<WallCondition>& walls, const Expression& gap,
                   const Expression& f, double t);

/// Whether f differs between the two ends of a periodic axis, on these walls.
bool jumpsAcrossPeriod(const Mesh& mesh, std::vector<WallCondition> walls, int axis, const Expression& f, double t);

}  // namespace lathe
