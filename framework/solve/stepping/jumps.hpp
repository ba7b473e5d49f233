#pragma once

#include "lathe/expression/evaluator.hpp"
#include "lathe/interfaces/time_integrator.hpp"
#include "lathe/problem/problem.hpp"

namespace lathe {

/// Whether a source, a coefficient or a condition depends on t.
bool isDriven(const Problem& problem);

/// The times at which some step(g(t)) or sign(g(t)) in a problem switches.
class Jumps {
 public:
  explicit Jumps(const Problem& problem);

  bool areBetween(double from, double to) const;
  /// A step from `now`, cut short so that it ends just before a jump. One at its very start stays within it.
  Step upToFirst(double now, Step step) const;

 private:
  std::vector<Evaluator> switches_;
};

}  // namespace lathe
