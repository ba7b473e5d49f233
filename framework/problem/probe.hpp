#pragma once

#include <set>

#include "lathe/geometry/domain.hpp"

namespace lathe {

/// The first character in the name of an unknown that stands for a reduction.
inline constexpr char reductionMark = '$';

/// One use of at, integral, maximum or minimum.
struct Reduction {
  enum class Kind : std::uint8_t { at, integral, maximum, minimum };
  Kind kind;
  Expression operand;
  std::map<int, double> fixed;  ///< for `at`: positions, by axis
};

/// A number to report.
struct Probe {
  std::string name;
  std::string place;
  Expression formula;
  /// By the name of the unknown that stands for each, in the formula or in another's operand.
  std::map<std::string, Reduction> reductions;
};

/// The positions of at(f, ...), by axis. Cartesian coordinates may stand for curvilinear ones, and a plain
/// scalar needs no angle on the axis.
std::map<int, double> positionsByAxis(std::map<std::string, double> named, const Expression& f, const Domain& domain);

/// The axes along which a part of a probe still varies.
std::set<int> freeAxes(const Expression& f, const Probe& probe, const Domain& domain);

}  // namespace lathe
