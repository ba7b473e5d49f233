#pragma once

#include "lathe/discrete/mesh/mesh.hpp"
#include "lathe/solve/stepping/time_method.hpp"

namespace lathe {

/// Warns if fixed steps amplify waves along a periodic axis that the linear terms only carry or disperse.
void warnOfGrowingWaves(const Mesh& mesh, const TimeMethod& method, Warnings& warnings);

}  // namespace lathe
