#include "lathe/geometry/coordinate_system.hpp"

#include "lathe/geometry/domain.hpp"

namespace lathe {

std::optional<int> CoordinateSystem::find(AxisKind kind) const {
  for (int k = 0; k < 3; ++k) {
    if (directions_[k].kind == kind) return k;
  }
  return std::nullopt;
}

bool CoordinateSystem::hasComponent(const Domain& domain, int direction) const {
  return domain.has(directions_[direction].name);
}

}  // namespace lathe
