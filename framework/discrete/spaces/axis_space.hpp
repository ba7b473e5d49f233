#pragma once

#include "lathe/discrete/mesh/mesh.hpp"
#include "lathe/discrete/spaces/tensor_form.hpp"

namespace lathe {

/// Holds a term along one axis in matrix form. It takes the state (c, g), which is the unknowns and then the boundary
/// values, to matrix c + sum_d columns[d] g[d].
struct AxisOperator {
  std::shared_ptr<const Matrix> matrix;
  std::vector<Stencil> columns = {};
};

/// Returns alpha A + beta B.
AxisOperator combine(double alpha, const AxisOperator& a, double beta, const AxisOperator& b);

/// Turns terms along one axis into matrices, in the space that a basis gives to one scalar at one azimuthal mode.
class AxisSpace {
 public:
  /// Builds the space for the terms that `form` has along this axis, which must be compressed already.
  AxisSpace(const Mesh& mesh, int axis, const ScalarProblem& scalar, const TensorForm& form);

  const MeshAxis& axis() const { return axis_; }
  const Space& space() const { return *space_; }
  /// Returns the space on the padded grid, or on the plain grid if the axis is not dealiased.
  const Space& paddedSpace() const { return padded_ ? *padded_ : *space_; }
  Parity parity() const { return request_.ends[0].exponent % 2 == 0 ? Parity::even : Parity::odd; }
  const Border& border() const { return border_; }
  bool isForEigenvalues() const { return isForEigenvalues_; }
  /// Returns the number of boundary values.
  Index data() const { return data_; }
  /// Tells whether a constant meets the conditions with zero data.
  bool admitsConstants() const { return admitsConstants_; }

  AxisOperator assemble(const AxisTerm& term, double t) const;

  /// Returns, for each boundary value, the smallest state that has 1 for it and 0 for the others. The shape is
  /// [data][unknowns + data].
  std::vector<Vector> minimalLiftings() const;

 private:
  const MeshAxis& axis_;
  bool isForEigenvalues_;
  SpaceRequest request_;
  std::unique_ptr<Space> space_;
  std::unique_ptr<Space> padded_;
  Border border_;
  Index data_;
  bool admitsConstants_ = true;
};

}  // namespace lathe
