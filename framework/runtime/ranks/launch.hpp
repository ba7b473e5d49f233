#pragma once

#include <functional>
#include <string>

#include "lathe/runtime/ranks/communicator.hpp"

namespace lathe {

/// Starts and ends MPI for a process that is one of several started by mpirun or srun. Any other process never touches
/// MPI.
class Launch {
 public:
  /// Tells whether a launcher has started several processes.
  static bool isParallel();

  /// Makes all launched processes the team. Throws an InputError unless they have the same task, and processors that
  /// round alike.
  void join(const std::string& task);
  /// Tells whether this process prints the result.
  bool printsResult() const { return !all_ || all_->rank() == 0; }
  /// Every process ends here, with a status of 0 unless it has failed. One of the failed processes calls `report`,
  /// and keeps its status. If others still wait for it in the middle of a run, it then kills them.
  int leave(int status, const std::function<void()>& report);

 private:
  std::unique_ptr<Communicator> all_;
};

}  // namespace lathe
