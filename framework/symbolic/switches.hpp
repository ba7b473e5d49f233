// Finds jumps and kinks from formulas, so that no grid can miss them.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "lathe/interfaces/mapping.hpp"
#include "lathe/numerics/array.hpp"

namespace lathe {

/// A coordinate at which an axis is cut. Formulas switch within round-off of it, so it has a point on each side at
/// which they all have the value of that side.
struct Break {
  double at;
  double below;
  double above;

  bool operator==(const Break&) const = default;
};

/// Returns the length that the round-off in the coordinates of an interval is relative to.
double scaleOf(Interval interval);
/// Returns the distance within which two positions near x are the same but for round-off.
double roundOffAt(double x, Interval interval);
/// Returns the break at x, with the nearest points beside it.
Break breakAt(double x, Interval interval);

/// A call that goes over to another branch where its argument passes one of some levels.
struct Switch {
  /// These are in order of rising smoothness.
  enum class Kind : std::uint8_t { impulse, jump, kink, bend };

  Expression call;
  Expression argument;
  View levels;  ///< ascending
  Kind kind;
};

/// Returns the switch that this very part of a formula is, if it is one.
std::optional<Switch> asSwitch(const Expression& part);
/// Returns the switches of f, except those whose argument holds an unknown.
std::vector<Switch> switchesOf(const Expression& f);

/// Returns where a switch whose argument depends on x alone changes its branch, in the interval or at its ends. The
/// search ends once it has more than `most`.
std::vector<Break> crossingsOf(const Switch& one, const Expression& x, Interval interval, std::size_t most);

/// Returns f with each switch of x alone replaced by its branch, if it keeps to one within the interval.
Expression onBranchesWithin(Interval interval, const Expression& x, const Expression& f);

/// These tell whether this very part of a formula is a delta function, or a call of step or sign.
bool isImpulseCall(const Expression& part);
bool isStepCall(const Expression& part);

/// Returns f as it is away from its delta functions: all of them, or those that depend on x.
Expression withoutImpulses(const Expression& f, const std::optional<Expression>& x = std::nullopt);

/// Returns the symbols that f holds.
std::vector<Expression> symbolsOf(const Expression& f);

}  // namespace lathe
