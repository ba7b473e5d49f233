#pragma once

#include "lathe/solve/terms/grid_term.hpp"

namespace lathe {

/// The speeds at which first derivatives carry the scalars across the grid.
class Advection {
 public:
  Advection(const Mesh& mesh, std::deque<Samples>& samples);

  /// The largest sum over the axes of |speed| / spacing, for the states that the samples hold.
  double rate(double t);

 private:
  struct Flow {
    std::vector<Expression> speeds;  // by axis
    std::deque<GridTerm> terms = {};
  };

  std::deque<Flow> flows_;        // the distinct ones
  std::vector<Vector> slowness_;  // [axis][grid point]: 1 / spacing
  Vector speed_;
  Vector sum_;
};

}  // namespace lathe
