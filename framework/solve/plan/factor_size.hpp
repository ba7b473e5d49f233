#pragma once

#include "lathe/solve/direct/separation.hpp"

namespace lathe {

/// Tells whether the matrices and factors of a subsystem would fit in memory, before any of them is allocated. All
/// ranks get the same answer.
bool factorsFit(const Mesh& mesh, const Separation& separation);

/// Tells whether a direct solve is worth its cost. It is not if the matrix of a line has long rows.
bool factorsPay(const Mesh& mesh, const Separation& separation);

}  // namespace lathe
