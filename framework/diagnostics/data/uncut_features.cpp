#include "lathe/diagnostics/data/uncut_features.hpp"

#include <numeric>
#include <set>

namespace lathe {

namespace {

void warnOfJumpsInside(const Mesh& mesh, int axis, Warnings& warnings) {
  const DomainAxis& along = mesh.domain().axes[axis];
  std::set<std::string> named;
  for (const RoughPoint& point : roughnessOf(mesh.problem()).points[axis]) {
    if (point.kind != Switch::Kind::jump || !point.isOfEquation ||
        findSeam(mesh.problem().breaks[axis], point.where.at, along))
      continue;
    if (!named.insert(point.place).second) continue;
    warnings.add(
        point.place,
        point.formula + " jumps at " + along.name + " = " + shortNumber(point.where.at) +
            ", where no break is, so the error falls slowly with n, and a thin layer may be missed. " +
            (mesh[axis].method.hasAutomaticBreaks ? "List its jumps under discretization." + along.name + ".breaks"
                                                  : "Write `breaks: auto` under discretization." + along.name));
  }
}

}  // namespace

bool missesLayer(const MeshAxis& axis, const ThinLayer& layer) {
  // Empirical: a peak is about this many of its widths wide where it has a tenth of its height.
  constexpr double mostWidths = 8;
  return axis.widestGapIn(layer.extent) > mostWidths * layer.width;
}

void warnOfUncutFeatures(const Mesh& mesh, Warnings& warnings) {
  const Roughness& roughness = roughnessOf(mesh.problem());
  for (const BlurredJump& jump : mesh.problem().blurredJumps) {
    warnings.add(jump.place,
                 (jump.isDelta ? "the source delta(" : "the jump of step(") + toString(jump.argument) +
                     ") follows no axis, or moves. No break can lie there, so it is smoothed over a few grid points, "
                     "and the error falls only like 1/n. Choose coordinates that follow it, or smooth it with tanh");
  }
  for (const auto& [formula, place] : roughness.strays) {
    warnings.add(
        place,
        formula +
            " has a jump that follows no axis, or moves. No break can lie there, so the error falls slowly with n, "
            "and a grid may miss a small shape. Choose coordinates that follow it, or smooth it with tanh");
  }
  for (int a = 0; a < mesh.axisCount(); ++a) {
    warnOfJumpsInside(mesh, a, warnings);
    const std::string& name = mesh.domain().axes[a].name;
    std::set<std::string> named;
    for (const ThinLayer& layer : roughness.layers[a]) {
      if (!missesLayer(mesh[a], layer) || !named.insert(layer.place).second) continue;
      const bool canBeCut = layer.isLocal() && !mesh[a].method.hasAutomaticBreaks;
      warnings.add(layer.place, layer.formula + " changes within about " + shortNumber(layer.width) + " near " + name +
                                    " = " + shortNumber(std::midpoint(layer.extent.from, layer.extent.to)) +
                                    ", and the grid is too coarse there to see that. " +
                                    (canBeCut ? "Write `breaks: auto` under discretization." + name + ", or raise n"
                                              : "Raise n, or widen it"));
    }
  }
}

}  // namespace lathe
