#pragma once

#include "lathe/problem/problem.hpp"

namespace lathe {

/// The equation and the conditions of one scalar field, or of one component of a vector, as plain formulas. They may
/// name the other components. The passes rewrite these formulas, and the last pass sorts them into a ScalarProblem.
struct ComponentEquations {
  std::string name;
  Residual equation;
  WallResiduals conditions = {};  ///< [axis][side]
  Expression initial = 0;
  int mode = 0;           ///< the wavenumber that the component behaves like on the axis
  std::size_t field = 0;  ///< the index of the component's field
  std::string boundaryPlace = {};
  std::string initialPlace = {};
  Expression lagged = 0;  ///< more terms of the equation, which may be stepped explicitly
  Role role = Role::plain;
  Expression initialRate = 0;  ///< dt of the component at the start, for an equation of second order in time
  bool isAbsent = false;       ///< whether the equation is a constraint that lacks the component
  std::optional<std::size_t> rateOf = std::nullopt;  ///< the component whose rate this is, and whose space it shares
  bool isNumber = false;
};

using Components = std::vector<ComponentEquations>;

}  // namespace lathe
