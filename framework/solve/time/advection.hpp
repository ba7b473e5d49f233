#pragma once

#include "lathe/solve/terms/grid_term.hpp"

namespace lathe {

/// Finds the speeds at which first derivatives carry the scalars across the grid, for the Courant number of a step.
class Advection {
 public:
  Advection(const Mesh& mesh, std::deque<Samples>& samples);

  /// Returns the largest sum over the axes of |speed| / spacing, for the states that the samples hold.
  double rate(double t);

 private:
  /// The speeds that carry a scalar, as formulas and as terms that evaluate them on the grid.
  struct Flow {
    std::vector<Expression> speeds;  // by axis
    std::deque<GridTerm> terms = {};
  };

  std::deque<Flow> flows_;               // the distinct flows of all scalars
  std::vector<Vector> inverseSpacings_;  // [axis][grid point]
  Vector speed_;
  Vector sum_;
};

}  // namespace lathe
