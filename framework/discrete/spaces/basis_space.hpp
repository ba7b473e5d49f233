#pragma once

#include "lathe/discrete/spaces/axis_space.hpp"
#include "lathe/geometry/regularity.hpp"

namespace lathe {

/// The space that a basis gives to one scalar in one piece of an axis, which is mostly the whole of it. Its sites are
/// the two ends of the piece.
class BasisSpace final : public AxisSpace {
 public:
  BasisSpace(const Mesh& mesh, int axis, std::size_t piece, const ScalarProblem& scalar, const TensorForm& form);

  const MappedPiece& mapped() const { return mapped_; }
  const MeshPiece& piece() const { return piece_; }
  const Ends& ends() const { return request_.ends; }

  const Space& space() const override { return *space_; }
  const Space& paddedSpace() const override { return padded_ ? *padded_ : *space_; }
  Parity parity() const override { return request_.ends[0].exponent % 2 == 0 ? Parity::even : Parity::odd; }
  const Border& border() const override { return border_; }
  Index data() const override { return data_; }
  bool admitsConstants() const override { return admitsConstants_; }
  std::vector<Segment> segments() const override { return {{space_->size(), rows()}}; }

  double largestDatum(Index datum) const override;
  /// Returns the same for any weights on u, du/ds, ... at one end.
  double largestReading(int side, View weights) const;
  DatumPlace placeOf(Index datum) const override;
  Vector unknownNorms() const override;

  AxisOperator assemble(const AxisTerm& term, double t) const override { return assembleIn(*space_, data_, term, t); }
  AxisOperator assembleOn(const AxisSpace& space, const AxisTerm& term) const override;
  Vector readingAt(int site, SeamSide side, const AxisTerm& term) const override;
  /// Returns the weights on a state that give a sum of weights on u, du/ds, ... at one end.
  Vector readingOf(int side, const Vector& weights) const;
  Vector valuesOf(View state) const;

 private:
  AxisOperator assembleIn(const Space& space, Index data, const AxisTerm& term, double t) const;
  void lowerDegree();
  AxisOperator assembleThroughGrid(const BasisSpace& other, const AxisTerm& term) const;
  std::optional<Vector> borderRowFor(int side, const Vector& weights) const;

  const MappedPiece& mapped_;
  const MeshPiece& piece_;
  const Chosen<Basis>& basis_;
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
