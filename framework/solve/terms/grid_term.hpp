#pragma once

#include "lathe/discrete/arrays/grid_function.hpp"
#include "lathe/solve/terms/samples.hpp"

namespace lathe {

/// A formula of the scalars and their derivatives, at the points of a region, with its linearization.
class GridTerm {
 public:
  /// `samples` are those of all scalars. Each evaluation sees the states that they have loaded.
  GridTerm(const Expression& f, const Region& region, const Mesh& mesh, std::deque<Samples>& samples);

  const Expression& formula() const { return formula_; }
  bool isLinear() const { return isLinear_; }
  Index size() const { return function_.shape().size(); }

  void evaluate(double t, Span out);
  /// Keeps the derivatives by each unknown.
  void linearize(double t);
  /// Their action on the states that are loaded now.
  void applyLinearization(Span out);

 private:
  struct Input {
    Expression unknown;
    Samples* samples;
    std::size_t handle;
    std::optional<GridFunction> slope = std::nullopt;
    Vector slopeValues = {};
  };
  /// A slab of nodes on the axis or at infinity, where a formula may have only a limit.
  struct SingularEnd {
    int axis;
    Index node;
    Stencil extrapolation;
  };

  void gather();
  void takeLimits(Span values) const;

  Expression formula_;
  const Mesh& mesh_;
  std::vector<View> points_;
  bool isLinear_;
  GridFunction function_;
  std::vector<Input> inputs_;
  std::vector<View> values_;
  std::vector<SingularEnd> singularEnds_;
  double time_ = 0;
};

}  // namespace lathe
