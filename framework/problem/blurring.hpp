// No break can lie on a jump that follows no axis, or moves, and no grid can hold its derivative. So it is replaced by
// a front that is as thin as the grid allows, and the solution converges to that of the jump with the first order.
#pragma once

#include <string>
#include <vector>

#include "lathe/geometry/domain.hpp"

namespace lathe {

struct BlurredJump {
  Expression argument;  ///< changes its sign at the jump
  double width;         ///< the change of the argument over the half-width of the front that takes the jump's place
  std::string place;
  bool isDelta = false;  ///< whether the deck has typed its derivative
};

/// Returns the half-width of a front that so many points on an interval can hold.
double frontWidthFor(Interval interval, Index points);

/// Adds the stray jumps that f differentiates. `widths` has the half-width of a front along each axis.
void addBlurredJumps(const Expression& f, const std::string& place, const Domain& domain, Interval times, View widths,
                     std::vector<BlurredJump>& jumps);

/// Returns the smooth function that stands for a call, if its switch is one of the jumps, and otherwise the call.
Expression blurred(const Expression& call, const std::vector<BlurredJump>& jumps);

}  // namespace lathe
