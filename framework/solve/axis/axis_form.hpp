#pragma once

#include "lathe/discrete/spaces/axis_space.hpp"

namespace lathe {

enum class Transform : std::uint8_t {
  project,        ///< grid values to a load
  analyze,        ///< grid values to a state
  synthesize,     ///< a state to grid values
  projectPadded,  ///< values on the padded grid to a load
};

/// A derivative by the coordinate, at some points of an axis.
struct Sampling {
  enum class Place : std::uint8_t { grid, padded, lowerEnd, upperEnd };
  Place place;
  int derivative;

  auto operator<=>(const Sampling&) const = default;
};

/// The coordinates of those points.
View positionsOf(const MeshAxis& axis, Sampling::Place place);

/// Consecutive unknowns of an axis.
struct UnknownRange {
  Index first;
  Index count;
};

/// The terms of one axis as matrices, and the transforms that go with them: as a basis assembles
/// them, or in their common eigenvectors. A state along the axis is size() unknowns, then data().
class AxisForm {
 public:
  AxisForm(const Mesh& mesh, int axis, const ScalarProblem& scalar, const TensorForm& form);

  /// The same in a basis that decouples the unknowns, made at the first call. It needs at most
  /// two terms, which stay the same in time.
  const std::shared_ptr<AxisForm>& diagonalized();
  /// A range of unknowns that no operator ties to the rest. It has no transforms, and an identity
  /// as its last operator. Operator i loses `shifts[i]` times that identity.
  AxisForm restricted(Index first, Index count, View shifts) const;

  /// The part of a decoupled form that one rank holds: a range of its unknowns, and all its boundary values. It has no
  /// transforms either.
  static std::shared_ptr<AxisForm> sliced(const std::shared_ptr<AxisForm>& whole, Index first, Index count);
  /// Where the unknowns of a restricted or sliced form start among those of the axis.
  Index offset() const { return offset_; }

  const std::vector<AxisTerm>& terms() const { return terms_; }
  const std::vector<AxisOperator>& operators() const { return operators_; }
  bool changesInTime() const { return changesInTime_; }
  /// Assembles the terms anew if they differ at this time.
  void moveTo(double t);

  Index points() const { return space_->axis().points(); }
  Index size() const { return operators_[0].matrix->columns(); }
  Index rows() const { return operators_[0].matrix->rows(); }
  Index data() const { return space_->data(); }
  const Border& border() const;

  /// Whether an operator ties unknown i to the next.
  bool ties(Index i) const;
  /// Whether no operator ties more than two unknowns together.
  bool isDecoupled() const;
  /// Whether it is cheaper to solve along this axis than to diagonalize it.
  bool isCheapToSolve() const;
  /// Whether a constant meets the conditions, and the leading term takes it to zero.
  bool annihilatesConstants() const { return space_->admitsConstants() && terms_[0][0].isZero(); }
  /// In a decoupled or diagonalized form: the unknown on which the leading term is smallest.
  Index nullIndex() const;

  Index extentBefore(Transform transform) const;
  Index extentAfter(Transform transform) const;
  void apply(Transform transform, Lines lines, View in, Span out) const;
  /// From states to values.
  void sample(Sampling sampling, Lines lines, View states, Span values) const;

  /// Turns its transforms into matrices, if that is faster for this many lines.
  void tabulateFor(Index lines);
  /// Makes what sample() needs. Returns whether several threads may then call that at once.
  bool prepare(Sampling sampling) const;
  /// The same for apply().
  bool isReentrant() const { return !dense_.empty() || isPlainCopy_; }

  /// Whether this sampling, and the projection, take lines side by side. Threads may then share them.
  bool worksAcross(Sampling sampling) const;

  /// For each boundary value, the unknowns that take all but a narrow layer out of its lifting.
  const std::vector<Stencil>& liftingFits() const;

 private:
  class Diagonalizer;
  class Sampler;
  AxisForm(std::shared_ptr<const AxisSpace> space, std::vector<AxisTerm> terms)
      : space_(std::move(space)), terms_(std::move(terms)) {}

  /// Transposed, as dense_ holds it.
  Matrix tableOf(Transform transform) const;
  const Sampler* samplerFor(Sampling sampling) const;

  std::shared_ptr<const AxisSpace> space_;
  std::vector<AxisTerm> terms_;
  std::vector<AxisOperator> operators_;
  Index offset_ = 0;
  std::shared_ptr<const AxisForm> whole_;  // of a slice
  bool changesInTime_ = false;
  double time_ = 0;
  std::map<Transform, Matrix> dense_;  // transposed; in a diagonalized form, the change of basis is part of each
  bool isEigenbasis_ = false;
  bool isPlainCopy_ = false;  // whether a state and a load are just the grid values
  bool hasManyLines_ = false;
  std::shared_ptr<AxisForm> diagonalized_;
  mutable std::optional<std::vector<Stencil>> liftingFits_;
  mutable std::map<Sampling, std::shared_ptr<const Sampler>> samplers_;
};

}  // namespace lathe
