#pragma once

#include <cmath>
#include <functional>
#include <optional>

#include "lathe/numerics/array.hpp"

namespace lathe {

/// A function of a few variables, which like them is of order 1. It is told the value that is expected at x, and may
/// have none there.
using Objective = std::function<std::optional<double>(const Vector& x, double expected)>;

/// Goes downhill from x, where the objective has the given value, to a local minimum or until the value is below
/// `enough`. The objective itself keeps its lowest point. Returns how much further it seems to fall, which is
/// round-off at a minimum, and more where the descent met the end of the objective's range.
double descend(const Objective& objective, Vector x, double value, double enough = -INFINITY);

}  // namespace lathe
