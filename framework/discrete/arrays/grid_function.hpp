#pragma once

#include <deque>

#include "lathe/discrete/arrays/tensor.hpp"
#include "lathe/expression/evaluator.hpp"
#include "lathe/geometry/domain.hpp"

namespace lathe {

/// Evaluates a formula on a product of point sets, again and again. A part that depends on fewer axes is computed on
/// their product only, and a part that does not depend on time is computed only once.
class GridFunction {
 public:
  /// `points` holds the coordinates by axis; they and the domain must outlive the function.
  /// `fields` are the unknowns of f, in the order in which their values will come.
  GridFunction(const Expression& f, const Domain& domain, std::vector<View> points,
               std::vector<Expression> fields = {});

  // Parts point into one another, so a GridFunction cannot be copied.
  GridFunction(GridFunction&&) = default;
  ~GridFunction() = default;

  Shape shape() const { return shape_; }
  /// Writes f at time t into `out`, which has the shape `shape()`, as each of `fields` does. Without fields, a point at
  /// which f has only a limit gets the limit, and a point with none stays not finite.
  void evaluate(double t, Span out, std::span<const View> fields = {}) const;
  Vector operator()(double t, std::span<const View> fields = {}) const;

 private:
  using Mask = unsigned;  // a bit for each axis, then one for what changes from call to call
  /// Refers to the values of a variable or of a part, on the axes in its mask.
  struct Array {
    Mask mask;
    View values = {};
  };
  /// Computes one subexpression from earlier arrays.
  struct Part {
    Evaluator evaluator;
    std::vector<std::size_t> inputs;  // indices into arrays_
    std::size_t output;               // an index into arrays_
    Vector values = {};
  };
  class Hoister;

  Shape shapeOf(Mask mask) const;
  void run(const Part& part, Span out) const;
  void takeLimits(double t, Span out) const;
  double limit(Vector point, int fromAxis) const;

  const Domain& domain_;
  Expression formula_;
  std::vector<Expression> variables_;  // the coordinates, t, the fields
  Shape shape_;
  mutable std::vector<Array> arrays_;         // the variables, then the parts
  mutable std::deque<Part> parts_;            // each after those that it reads; the whole formula last
  mutable std::vector<Evaluator> pointwise_;  // the formula, and the size of its terms, which may cancel
};

}  // namespace lathe
