#pragma once

#include "lathe/discrete/mesh/mesh.hpp"
#include "lathe/discrete/spaces/tensor_form.hpp"

namespace lathe {

/// A term as a matrix: it takes the state (c, g) to matrix c + sum_d columns[d] g[d].
struct AxisOperator {
  std::shared_ptr<const Matrix> matrix;
  std::vector<Stencil> columns = {};
};

/// alpha A + beta B.
AxisOperator combine(double alpha, const AxisOperator& a, double beta, const AxisOperator& b);

/// The space that a basis gives to one scalar, at one azimuthal mode, along one axis.
class AxisSpace {
 public:
  /// For the terms that `form` has along this axis, once they are compressed.
  AxisSpace(const Mesh& mesh, int axis, const ScalarProblem& scalar, const TensorForm& form);

  const MeshAxis& axis() const { return axis_; }
  const Space& space() const { return *space_; }
  /// The same on the padded grid, or else on the plain one.
  const Space& paddedSpace() const { return padded_ ? *padded_ : *space_; }
  Parity parity() const { return request_.ends[0].exponent % 2 == 0 ? Parity::even : Parity::odd; }
  const Border& border() const { return border_; }
  bool isForEigenvalues() const { return isForEigenvalues_; }
  /// The number of boundary values.
  Index data() const { return data_; }
  /// Whether a constant meets the conditions with zero data.
  bool admitsConstants() const { return admitsConstants_; }

  AxisOperator assemble(const AxisTerm& term, double t) const;

  /// For each boundary value, the smallest state that has 1 for it and 0 for the others.
  std::vector<Vector> narrowLiftings() const;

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
