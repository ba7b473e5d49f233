#pragma once

#include <functional>
#include <string>

#include "lathe/runtime/ranks/communicator.hpp"

namespace lathe {

/// The life of a process as one of those that mpirun or srun has started. Any other process never touches MPI.
class Launch {
 public:
  /// Whether a launcher has started several processes.
  static bool isParallel();

  /// Makes all of them the team. Throws an InputError unless they have the same task, and processors that round alike.
  void join(const std::string& task);
  /// Whether this process prints the result.
  bool speaks() const { return !all_ || all_->rank() == 0; }
  /// Every process ends here, with a status of 0 unless it has failed. One of those that have calls `report`, and
  /// keeps its status. If others still wait for it in the middle of a run, it then kills them.
  int leave(int status, const std::function<void()>& report);

 private:
  std::unique_ptr<Communicator> all_;
};

}  // namespace lathe
