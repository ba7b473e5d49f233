#include "lathe/discrete/spaces/axis_space.hpp"

#include <numbers>

#include "lathe/discrete/spaces/basis_space.hpp"
#include "lathe/discrete/spaces/composite_space.hpp"
#include "lathe/numerics/factorization.hpp"

namespace lathe {

std::shared_ptr<const AxisSpace> AxisSpace::of(const Mesh& mesh, int axis, const ScalarProblem& scalar,
                                               const TensorForm& form) {
  if (mesh.domain().axes[axis].isCut) return std::make_shared<CompositeSpace>(mesh, axis, scalar, form);
  return std::make_shared<BasisSpace>(mesh, axis, 0, scalar, form);
}

std::vector<Vector> AxisSpace::minimalLiftings() const {
  const Index size = space().size();
  std::vector<Vector> states(data(), Vector(size + data()));
  for (Index d = 0; d < data(); ++d) states[d][size + d] = 1;
  if (size == 0) return states;
  if (!border().data.empty()) {
    // The last unknowns are the finest modes. They are spared, because the border rows take the place of their
    // equations.
    Vector taper(size);
    for (Index k = 0; k < size; ++k)
      taper[k] = std::pow(std::cos(std::numbers::pi / 2 * static_cast<double>(k) / static_cast<double>(size)), 2);
    const Matrix tapered = border().rows * Matrix::diagonal(taper);
    const Matrix shortest = inverse(tapered * border().rows.transposed()) * tapered;
    for (Index i = 0; i < shortest.rows(); ++i) {
      if (border().data[i] >= 0) addScaled(1, shortest.row(i), states[border().data[i]]);
    }
    return states;
  }
  // Without border rows, the liftings are the states that are orthogonal to every test function.
  const AxisOperator mass = assemble({1}, 0);
  const auto factors = factor(*mass.matrix);
  for (Index d = 0; d < data(); ++d) {
    addScaled(-1, mass.columns[d].weights, Span(states[d]).subspan(mass.columns[d].first));
    factors->solve(Span(states[d]).first(size));
  }
  return states;
}

}  // namespace lathe
