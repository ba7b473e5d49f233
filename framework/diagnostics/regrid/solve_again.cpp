#include "lathe/diagnostics/regrid/solve_again.hpp"

#include <cmath>

namespace lathe {

double measureAgain(const Mesh& mesh, const Sizes& sizes, const GridMeasure& measure) {
  return solveAgain(mesh, sizes, [&](const std::shared_ptr<const Mesh>& other, Warnings& dropped) {
    return measure(*other, dropped);
  });
}

Sizes scaledSizes(const Mesh& mesh, const std::function<double(int, double)>& resize) {
  Sizes sizes;
  for (int a = 0; a < mesh.axisCount(); ++a)
    sizes.push_back(std::lround(resize(a, static_cast<double>(mesh[a].method.size()))));
  return sizes;
}

Sizes refinedSizes(const Mesh& mesh, double factor) {
  return scaledSizes(mesh, [&](int /*axis*/, double n) { return std::ceil(factor * n); });
}

}  // namespace lathe
