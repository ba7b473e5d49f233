#pragma once

#include <functional>
#include <string>

#include "lathe/numerics/array.hpp"

namespace lathe {

/// A number of independent jobs, and what to do with their outcomes.
struct Jobs {
  Index count;
  /// Runs in a worker process, and returns the job's outcome as bytes.
  std::function<std::string(Index job)> work;
  /// One of these two runs in the caller for each job, and the jobs come in any order.
  std::function<void(Index job, const std::string& bytes)> finished;
  std::function<void(Index job, const std::string& cause)> crashed;
};

/// Does the jobs on all the cores of all ranks. Workers are processes, so that a job that crashes or runs out of memory
/// takes no other with it. Only the leader hears of the outcomes.
void doOnRanks(const Jobs& jobs);

}  // namespace lathe
