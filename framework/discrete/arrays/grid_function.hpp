#pragma once

#include <deque>

#include "lathe/discrete/arrays/tensor.hpp"
#include "lathe/expression/evaluator.hpp"
#include "lathe/geometry/domain.hpp"

namespace lathe {

/// A formula on a product of point sets. A part that depends on fewer axes is computed on their
/// product only, and one that does not depend on time only once.
class GridFunction {
 public:
  /// `points` holds the coordinates by axis; they and the domain must outlive the function.
  /// `fields` are the unknowns of f, in the order in which their values will come.
  GridFunction(const Expression& f, const Domain& domain, std::vector<View> points,
               std::vector<Expression> fields = {});

  // Parts point into one another, so it cannot be copied.
  GridFunction(GridFunction&&) = default;
  ~GridFunction() = default;

  Shape shape() const { return shape_; }
  /// Without fields, a point at which f has only a limit gets the limit; one with none stays not finite.
  void evaluate(double t, Span out, std::span<const View> fields = {}) const;
  Vector operator()(double t, std::span<const View> fields = {}) const;

 private:
  using Mask = unsigned;  // a bit for each axis, then one for what changes from call to call
  struct Array {
    Mask mask;
    View values = {};
  };
  struct Part {
    Evaluator evaluator;
    std::vector<std::size_t> inputs;  // indices into arrays_
    std::size_t output;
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
