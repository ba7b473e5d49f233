#pragma once

#include <memory>

#include "lathe/solve/direct/separation.hpp"
#include "lathe/solve/plan/principal_part.hpp"

namespace lathe {

class BlockOperator;

enum class Solver : std::uint8_t {
  direct,     ///< one solve for each subsystem, by separation of variables
  iterative,  ///< an iteration on the terms that those solves leave out, which they precondition
};

/// Some scalars that one direct solve takes together.
struct SubsystemPlan {
  std::vector<std::size_t> members;  ///< their numbers in the problem, ascending
  Separation separation;
  std::vector<std::size_t> floating = {};  ///< those that are fixed only up to a constant, by their place in `members`
  /// Why the solve has only an average of the operators; none if it has the operators themselves.
  std::optional<Obstacle> whyAveraged = std::nullopt;
  /// Why the scalar is not solved together with those to which linear terms tie it.
  std::optional<Obstacle> whyApart = std::nullopt;
  /// Which terms that the solve leaves out depend on its result; none if it needs no iteration.
  std::optional<Obstacle> whyIterated = std::nullopt;
  /// The assembled operator, if the plan had to try it and found it regular.
  std::shared_ptr<BlockOperator> tried = nullptr;
};

/// Which solver takes a problem on a mesh, and why. Solvers are built from a plan, and decide nothing of this
/// themselves. The mesh must outlive it.
struct Plan {
  Solver solver;
  std::string reason;
  std::vector<SubsystemPlan> parts;
  /// Whether the parts hold every term as it stands, and none reads another.
  bool isWhole = false;
  /// Whether it is for a pencil, whose stiffness may be singular.
  bool isForPencil = false;
  std::vector<std::string> borders = {};  ///< the names of the numbers, which belong to no part
};

/// The plan for a steady state. It is whole if every scalar is alone, linear and separable.
Plan planSteady(const Mesh& mesh);
/// The plan for eigenvalues or growth rates. It is whole if the pencil is linear and separates.
Plan planPencil(const Mesh& mesh);
/// The plan for a caller that needs all scalars as one CoupledSystem. An evolution gives its typical step.
Plan planSystem(const Mesh& mesh, Regime regime, double step = 0);

/// Separates the problem with all its terms as they stand, or says why that cannot be done.
OrObstacle<std::vector<SubsystemPlan>> separateWhole(const Mesh& mesh);

/// The plan in words: a line on the solver, and lines on the scalars that are solved together, apart or averaged.
std::vector<std::string> describe(const Plan& plan, const Domain& domain);

}  // namespace lathe
