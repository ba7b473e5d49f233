#pragma once

#include "lathe/expression/expression.hpp"

namespace lathe {

/// Multiplies out the terms of f that hold unknowns, and applies sin(a)^2 + cos(a)^2 = 1 for each of the `angles`.
/// Terms that cancel to round-off are dropped. The terms without unknowns stay as they are.
Expression expanded(const Expression& f, const std::vector<Expression>& angles);

}  // namespace lathe
