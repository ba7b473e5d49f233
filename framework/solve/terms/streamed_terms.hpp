#pragma once

#include "lathe/discrete/arrays/grid_function.hpp"
#include "lathe/solve/terms/samples.hpp"

namespace lathe {

/// Computes the loads of nonlinear terms on a grid too large for the cache. The terms are computed together, strip by
/// strip: each strip goes from the modes of the outer axis to the grid and back, so no whole array of grid values is
/// ever stored.
class StreamedTerms {
 public:
  StreamedTerms(const Mesh& mesh, std::deque<Samples>& samples);

  /// Adds a term and returns its number, or none if it cannot be streamed.
  std::optional<std::size_t> include(const Expression& f, ScalarSystem& target);
  /// Writes the load of a term, for the states that the samples hold.
  void project(std::size_t term, double t, Span load);

 private:
  /// An input is an unknown of some term. Its `modes` are sampled along all axes but the outer one.
  struct Input {
    Expression unknown;
    Samples* samples;
    std::size_t handle;
    Sampling outer;
    View modes = {};
    Index version = -1;
  };
  /// A term has a formula for each strip. Its `modes` are its values, projected along the outer axis only.
  struct Term {
    ScalarSystem* target;
    std::vector<std::size_t> inputs = {};
    std::deque<GridFunction> byStrip = {};
    Vector modes = {};
  };

  void computeStrip(Index strip);

  const Mesh& mesh_;
  std::deque<Samples>& samples_;
  std::vector<View> points_;
  Shape shape_;
  std::vector<Index> stripStarts_;  // where each strip starts along the second axis, and then that axis' extent
  std::vector<Input> inputs_;
  std::deque<Term> terms_;
  double time_ = 0;
};

}  // namespace lathe
