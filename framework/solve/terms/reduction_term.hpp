#pragma once

#include <array>
#include <deque>
#include <optional>

#include "lathe/solve/terms/grid_term.hpp"

namespace lathe {

/// Evaluates and linearizes an `at`, an integral or a mean at the points of a region. Its operand is sampled where the
/// region and the reduction ask for it, so nothing is interpolated that is not a scalar.
class ReductionTerm {
 public:
  ReductionTerm(const Reduction& reduction, const Region& region, const Mesh& mesh, std::deque<Samples>& samples);

  bool readsOnlyZeros() const;
  void linearize(double t);
  /// Writes the values at time t, or else the linearization, on this rank's part of the region, which has this shape.
  void evaluate(std::optional<double> t, Shape shape, Span out);

 private:
  /// A linear term whose coefficient has become part of the weights. The samples add it up axis by axis.
  struct Product {
    double scale;
    Samples* samples;
    std::size_t handle;
  };
  bool findProducts(const Reduction& reduction, const Region& region, const Mesh& mesh, std::deque<Samples>& samples);
  void addUp(std::optional<double> t);

  bool isOnSlabs_;  // whether the ranks share the region
  Shape reduced_;   // the whole region, with one point along each axis that is removed
  Vector sums_;     // the result on that, which every rank has
  std::vector<Product> products_;
  // Any other operand is evaluated at all points of the rules.
  std::optional<GridTerm> operand_;
  std::array<Vector, mostAxes> weights_;  // empty along an axis that is kept
  std::optional<Index> slabStart_;        // none if every rank has all points of the operand
  Vector values_;
};

}  // namespace lathe
