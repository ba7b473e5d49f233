#pragma once

#include "lathe/discrete/mesh/solution.hpp"
#include "lathe/interfaces/writer.hpp"

namespace lathe {

/// For each component and axis, in the same series whatever the basis.
std::vector<Decay> decaysOf(const Solution& solution);

}  // namespace lathe
