#pragma once

#include "lathe/interfaces/writer.hpp"

namespace lathe {

inline constexpr Index largestDenseSingularValues = 3000;

/// The least and the greatest singular value. A large matrix must be banded;
/// they are then found by power iteration, to about 1%. None if it is not.
std::optional<Interval> singularValueRange(const NamedMatrix& matrix);

}  // namespace lathe
