#pragma once

#include "lathe/discrete/mesh/solution.hpp"
#include "lathe/interfaces/writer.hpp"

namespace lathe {

/// Returns how the coefficients of each component decay along each axis. They are those of a Chebyshev series, or of
/// a Fourier series on a periodic axis, whatever the basis.
std::vector<Decay> decaysOf(const Solution& solution);

}  // namespace lathe
