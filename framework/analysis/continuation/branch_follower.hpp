#pragma once
#include "lathe/analysis/continuation/branch_request.hpp"

namespace lathe {

struct FollowedBranch {
  std::shared_ptr<const Mesh> mesh;  ///< with the parameter of the last point
  Vector values;                     ///< of all scalars there
  Result::Branch branch = {};
  std::vector<Result::Event> events = {};
  Warnings warnings = {};
  double seconds = 0;
};

/// Pseudo-arclength continuation, with adaptive steps. It fails only if there is no first point.
FollowedBranch followBranch(const Mesh& mesh, const BranchRequest& request);

}  // namespace lathe
