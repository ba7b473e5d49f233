#pragma once

#include "lathe/discrete/mesh/mesh.hpp"
#include "lathe/solve/stepping/time_method.hpp"

namespace lathe {

/// Refuses a basis that gives a system modes which would grow during the run, and which the default basis does not
/// have. Diffusion hides such modes, and undamped waves do not.
void refuseGrowingModes(const Mesh& mesh, const TimeMethod& method);

}  // namespace lathe
