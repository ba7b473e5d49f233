#pragma once

#include <functional>
#include <span>
#include <vector>

#include "lathe/interfaces/mapping.hpp"

namespace lathe {

/// Bounds a formula over a box of its variables, by interval arithmetic. Unlike samples, the bounds miss no peak. They
/// are tight if each variable occurs once, and otherwise tighten as the box shrinks. They are not rounded outward.
class Bounds {
 public:
  /// f must hold no unknown, and no symbol but the variables.
  Bounds(const Expression& f, const std::vector<Expression>& variables);

  /// Returns the bounds, which are infinite where none are known.
  Interval operator()(std::span<const Interval> box) const;
  Interval operator()(Interval range) const { return (*this)(std::span(&range, 1)); }

 private:
  using Rule = std::function<Interval(Interval a, Interval b)>;
  /// A step gives one slot from two earlier ones.
  struct Step {
    Rule rule;
    std::size_t a;
    std::size_t b;
    std::size_t result;
  };
  class Compiler;

  std::vector<Step> steps_;
  mutable std::vector<Interval> slots_;  // the variables come first
  std::size_t result_ = 0;
};

/// Returns a point that halves an interval, or that halves its orders of magnitude if it is far wider than `scale`.
double bisectionPoint(Interval interval, double scale);

/// Returns the interval with a distant point in the place of each infinite end.
Interval finitePartOf(Interval interval);

}  // namespace lathe
