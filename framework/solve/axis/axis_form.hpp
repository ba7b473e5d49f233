#pragma once

#include "lathe/discrete/mesh/axis_rule.hpp"
#include "lathe/discrete/spaces/axis_space.hpp"

namespace lathe {

/// The maps between grid values, states and loads.
enum class Transform : std::uint8_t {
  project,        ///< grid values to a load
  analyze,        ///< grid values to a state
  synthesize,     ///< a state to grid values
  projectPadded,  ///< values on the padded grid to a load
};

/// Names some points of an axis.
struct Site {
  enum class Place : std::uint8_t {
    grid,
    padded,
    lowerEnd,
    upperEnd,
    belowSeam,
    aboveSeam,
    listed,  ///< the points of `rule`
    summed,  ///< one value, the weighted sum over the points of `rule`
  };
  Site(Place where = Place::grid, std::shared_ptr<const AxisRule> points = nullptr)
      : place(where), rule(std::move(points)) {}

  Site(std::size_t index, SeamSide side)
      : place(side == SeamSide::before ? Place::belowSeam : Place::aboveSeam), seam(index) {}

  Place place;
  std::shared_ptr<const AxisRule> rule;
  std::size_t seam = 0;

  bool isAtSeam() const { return place == Place::belowSeam || place == Place::aboveSeam; }

  /// Tells whether it gives one value.
  bool isSingle() const {
    return place == Place::lowerEnd || place == Place::upperEnd || place == Place::summed || isAtSeam();
  }
  auto operator<=>(const Site&) const = default;
};

/// A request for a derivative by the coordinate, at some points of an axis.
struct Sampling {
  Site site;
  int derivative = 0;
  auto operator<=>(const Sampling&) const = default;
};

/// Returns the coordinates of a site's points. That of a sum is the first of its rule.
View positionsOf(const MeshAxis& axis, const Site& site);

/// A range of consecutive unknowns of an axis.
struct UnknownRange {
  Index first;
  Index count;
};

class AxisForm;

/// A list of forms: one for each of some axes, outermost first, or one for each of some scalars.
using AxisForms = std::vector<std::shared_ptr<AxisForm>>;

/// Holds the terms of one axis as matrices, with the transforms that go with them: either as a basis assembles them, or
/// in their common eigenvectors. A state along the axis is size() unknowns followed by data() boundary values, and a
/// load has rows() entries.
class AxisForm {
 public:
  AxisForm(const Mesh& mesh, int axis, const ScalarProblem& scalar, const TensorForm& form);
  /// Makes a form for the transforms of a space. Its only term is the identity.
  explicit AxisForm(std::shared_ptr<const AxisSpace> space);
  /// Makes a form of several scalars from its matrices. It has no transforms. `member` is the form of any of them.
  AxisForm(const AxisForm& member, std::vector<AxisOperator> operators, Border border);

  /// Returns this form in a basis that decouples the unknowns, which is made at the first call. The form must have at
  /// most two terms, and they must stay the same in time. With `insistOnEigenvectors`, they are taken however
  /// ill-conditioned.
  const std::shared_ptr<AxisForm>& diagonalized(bool insistOnEigenvectors = false);
  /// Returns the form of a range of unknowns that no operator ties to the rest. It has no transforms, and an identity
  /// as its last operator. Operator i loses `shifts[i]` times that identity.
  AxisForm restricted(Index first, Index count, View shifts) const;

  /// Returns the part of a decoupled form that one rank holds: a range of its unknowns, and all its boundary values.
  /// That part has no transforms.
  static std::shared_ptr<AxisForm> sliced(const std::shared_ptr<AxisForm>& whole, Index first, Index count);
  /// Returns where the unknowns of a restricted or sliced form start among those of the axis.
  Index offset() const { return offset_; }

  const std::vector<AxisTerm>& terms() const { return terms_; }
  const std::vector<AxisOperator>& operators() const { return operators_; }
  bool isEigenbasis() const { return isEigenbasis_; }
  bool changesInTime() const { return changesInTime_; }
  /// Assembles the terms anew if they differ at this time.
  void moveTo(double t);

  Index points() const { return space_->axis().points(); }
  Index size() const { return operators_[0].matrix->columns(); }
  Index rows() const { return operators_[0].matrix->rows(); }
  Index data() const { return jointBorder_ ? std::ssize(operators_[0].columns) : space_->data(); }
  const AxisSpace& space() const { return *space_; }
  /// Returns the conditions that are left to the solver. There are none if the operators are square.
  const Border& border() const;

  /// Tells whether an operator ties the unknowns up to i to any later one.
  bool ties(Index i) const;
  /// Tells whether no operator ties more than two unknowns together.
  bool isDecoupled() const;
  /// Tells whether it is cheaper to solve along this axis than to diagonalize it.
  bool isCheapToSolve() const;
  /// Tells whether a constant meets the conditions, and the leading term takes it to zero.
  bool annihilatesConstants() const { return space_->admitsConstants() && terms_[0][0].isZero(); }
  /// Returns the unknown on which the leading term is smallest. The form must be decoupled or diagonalized.
  Index nullIndex() const;

  /// These return the length of a line before and after a transform.
  Index extentBefore(Transform transform) const;
  Index extentAfter(Transform transform) const;
  /// Transforms each line of `in`, which is [lines.outer, extentBefore(), lines.inner].
  void apply(Transform transform, Lines lines, View in, Span out) const;
  /// Takes each line of `states` to the values of a derivative at the points of `sampling`.
  void sample(const Sampling& sampling, Lines lines, View states, Span values) const;

  /// Turns the transforms into matrices, if that is faster for this many lines.
  void tabulateFor(Index lines);
  /// Makes what sample() needs. Returns whether several threads may then call that at once.
  bool prepare(const Sampling& sampling) const;
  /// Tells whether several threads may call apply() at once.
  bool isReentrant() const { return !dense_.empty() || isPlainCopy_; }

  /// Tells whether this sampling and the projection both take lines side by side. Threads may then share them.
  bool worksAcross(const Sampling& sampling) const;

  /// Returns, for each entry of a state, about the root mean square of the function that it multiplies.
  Vector entrySizes() const;

  /// Returns, for each boundary value, the unknowns that take all but a narrow layer out of its lifting.
  const std::vector<Stencil>& liftingFits() const;

 private:
  class Diagonalizer;
  class Sampler;
  AxisForm(std::shared_ptr<const AxisSpace> space, std::vector<AxisTerm> terms)
      : space_(std::move(space)), terms_(std::move(terms)) {}

  /// Returns the matrix of a transform as [extentBefore(), extentAfter()], which is the transpose that dense_ holds.
  Matrix tableOf(Transform transform) const;
  const Sampler* samplerFor(const Sampling& sampling) const;

  std::shared_ptr<const AxisSpace> space_;
  std::vector<AxisTerm> terms_;
  std::vector<AxisOperator> operators_;
  std::optional<Border> jointBorder_;  // only a form of several scalars has one
  Index offset_ = 0;
  std::shared_ptr<const AxisForm> whole_;  // the form of which this one is a slice, if any
  bool changesInTime_ = false;
  double time_ = 0;
  /// The tabulated transforms are stored transposed. In a diagonalized form, the change of basis is part of each.
  std::map<Transform, Matrix> dense_;
  bool isEigenbasis_ = false;
  bool isPlainCopy_ = false;  // whether a state and a load are just the grid values
  bool hasManyLines_ = false;
  std::shared_ptr<AxisForm> diagonalized_;
  mutable std::optional<std::vector<Stencil>> liftingFits_;
  mutable std::map<Sampling, std::shared_ptr<const Sampler>> samplers_;
};

}  // namespace lathe
