#pragma once

#include "lathe/solve/direct/separation.hpp"

namespace lathe {

/// Tells whether the matrices and factors of a subsystem would fit in memory, before any of them is allocated. All
/// ranks get the same answer.
bool factorsFit(const Mesh& mesh, const Separation& separation);

}  // namespace lathe
