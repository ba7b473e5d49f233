#pragma once

#include "lathe/expression/evaluator.hpp"
#include "lathe/solve/axis/axis_form.hpp"
#include "lathe/solve/direct/kronecker.hpp"

namespace lathe {

/// The operator mass M + stiffness L(t).
struct OperatorWeights {
  double mass;
  double stiffness;
  double t;
  bool imaginary = false;  ///< whether its imaginary part is meant
};

/// A part of a scalar's unknowns that no operator ties to the rest: one azimuthal mode, or all.
/// Its state is the product of its axes' states. The entries with a boundary value along some
/// axis are its shell: walls, rims and corners.
class Block {
 public:
  /// The first `outerAxes` are restricted or sliced forms, which the system transforms. All others but
  /// `lineAxis`, if there is one, are decoupled or diagonalized.
  Block(const TensorForm& form, std::vector<std::shared_ptr<AxisForm>> axes, int outerAxes,
        std::optional<int> lineAxis);

  int axisCount() const { return static_cast<int>(axes_.size()); }
  std::optional<int> lineAxis() const { return hasLine_ ? std::optional(lineAxis_) : std::nullopt; }
  Shape unknownShape() const { return unknownShape_; }
  const AxisForm& axis(int a) const { return *axes_[a]; }
  Shape stateShape() const { return stateShape_; }
  Shape loadShape() const { return loadShape_; }
  /// The shape after a transform. `flatAxis`, if any, has a single point and is left alone.
  Shape shapeAfter(Transform transform, int flatAxis = -1) const;
  Shape shapeBefore(Transform transform, int flatAxis = -1) const;
  void transform(Transform transform, View in, Span out, int flatAxis = -1) const;

  /// Whether other blocks may be transformed, and whether they may be solved, at the same time as this one.
  bool transformsConcurrently() const;
  bool solvesConcurrently() const { return !axes_[lineAxis_]->changesInTime(); }

  /// A, on the unknowns alone.
  std::vector<KroneckerTerm> matrices(OperatorWeights weights);
  /// load = A state.
  void apply(OperatorWeights weights, View state, Span load);
  /// Solves A state = load for the unknowns, given the shell of the state.
  void solve(OperatorWeights weights, View load, Span state);
  /// Factors now what solve() would.
  void prepare(OperatorWeights weights);

  /// Makes an operator that annihilates constants regular, by adding to one diagonal entry.
  /// `constant` is the state of 1. Later attempts, up to `pinAttempts`, choose other entries.
  /// Returns the entry's place in the state.
  Index pin(View constant, int attempt);
  static constexpr int pinAttempts = 3;

 private:
  struct Term {
    double weight;
    std::vector<AxisOperator> factors;
  };
  /// The terms for one set of weights; those that differ only along the line axis are added up.
  struct Sum {
    Vector roleWeights;
    double time = 0;
    std::vector<Term> terms;
  };

  Index outerExtent(int axis, Transform transform) const;
  bool update(OperatorWeights weights, Sum& sum);
  void subtractShell(const Term& term, View state, Span load) const;
  View multiplied(const Term& term, int skipped, View x, Shape& shape) const;
  Term pinTerm() const;
  static std::vector<KroneckerTerm> matricesOf(const std::vector<Term>& terms);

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
  std::array<Sum, 2> applied_;  // with and without stiffness, which a step may use in turn
  Sum solved_;
  std::unique_ptr<Factorization> factors_;
  std::optional<Position> pin_;
};

}  // namespace lathe
