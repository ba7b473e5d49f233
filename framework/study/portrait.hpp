#pragma once

#include "lathe/discrete/mesh/solution.hpp"
#include "lathe/interfaces/writer.hpp"

namespace lathe {

/// Samples all fields of a solution on two axes, at points that depend on the domain alone, so that a report can
/// subtract one run from another. `problem` tells which runs can be compared.
Portrait portraitOf(const Solution& solution, std::size_t problem);

}  // namespace lathe
