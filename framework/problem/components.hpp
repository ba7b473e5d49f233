#pragma once

#include "lathe/problem/problem.hpp"

namespace lathe {

/// The equation and the conditions of one scalar field, or of one component, as plain formulas. They may name the other
/// components. Passes rewrite these, and the last one sorts each into a ScalarProblem.
struct ComponentEquations {
  std::string name;
  Residual equation;
  WallResiduals conditions = {};
  Expression initial = 0;
  int mode = 0;
  std::size_t field = 0;
  std::string boundaryPlace = {};
  std::string initialPlace = {};
  Expression lagged = 0;  ///< more terms of the equation, which may be stepped explicitly
  Role role = Role::plain;
};

using Components = std::vector<ComponentEquations>;

}  // namespace lathe
