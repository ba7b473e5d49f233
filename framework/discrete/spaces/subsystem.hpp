#pragma once

#include "lathe/problem/problem.hpp"

namespace lathe {

/// Names one entry of a block operator: the terms of one scalar in the equation, or in a condition, of another.
struct BlockEntry {
  /// This stands for the equation itself, in the place of a condition.
  static constexpr int inside = -1;
  /// This stands for the boundary value of the condition, in the place of a scalar.
  static constexpr int datum = -1;

  int row = 0;             ///< the scalar whose equation or condition it is
  int column = 0;          ///< the scalar that the terms act on
  int condition = inside;  ///< an index into wallConditionsOf() the row

  SeamSide side = SeamSide::after;  ///< the limit that the terms take in a condition at a seam

  auto operator<=>(const BlockEntry&) const = default;
};

/// Holds linear terms that tie the scalars of a subsystem together. The terms of a condition add up to zero with those
/// of its datum, which is what they add to its boundary value.
struct Coupling {
  BlockEntry entry;
  bool isMass;
  bool isImaginary;
  LinearOperator terms;
};

/// Some scalars that are solved together, with the linear terms between them. Those terms have been taken out of the
/// scalars' rests and conditions.
struct Subsystem {
  std::vector<ScalarProblem> scalars;
  std::vector<Coupling> couplings = {};

  /// Tells whether it is one scalar with nothing but its own operators.
  bool isLone() const { return scalars.size() == 1 && couplings.empty(); }
  /// Returns the couplings, after the scalars' own operators in the same form.
  std::vector<Coupling> entries() const;
  /// Lists the names of the scalars for a message, as "u, v and p".
  std::string names() const;
};

/// Lists words for a message, as "u, v and p".
std::string listed(std::vector<std::string> words);

}  // namespace lathe
