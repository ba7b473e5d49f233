#pragma once

#include "lathe/expression/evaluator.hpp"
#include "lathe/solve/axis/axis_form.hpp"
#include "lathe/solve/direct/kronecker.hpp"

namespace lathe {

/// Selects the operator A = mass M + stiffness L(t) by its two weights and its time.
struct OperatorWeights {
  double mass;
  double stiffness;
  double t;
  bool imaginary = false;  ///< whether the imaginary part of A is meant, instead of the real part
};

/// Applies and solves the operators on a part of the unknowns that no operator ties to the rest: one azimuthal
/// mode, or all. Its state is the tensor product of its axes' states. The entries that are a boundary value along some
/// axis are its boundary entries: they belong to the walls, rims and corners.
class Block {
 public:
  /// The first `outerAxes` of the axes are restricted or sliced forms, which the ScalarSystem transforms. The
  /// `lineAxis`, if there is one, is solved by elimination. All other axes are decoupled or diagonalized.
  Block(const TensorForm& form, std::vector<std::shared_ptr<AxisForm>> axes, int outerAxes,
        std::optional<int> lineAxis);

  int axisCount() const { return static_cast<int>(axes_.size()); }
  std::optional<int> lineAxis() const { return hasLine_ ? std::optional(lineAxis_) : std::nullopt; }
  /// Returns the line axis, or the last axis if there is none.
  int solvedAxis() const { return lineAxis_; }
  Shape unknownShape() const { return unknownShape_; }
  const AxisForm& axis(int a) const { return *axes_[a]; }
  Shape stateShape() const { return stateShape_; }
  Shape loadShape() const { return loadShape_; }
  /// Returns the shape after a transform. `flatAxis`, if any, has a single point and is left alone.
  Shape shapeAfter(Transform transform, int flatAxis = -1) const;
  Shape shapeBefore(Transform transform, int flatAxis = -1) const;
  /// Transforms along the inner axes, from an array of shapeBefore() to one of shapeAfter().
  void transform(Transform transform, View in, Span out, int flatAxis = -1) const;

  /// These tell whether other blocks may be transformed, or solved, at the same time as this one.
  bool transformsConcurrently() const;
  bool solvesConcurrently() const { return !axes_[lineAxis_]->changesInTime(); }

  /// Returns the operator A that `weights` select, as it acts on the unknowns alone.
  std::vector<KroneckerTerm> matrices(OperatorWeights weights);
  /// Computes load = A state.
  void apply(OperatorWeights weights, View state, Span load);
  /// Solves A state = load for the unknowns, given the boundary entries of the state.
  void solve(OperatorWeights weights, View load, Span state);
  /// Factors A now, so that solve() need not.
  void prepare(OperatorWeights weights);

  /// An entry that is added to the stiffness, to make it regular although it annihilates a constant.
  struct Pin {
    Position unknown;
    Index row;          ///< along the line axis; along the others it is that of the unknown
    Index scalars = 1;  ///< the number of scalars that are interleaved along the line axis
  };
  /// Returns an unknown that fixes the constant, whose state is `constant`. Later attempts, up to `pinAttempts`, choose
  /// others.
  Position unknownToPin(View constant, int attempt) const;
  /// Sets the pin of one scalar, in the place of any earlier one.
  void pin(std::size_t scalar, Pin entry);
  /// There is one attempt each for the middle, the first and the last suitable unknown along the line axis.
  static constexpr int pinAttempts = 3;

 private:
  /// A term is a weight times the Kronecker product of one operator for each axis.
  struct Term {
    double weight;
    std::vector<AxisOperator> factors;
  };
  /// Holds the terms of the operator that one OperatorWeights selects. Terms that differ only along the line axis are
  /// added up.
  struct Sum {
    Vector roleWeights;
    double time = 0;
    std::vector<Term> terms;
  };

  Index outerExtent(int axis, Transform transform) const;
  /// Makes `sum` the operator that `weights` select. Returns whether it had to change.
  bool update(OperatorWeights weights, Sum& sum);
  void subtractBoundaryEntries(const Term& term, View state, Span load) const;
  View multiplied(const Term& term, int skipped, View x, Shape& shape) const;
  Term pinTerm(const Pin& pin, const std::vector<Term>& terms) const;
  std::vector<KroneckerTerm> pinnedMatrices(std::vector<Term> terms) const;

  std::vector<TensorForm::Product> products_;
  std::vector<std::pair<TensorForm::Role, Evaluator>> roles_;
  std::vector<std::shared_ptr<AxisForm>> axes_;
  int outerAxes_;
  int lineAxis_;
  bool hasLine_;
  Shape unknownShape_;
  Shape stateShape_;
  Shape loadShape_;
  Vector roleWeights_;
  std::array<Sum, 2> applied_;  // the operators with and without stiffness, which a step may apply in turn
  Sum solved_;                  // the operator to which factors_ belongs
  std::unique_ptr<Factorization> factors_;
  std::map<std::size_t, Pin> pins_;
};

}  // namespace lathe
