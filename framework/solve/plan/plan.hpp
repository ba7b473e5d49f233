#pragma once

#include "lathe/solve/direct/separation.hpp"
#include "lathe/solve/plan/direct_part.hpp"

namespace lathe {

enum class Solver : std::uint8_t {
  direct,  ///< one solve for each scalar, by separation of variables
  sweeps,  ///< such solves in turn, with the other terms on the right side, and iterated if those feed back
};

/// What the direct solver takes of one scalar.
struct ScalarPlan {
  /// The equation as a sweep arranges it; null if the scalar is solved as it stands.
  std::shared_ptr<const DirectPart> part;
  Separation separation;
  /// Why the sweeps can use only an average of its operators; none if they use the operators themselves.
  std::optional<Obstacle> whyAveraged = std::nullopt;
};

/// Which solver takes a problem on a mesh, and why. Solvers are built from a plan, and decide nothing of this
/// themselves. The mesh must outlive it.
struct Plan {
  Solver solver;
  std::string reason;
  std::vector<ScalarPlan> scalars;
};

/// The plan for a steady state or an eigenproblem: direct if every scalar is alone, linear and separable.
Plan planFor(const Mesh& mesh, Regime regime);

/// The plan for a caller that needs all scalars as one system, for this reason.
Plan planSweeps(const Mesh& mesh, Regime regime, std::string reason);

/// The plan for the implicit part of a time step. Its scalars are arranged for sweeps, even if one pass is all they
/// need.
Plan planSteps(const Mesh& mesh);

/// Separates every scalar as it stands, or says why that would not be the whole problem.
OrObstacle<std::vector<Separation>> separateScalars(const Mesh& mesh);

/// The plan in words: a line on the solver, and one on each scalar whose operators are averaged.
std::vector<std::string> describe(const Plan& plan);

}  // namespace lathe
