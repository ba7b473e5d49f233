#pragma once

#include "lathe/discrete/mesh/mesh.hpp"
#include "lathe/discrete/spaces/subsystem.hpp"

namespace lathe {

/// Holds units in which the entries of a block operator are all of about one size.
struct Balance {
  Vector units;  ///< by scalar; each is a power of two, so that it adds no round-off
  double rate;   ///< the inverse of the unit of time
};

/// Returns the units for functions that vary over the whole domain, or with `atGridScale` over the spacing of the grid.
/// They change with the deck's units just as the scalars do.
Balance balanceOf(const Subsystem& subsystem, const Mesh& mesh, bool atGridScale);

}  // namespace lathe
