// The coarse inverse is a two-level Galerkin preconditioner.
#include "lathe/solve/eigen/coarse_inverse.hpp"

#include <cmath>
#include <numbers>

namespace lathe {
namespace {

// Returns the smoothest functions along an axis as the orthonormal rows of a [count, points] table. They are waves on a
// periodic axis, and polynomials on any other.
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
    // Gram-Schmidt runs twice, since once loses orthogonality to round-off.
    for (Index pass = 0; pass < 2 * k; ++pass) addScaled(-dot(table.row(pass % k), row), table.row(pass % k), row);
    const double norm = std::sqrt(dot(row, row));
    for (double& entry : row) entry /= norm;
  }
  return table;
}

// Returns a shape of at most `size` entries, in which each axis keeps the same share of its points.
Shape coarsened(Shape fine, Index size) {
  // Empirical: the share starts with room left for the rough functions, and falls slowly so as to use most of `size`.
  constexpr double largestShare = 0.7;
  constexpr double shrinkage = 0.98;
  Shape coarse = fine;
  for (double share = largestShare; coarse.size() > std::max<Index>(size, 1); share *= shrinkage) {
    for (int a = 0; a < mostAxes; ++a) coarse.extents[a] = std::lround(std::ceil(share * static_cast<double>(fine[a])));
  }
  return coarse;
}

}  // namespace

CoarseInverse::CoarseInverse(std::function<void(View, Span)> apply, const Mesh& mesh, Index scalars, Index budget)
    : apply_(std::move(apply)), fine_(mesh.shape()), coarse_(coarsened(fine_, budget / scalars)) {
  // This shift keeps a neutral mode from making the coarse matrix singular. Empirical: more would spoil the inverse.
  constexpr double clearance = 1e-4;
  for (int a = 0; a < mesh.axisCount(); ++a) {
    prolongation_[a] = smoothFunctions(mesh[a], coarse_[a]);
    restriction_[a] = prolongation_[a].transposed();
  }
  const Index size = scalars * coarse_.size();
  Matrix columns = Matrix::dense(size, size);
  Vector unit(size);
  Vector image(scalars * fine_.size());
  for (Index j = 0; j < size; ++j) {
    unit[j] = 1;
    apply_(transferred(prolongation_, coarse_, unit), image);
    copyInto(transferred(restriction_, fine_, image), columns.row(j));
    columns.at(j, j) -= clearance;
    unit[j] = 0;
  }
  factors_ = factor(columns.transposed());
}

// Takes the values of all scalars from one level to the other, with one table for each axis.
Vector CoarseInverse::transferred(const std::array<Matrix, mostAxes>& tables, Shape from, View x) const {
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

// The rough part is solved first, because through the walls it has a large smooth effect.
void CoarseInverse::solve(Span x) const {
  Vector rough = transferred(prolongation_, coarse_, transferred(restriction_, fine_, x));
  addScaled(-1, x, rough);
  Vector effect(x.size());
  apply_(rough, effect);
  addScaled(-1, effect, x);
  Vector smooth = transferred(restriction_, fine_, x);
  factors_->solve(smooth);
  std::ranges::transform(transferred(prolongation_, coarse_, smooth), rough, x.begin(), std::plus());
}

}  // namespace lathe
