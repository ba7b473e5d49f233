#pragma once

#include "lathe/discrete/mesh/mesh.hpp"
#include "lathe/discrete/spaces/axis_operator.hpp"
#include "lathe/discrete/spaces/tensor_form.hpp"
#include "lathe/geometry/regularity.hpp"

namespace lathe {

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

  /// Returns the number of boundary values.
  Index data() const { return data_; }
  /// Tells whether a constant meets the conditions with zero data.
  bool admitsConstants() const { return admitsConstants_; }

  /// Returns the number of equations.
  Index rows() const { return space_->size() - std::ssize(border_.data); }
  /// Returns about the largest that a boundary value is for any function of size 1 that the grid can hold.
  double largestDatum(Index datum) const;
  /// Returns the end that a boundary value belongs to.
  int sideOf(Index datum) const {
    return datum < (request_.ends[0].takesData() ? std::ssize(request_.ends[0].conditions) : 0) ? 0 : 1;
  }

  AxisOperator assemble(const AxisTerm& term, double t) const { return assembleIn(*space_, data_, term, t); }
  /// Returns the matrices of a term that acts on the states of another space along this axis, and gives loads of this.
  AxisOperator assembleOn(const AxisSpace& other, const AxisTerm& term) const;
  /// Returns the weights on a state that give a term at one end.
  Vector readingAt(int side, const AxisTerm& term) const;

  /// Returns, for each boundary value, the smallest state that has 1 for it and 0 for the others. The shape is
  /// [data][unknowns + data].
  std::vector<Vector> minimalLiftings() const;

 private:
  AxisOperator assembleIn(const Space& space, Index data, const AxisTerm& term, double t) const;
  void lowerDegree();
  AxisOperator assembleThroughGrid(const AxisSpace& other, const AxisTerm& term) const;
  std::optional<Vector> borderRowFor(int side, const Vector& weights) const;
  Vector valuesOf(View state) const;

  const MeshAxis& axis_;
  Regularity regularity_;
  SpaceRequest request_;
  std::unique_ptr<Space> space_;
  std::unique_ptr<Space> padded_;
  const Space* tests_;  // the space whose rows the equation has, which differs from space_ only for a constraint
  Ends testEnds_;
  Border border_;
  Index data_;
  bool admitsConstants_ = true;
};

}  // namespace lathe
