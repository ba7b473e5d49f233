#pragma once
#include "lathe/analysis/continuation/branch_request.hpp"

namespace lathe {

/// The outcome of a continuation: the branch with its events, and the state at its last point.
struct FollowedBranch {
  std::shared_ptr<const Mesh> mesh;  ///< the mesh with the parameter of the last point
  Vector values;                     ///< the grid values at the last point, one scalar after another
  Result::Branch branch = {};
  std::vector<Result::Event> events = {};
  Warnings warnings = {};
  double seconds = 0;
};

/// Follows a branch by pseudo-arclength continuation, with adaptive steps. It fails only if there is no first point.
FollowedBranch followBranch(const Mesh& mesh, const BranchRequest& request);

}  // namespace lathe
