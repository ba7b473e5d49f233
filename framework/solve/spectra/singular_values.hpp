#pragma once

#include "lathe/interfaces/writer.hpp"

namespace lathe {

/// A dense decomposition takes at most this many unknowns, as docs/eigenproblems.md states. Its cost is cubic in them.
inline constexpr Index largestDenseSingularValues = 3000;

/// Returns the least and the greatest singular value. Those of a large matrix are found by power iteration, to about
/// 1%, if it has a narrow band. For any other large matrix it returns none.
std::optional<Interval> singularValueRange(const NamedMatrix& matrix);

}  // namespace lathe
