#pragma once

#include "lathe/solve/plan/plan.hpp"

namespace lathe {

/// A steady state as a solver returns it, before it is measured and written.
struct SteadyState {
  std::vector<Vector> values;         ///< the grid values, as [scalar][point]
  std::vector<std::string> floating;  ///< the scalars that were given zero mean
  double solveSeconds = 0;
  Warnings ofFamily = {};  ///< says that the Jacobian is singular; kept apart, since at an onset it must be
};

/// Solves by the plan's solver. Refuses data that admit no solution.
SteadyState solveSteady(const Mesh& mesh, const Plan& plan, Warnings& warnings);

/// Solves for one scalar after another, by a whole plan.
SteadyState solveDirectly(const Mesh& mesh, const Plan& plan, Warnings& warnings);

/// Solves any problem by Newton's method, with a plan from planSystem(). An empty guess stands for `initial`.
SteadyState solveCoupledSteady(const Mesh& mesh, const Plan& plan, View guess, Warnings& warnings);

/// Returns the grid values of all scalars, one after another.
Vector joinedValues(const SteadyState& state);

}  // namespace lathe
