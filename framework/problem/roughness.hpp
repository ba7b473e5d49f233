#pragma once

#include <string>
#include <vector>

#include "lathe/problem/problem.hpp"

namespace lathe {

/// A jump or a kink of the data, at a fixed position of one axis.
struct RoughPoint {
  Break where;
  Switch::Kind kind;
  bool isOfEquation;  ///< whether a coefficient or a source has it
  bool isOfWall;      ///< whether only a condition has it
  std::string formula;
  std::string place;
};

/// A jump that follows no axis, or that moves.
struct StrayJump {
  std::string formula;
  std::string place;
};

/// A range of one axis in which a smooth function changes much over a short distance.
struct ThinLayer {
  Interval extent;
  double width;  ///< that distance; the extent is much wider if the layer follows no axis, or moves
  std::string formula = {};
  std::string place = {};
  bool isOfStart = false;  ///< whether only the initial values of an evolution have it

  /// Tells whether it stays at one position of its axis, so that breaks can enclose it.
  bool isLocal() const;
};

/// What the formulas of a problem tell of places that a grid could miss, or resolve only slowly.
struct Roughness {
  std::vector<std::vector<RoughPoint>> points;  ///< by axis, without those on a wall
  std::vector<StrayJump> strays;
  std::vector<std::vector<ThinLayer>> layers;  ///< by axis
};

/// Examines the coefficients, sources, tables, wall data and initial values, and what probes integrate. The problem
/// keeps the result.
const Roughness& roughnessOf(const Problem& problem);

/// Tells whether the problem has a jump on which no break can lie.
bool hasStrayJump(const Problem& problem);

/// Tells whether jumps cross each other or lie within a wall. A solution is mostly singular at such a point.
bool hasCornerOfJumps(const Problem& problem);

/// Returns, by axis, the thin layers that the calls in f have, however they would fall between samples.
std::vector<std::vector<ThinLayer>> thinLayersOf(const Expression& f, const Domain& domain, Interval times);

/// Returns the layers that a solution may have along an axis because drift outweighs diffusion: where the drift runs
/// into a wall or a seam, and where it converges.
std::vector<ThinLayer> driftLayersOf(const Problem& problem, int axis);

}  // namespace lathe
