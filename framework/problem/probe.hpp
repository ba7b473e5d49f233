#pragma once

#include <set>

#include "lathe/geometry/domain.hpp"

namespace lathe {

/// This character starts the name of an unknown that stands for a reduction.
inline constexpr char reductionMark = '$';
/// This character, before the name of a scalar, makes the name of its imaginary part in an eigenfunction.
inline constexpr char imaginaryMark = '&';

/// One call of at, integral, maximum or minimum in a probe. It reduces a formula along some axes or all of them.
struct Reduction {
  enum class Kind : std::uint8_t { at, integral, maximum, minimum };
  Kind kind;
  Expression operand;
  std::map<int, double> fixed;  ///< for `at`: positions, by axis
};

/// A number that the deck asks to have reported, as a formula of the solution.
struct Probe {
  std::string name;
  std::string place;
  Expression formula;
  /// The reductions are keyed by the name of the unknown that stands for each, in the formula or in another's operand.
  std::map<std::string, Reduction> reductions;
};

/// Returns the positions of at(f, ...), by axis. Cartesian coordinates may stand for curvilinear ones, and a plain
/// scalar needs no angle on the axis.
std::map<int, double> positionsByAxis(std::map<std::string, double> named, const Expression& f, const Domain& domain);

/// Returns the axes along which f, a part of the probe, still varies.
std::set<int> freeAxes(const Expression& f, const Probe& probe, const Domain& domain);

}  // namespace lathe
