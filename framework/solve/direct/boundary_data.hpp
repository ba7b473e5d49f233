#pragma once

#include "lathe/discrete/arrays/grid_function.hpp"
#include "lathe/discrete/mesh/walls.hpp"
#include "lathe/solve/direct/scalar_system.hpp"

namespace lathe {

/// Fills the shell of a state from the data of all conditions.
class BoundaryData {
 public:
  explicit BoundaryData(ScalarSystem& system);

  void impose(double t, Span state);
  /// Adds the shell that these values on the walls give, in the order of wallConditionsOf(). An empty array is zero.
  void add(const std::vector<Vector>& onWalls, Span state);
  void clear(Span state) const;

 private:
  struct Wall {
    WallCondition where;
    GridFunction data;
    Vector analyzed = {};
    std::vector<Index> places = {};  // in the shell, of each entry of the analyzed data
    Vector shares = {};              // its weight there, which is below 1 on a rim that walls share
  };

  void locate(Wall& wall) const;
  void evaluate(double t);
  void gather(Span shell) const;
  void joinWalls(Span shell);
  bool rimsDisagree(View shell) const;
  void shiftByLiftings(double sign, Span states, int flatAxis) const;

  ScalarSystem& system_;
  std::vector<Wall> walls_;
  bool changesInTime_ = false;
  double time_ = 0;
  std::vector<Index> shell_;  // places in the state, ascending
  Vector values_;             // [shell]
  Vector added_;              // [shell]
  Vector onGrid_;
  Vector wholeState_;
};

}  // namespace lathe
