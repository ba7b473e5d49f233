#pragma once

#include "lathe/discrete/mesh/solution.hpp"
#include "lathe/interfaces/writer.hpp"

namespace lathe {

/// For a domain with two axes. `problem` tells which runs can be compared.
Portrait portraitOf(const Solution& solution, std::size_t problem);

}  // namespace lathe
