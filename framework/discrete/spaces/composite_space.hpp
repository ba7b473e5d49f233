#pragma once

#include "lathe/discrete/spaces/seam_elimination.hpp"
#include "lathe/numerics/factorization.hpp"

namespace lathe {

/// The space of a scalar along an axis in pieces. It is made of the spaces that any bases give to the pieces, and its
/// functions meet the conditions at the seams. It leaves no border rows to the solver.
class CompositeSpace final : public AxisSpace {
 public:
  CompositeSpace(const Mesh& mesh, int axis, const ScalarProblem& scalar, const TensorForm& form);

  const Space& space() const override { return *plain_; }
  const Space& paddedSpace() const override { return *padded_; }
  Parity parity() const override { return pieces_[0]->parity(); }
  const Border& border() const override { return border_; }
  Index data() const override { return elimination_.data(); }
  bool admitsConstants() const override { return admitsConstants_; }
  std::vector<Segment> segments() const override { return elimination_.segments(); }

  double largestDatum(Index datum) const override { return elimination_.largestDatum(datum); }
  DatumPlace placeOf(Index datum) const override { return elimination_.placeOf(datum); }
  Vector unknownNorms() const override { return elimination_.unknownNorms(); }

  AxisOperator assemble(const AxisTerm& term, double t) const override;
  AxisOperator assembleOn(const AxisSpace& space, const AxisTerm& term) const override;
  Vector readingAt(int site, SeamSide side, const AxisTerm& term) const override;

 private:
  class Transforms;

  /// Returns the operator whose rows are those of the pieces, and which acts on the joint states of `columns`.
  AxisOperator joined(const std::vector<AxisOperator>& parts, const SeamElimination& columns) const;
  /// Writes the state that stands for one line of grid values.
  void analyze(View values, Span state) const;

  std::vector<std::unique_ptr<BasisSpace>> pieces_;
  SeamElimination elimination_;
  Border border_;
  bool admitsConstants_;
  std::unique_ptr<Space> plain_;
  std::unique_ptr<Space> padded_;
  // The first analysis makes these.
  mutable std::vector<AxisOperator> masses_;
  mutable std::unique_ptr<Factorization> massFactors_;
  mutable std::vector<Vector> ownStates_;
  mutable Vector defect_;
  mutable Vector load_;
};

}  // namespace lathe
