// Chooses how an axis is refined.
#pragma once

#include "lathe/analysis/answer.hpp"

namespace lathe {

/// Returns the method with the next size in each piece whose n is automatic. The sizes go 16, 24, 32, 48, ...
AxisMethod raised(AxisMethod method);

/// Says how the search stands along one axis.
struct Progress {
  double error;
  double tolerance;
  bool hasStalled;  ///< whether the last refinement hardly lowered the error
};

/// Returns a mesh that should meet the tolerance more cheaply than `finer`, which has all pieces of the axis raised. It
/// raises only those that need it, or cuts those whose trouble lies in one place. It is null if there is no such mesh.
std::shared_ptr<const Mesh> refinedInPieces(const Mesh& mesh, const Answer& finer, int axis, const Progress& progress);

/// Returns the mesh with breaks round the layers that a strong drift makes, if it is far too coarse for any. Such a
/// layer spoils the whole solution, which then cannot show where it is.
std::shared_ptr<const Mesh> withDriftLayersCut(const Mesh& mesh, int axis);

}  // namespace lathe
