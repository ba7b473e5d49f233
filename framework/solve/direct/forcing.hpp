#pragma once

#include "lathe/discrete/arrays/grid_function.hpp"
#include "lathe/solve/direct/scalar_system.hpp"

namespace lathe {

/// Projects grid values at time t. A value that is not finite is an error, unless the basis ignores
/// its point; `subject` names it in the message.
void projectChecked(ScalarSystem& system, View values, Span load, const std::string& place, const std::string& subject,
                    double t);

/// The load of a scalar's source at any time. Terms that are a function of time times one of
/// space are projected once.
class Forcing {
 public:
  explicit Forcing(ScalarSystem& system);

  /// load += scale F(t).
  void add(double scale, double t, Span load);

 private:
  ScalarSystem& system_;
  std::vector<std::pair<Evaluator, Vector>> separated_;
  std::optional<GridFunction> remainder_;
  std::optional<double> remainderTime_;
  Vector values_;
  Vector remainderLoad_;
};

}  // namespace lathe
