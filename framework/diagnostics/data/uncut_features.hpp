#pragma once

#include "lathe/discrete/mesh/mesh.hpp"
#include "lathe/problem/roughness.hpp"

namespace lathe {

/// Tells whether the nodes of an axis lie so far apart that a layer could fall between them.
bool missesLayer(const MeshAxis& axis, const ThinLayer& layer);

/// Warns of jumps that lie at no seam, and of thin layers that a grid of a given size misses.
void warnOfUncutFeatures(const Mesh& mesh, Warnings& warnings);

}  // namespace lathe
