#pragma once

#include "lathe/discrete/mesh/mesh.hpp"

namespace lathe {

/// Returns the initial grid values of the scalars that a model corrects, by their names.
std::map<std::string, Vector> correctedStart(const Mesh& mesh);

}  // namespace lathe
