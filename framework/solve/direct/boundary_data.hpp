#pragma once

#include "lathe/discrete/arrays/grid_function.hpp"
#include "lathe/discrete/mesh/walls.hpp"
#include "lathe/solve/direct/scalar_system.hpp"

namespace lathe {

/// Fills the boundary entries of a state from the data of all conditions. Block defines those entries.
class BoundaryData {
 public:
  explicit BoundaryData(ScalarSystem& system);

  /// Sets the boundary entries of the state to the data at time t.
  void impose(double t, Span state);
  /// Adds the boundary entries that these grid values on the walls give. The walls are in the order of
  /// wallConditionsOf(), and an empty array is zero.
  void add(const std::vector<Vector>& onWalls, Span state);
  /// Sets the boundary entries of the state to zero.
  void clear(Span state) const;

 private:
  /// Holds the data of one condition on one wall.
  struct Wall {
    WallCondition where;
    GridFunction data;
    Vector analyzed = {};
    std::vector<Index> places = {};  // the index of each entry of `analyzed` among the boundary entries
    Vector shares = {};              // the weight of each entry there, which is below 1 on a rim that walls share
  };

  void locate(Wall& wall) const;
  void evaluate(double t);
  void gather(Span boundaryEntries) const;
  void joinWalls(Span boundaryEntries);
  bool rimsDisagree(View boundaryEntries) const;
  void shiftByLiftings(double sign, Span states, int flatAxis) const;

  ScalarSystem& system_;
  std::vector<Wall> walls_;
  bool changesInTime_ = false;
  double time_ = 0;
  std::vector<Index> boundaryPlaces_;  // the places of the boundary entries in the state, ascending
  Vector values_;                      // [boundary entries], at time_
  Vector added_;                       // [boundary entries], scratch space for add()
  Vector onGrid_;
  Vector wholeState_;
};

}  // namespace lathe
