#pragma once

#include "lathe/expression/evaluator.hpp"
#include "lathe/interfaces/time_integrator.hpp"
#include "lathe/problem/problem.hpp"

namespace lathe {

/// Tells whether a source, a coefficient or a condition depends on t.
bool isDriven(const Problem& problem);

/// Finds the times at which some step(g(t)) or sign(g(t)) in a problem switches.
class Jumps {
 public:
  explicit Jumps(const Problem& problem);

  /// Tells whether some switch has different values at these two times.
  bool areBetween(double from, double to) const;
  /// Returns the step from `now`, cut short so that it ends just before the first jump. A jump at the very start of the
  /// step stays within it.
  Step upToFirst(double now, Step step) const;

 private:
  std::vector<Evaluator> switches_;
};

}  // namespace lathe
