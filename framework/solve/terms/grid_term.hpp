#pragma once

#include <memory>

#include "lathe/discrete/arrays/grid_function.hpp"
#include "lathe/solve/terms/samples.hpp"

namespace lathe {

class ReductionTerm;

/// Evaluates and linearizes a formula of the scalars, their derivatives and their reductions, at the points of a
/// region.
class GridTerm {
 public:
  /// `samples` are those of all scalars. Each evaluation sees the states that they have loaded.
  GridTerm(const Expression& f, const Region& region, const Mesh& mesh, std::deque<Samples>& samples);

  GridTerm(GridTerm&&) = default;
  ~GridTerm() = default;

  bool isLinear() const { return isLinear_; }
  Shape shape() const { return function_.shape(); }
  Index size() const { return shape().size(); }
  /// Tells whether all the states that it reads were loaded as zero.
  bool readsOnlyZeros() const;

  /// Writes the size() values of the formula at time t.
  void evaluate(double t, Span out);
  /// Keeps the derivatives of the formula by each unknown, at the states that are loaded now.
  void linearize(double t);
  /// Applies the derivatives that linearize() kept to the states that are loaded now.
  void applyLinearization(Span out);

 private:
  /// An input is an unknown of the formula, with its samples or its reduction, and the slope of the formula by it.
  struct Input {
    Expression unknown;
    Samples* samples = nullptr;
    std::size_t handle = 0;
    std::shared_ptr<ReductionTerm> reduction = nullptr;
    Vector spread = {};  // the values of a number or a reduction at the points of the region
    std::optional<GridFunction> slope = std::nullopt;
    Vector slopeValues = {};
  };
  /// Marks a layer of nodes on the axis or at infinity, where a formula may have only a limit.
  struct SingularEnd {
    int axis;
    Index node;
    Stencil extrapolation;
  };

  static bool isZero(const Input& input);
  /// Points `values_` to the inputs. Without a time, the reductions are linearized.
  void gather(std::optional<double> t);
  /// Replaces each value at a singular end that is not finite by an extrapolation from the nodes beside it.
  void takeLimits(Span values) const;

  Expression formula_;
  const Mesh& mesh_;
  Region region_;
  std::vector<View> points_;
  bool isLinear_;
  GridFunction function_;
  std::vector<Input> inputs_;
  std::vector<View> values_;
  std::vector<SingularEnd> singularEnds_;
  double time_ = 0;
};

}  // namespace lathe
