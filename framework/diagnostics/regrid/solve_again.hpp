#pragma once

#include "lathe/discrete/mesh/mesh.hpp"

namespace lathe {

/// Solves the mesh's problem again, with the same methods and these numbers of points, and returns what
/// solve(otherMesh, warnings) returns. Every check that compares two grids goes through here.
///
/// The warnings of the other grid are dropped: they repeat those of the result, or concern a grid that the user never
/// sees. The mesh lasts as long as the returned value holds on to it.
template <class Solve>
auto solveAgain(const Mesh& mesh, const Sizes& sizes, const Solve& solve) {
  Warnings dropped;
  return solve(mesh.resized(sizes), dropped);
}

/// Solves on a mesh, and returns one number by which two grids can be compared.
using GridMeasure = std::function<double(const Mesh& mesh, Warnings& warnings)>;

/// Returns the measure of the mesh's problem with these numbers of points.
double measureAgain(const Mesh& mesh, const Sizes& sizes, const GridMeasure& measure);

/// Returns the sizes that `resize(axis, n)` makes of the mesh's own, to the nearest whole number.
Sizes scaledSizes(const Mesh& mesh, const std::function<double(int axis, double n)>& resize);

/// This factor on n gives the grid that confirms eigenvalues and onsets. docs/eigenproblems.md states it.
constexpr double finerGridFactor = 1.5;

/// Returns the mesh's sizes times a factor, rounded up.
Sizes refinedSizes(const Mesh& mesh, double factor);

}  // namespace lathe
