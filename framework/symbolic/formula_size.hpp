#pragma once

#include "lathe/symbolic/value.hpp"

namespace lathe {

/// Returns the value, but refuses one that is too long or too deep once it is written out. Constants that name one
/// another, and high derivatives, can make it so from a few lines.
Value withinLimits(const Value& value);

}  // namespace lathe
