#pragma once

#include "lathe/discrete/mesh/mesh.hpp"
#include "lathe/runtime/warnings.hpp"
#include "lathe/solve/stepping/time_method.hpp"

namespace lathe {

/// Warns of a basis that gives a system modes which would grow during the run, and which the default basis does not
/// have. It refuses the basis if round-off alone would spoil the solution. Diffusion hides such modes, and undamped
/// waves do not.
void checkGrowingModes(const Mesh& mesh, const TimeMethod& method, Warnings& warnings);

}  // namespace lathe
