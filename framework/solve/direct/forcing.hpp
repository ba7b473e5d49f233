#pragma once

#include "lathe/discrete/arrays/grid_function.hpp"
#include "lathe/solve/direct/scalar_system.hpp"

namespace lathe {

/// Projects grid values at time t. A value that is not finite is an error, unless the basis ignores
/// its point; `subject` names it in the message.
void projectChecked(ScalarSystem& system, View values, Span load, const std::string& place, const std::string& subject,
                    double t);

/// Gives the load of a scalar's source at any time. Terms that are a function of time times one of space are projected
/// only once.
class Forcing {
 public:
  explicit Forcing(ScalarSystem& system);

  /// Adds scale F(t) to the load.
  void add(double scale, double t, Span load);

 private:
  ScalarSystem& system_;
  std::vector<std::pair<Evaluator, Vector>> separated_;  // each factor in time, with the load of its factor in space
  std::optional<GridFunction> remainder_;                // the terms that must be projected anew at each time
  std::optional<double> remainderTime_;
  Vector values_;
  Vector remainderLoad_;
};

}  // namespace lathe
