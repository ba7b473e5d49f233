// A two-level Galerkin preconditioner.
#include "lathe/solve/eigen/coarse_inverse.hpp"

#include <cmath>
#include <numbers>

namespace lathe {
namespace {

// [count, points], with orthonormal rows: waves on a periodic axis, and else polynomials.
Matrix smoothFunctions(const MeshAxis& axis, Index count) {
  const View s = axis.grid->points().nodes;
  Matrix table = Matrix::dense(count, axis.points());
  for (Index k = 0; k < count; ++k) {
    const Span row = table.row(k);
    for (Index j = 0; j < axis.points(); ++j) {
      const double angle = std::numbers::pi * static_cast<double>((k + 1) >> 1) * s[j];
      const double wave = k % 2 == 0 ? std::cos(angle) : std::sin(angle);
      row[j] = k == 0 || axis.mapped.physical().isPeriodic() ? wave : s[j] * table(k - 1, j);
    }
    for (Index pass = 0; pass < 2 * k; ++pass) addScaled(-dot(table.row(pass % k), row), table.row(pass % k), row);
    const double norm = std::sqrt(dot(row, row));
    for (double& entry : row) entry /= norm;
  }
  return table;
}

// Each axis keeps the same share of its points.
Shape coarsened(Shape fine, Index size) {
  Shape coarse = fine;
  for (double share = 0.7; coarse.size() > std::max<Index>(size, 1); share *= 0.98) {
    for (int a = 0; a < mostAxes; ++a) coarse.extents[a] = std::lround(std::ceil(share * static_cast<double>(fine[a])));
  }
  return coarse;
}

}  // namespace

CoarseInverse::CoarseInverse(std::function<void(View, Span)> apply, const Mesh& mesh, Index scalars, Index budget)
    : apply_(std::move(apply)), fine_(mesh.shape()), coarse_(coarsened(fine_, budget / scalars)) {
  constexpr double clearance = 1e-4;  // from a neutral mode
  for (int a = 0; a < mesh.axisCount(); ++a) {
    up_[a] = smoothFunctions(mesh[a], coarse_[a]);
    down_[a] = up_[a].transposed();
  }
  const Index size = scalars * coarse_.size();
  Matrix columns = Matrix::dense(size, size);
  Vector unit(size);
  Vector image(scalars * fine_.size());
  for (Index j = 0; j < size; ++j) {
    unit[j] = 1;
    apply_(moved(up_, coarse_, unit), image);
    copyInto(moved(down_, fine_, image), columns.row(j));
    columns.at(j, j) -= clearance;
    unit[j] = 0;
  }
  factors_ = factor(columns.transposed());
}

Vector CoarseInverse::moved(const std::array<Matrix, mostAxes>& tables, Shape from, View x) const {
  const Index scalars = std::ssize(x) / from.size();
  Vector values(x.begin(), x.end());
  for (int a = 0; a < mostAxes; ++a) {
    if (fine_[a] == 1) continue;
    Lines lines = from.along(a);
    lines.outer *= scalars;
    from = from.with(a, tables[a].columns());
    Vector next(scalars * from.size());
    multiplyAlong(tables[a], lines, values, next);
    values = std::move(next);
  }
  return values;
}

// The rough part comes first, because through the walls it has a large smooth effect.
void CoarseInverse::solve(Span x) const {
  Vector rough = moved(up_, coarse_, moved(down_, fine_, x));
  addScaled(-1, x, rough);
  Vector effect(x.size());
  apply_(rough, effect);
  addScaled(-1, effect, x);
  Vector smooth = moved(down_, fine_, x);
  factors_->solve(smooth);
  std::ranges::transform(moved(up_, coarse_, smooth), rough, x.begin(), std::plus());
}

}  // namespace lathe
