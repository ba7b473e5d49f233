#pragma once

#include "lathe/expression/table.hpp"
#include "lathe/numerics/threads.hpp"
#include "lathe/runtime/ranks/team.hpp"

namespace lathe {

/// Holds the choices for one run that come from its caller and not from the deck.
struct RunSettings {
  int threads = 1;
  bool isVerbose = false;  ///< whether the log shows each stage, and not only warnings
  /// If this is set, stopwatches count only the time in which the thread has a core, so other work cannot distort them.
  bool countsOwnTimeOnly = false;
};

/// Owns all that one run has beside its problem: threads, ranks, clocks, the log's level, and what its tables have to
/// report. Runs with a context each share nothing that changes, so they may go on at once.
///
/// While a context lives, it is that of the thread that made it and of its pool. It is found through the thread
/// because the loops of a run pass through plugins, whose interfaces cannot hand it on. Contexts may nest.
class RunContext {
 public:
  explicit RunContext(RunSettings settings = {});
  RunContext(const RunContext&) = delete;
  RunContext& operator=(const RunContext&) = delete;
  ~RunContext();

  /// Returns the innermost context of the calling thread. A thread that has made none gets one with default settings.
  static RunContext& current();

  const RunSettings& settings() const { return settings_; }
  /// Keeps all loops on the calling thread. It must be called before the first parallel loop.
  void keepToOneThread();
  /// Returns the ranks, on which the functions in the namespace `team` act. A new context has only this rank.
  team::Members& members() { return members_; }
  const std::shared_ptr<RangeViolation>& rangeViolation() const { return rangeViolation_; }
  /// Returns the number of iterations that the run's linear solves have taken so far.
  Index& linearIterations() { return linearIterations_; }
  /// Returns the processor time of this run's threads, from an arbitrary origin.
  double processorSeconds() const { return pool_.processorSeconds(); }

 private:
  RunSettings settings_;
  team::Members members_;
  Index linearIterations_ = 0;
  std::shared_ptr<RangeViolation> rangeViolation_ = std::make_shared<RangeViolation>();
  ThreadPool pool_;
  RunContext* outer_;
};

}  // namespace lathe
