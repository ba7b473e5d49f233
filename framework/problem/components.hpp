#pragma once

#include <map>

#include "lathe/problem/problem.hpp"

namespace lathe {

/// What a component asks at the seams of one axis, as formulas of the limits from both sides.
struct SeamResiduals {
  /// The jump conditions of its equation as it was typed, which hold at any seam. If there is no such list, those of
  /// the equation as it stands serve.
  std::optional<std::vector<Expression>> implied = std::nullopt;
  std::map<std::size_t, std::vector<Residual>> given = {};  ///< the deck's own conditions, by seam
};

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
  std::vector<SeamResiduals> seams = {};  ///< by axis; empty if no axis is cut
};

using Components = std::vector<ComponentEquations>;

}  // namespace lathe
