#pragma once

#include <memory>

#include "lathe/discrete/mesh/mesh.hpp"
#include "lathe/problem/reductions.hpp"

namespace lathe {

/// Holds the points along one axis at which a reduction reads its operand, and the weight of each.
struct AxisRule {
  Vector s;
  Vector positions;
  Vector weights;
};

/// Returns the rule by which a reduction removes an axis from `factor` times a function. The factor is a formula of
/// that axis's coordinate. No point with a weight lies at infinity, unless `at` asks for it.
AxisRule ruleFor(const Reduction& reduction, const Mesh& mesh, int axis, const Expression& factor = 1);

/// Returns the weights by which values at some nodes next to one end of a rule give the value at that end.
Stencil extrapolationToEnd(View nodes, int side);

}  // namespace lathe
