#pragma once

#include <vector>

#include "lathe/geometry/domain.hpp"
#include "lathe/symbolic/one_sided.hpp"
#include "lathe/symbolic/switches.hpp"

namespace lathe {

/// docs/pieces.md states this limit for each axis.
inline constexpr std::size_t mostPieces = 10'000;

/// The breaks of one axis, ascending. Seam j lies between piece j and the next. A periodic axis that is cut has one
/// more seam, where its ends meet. That comes last, stands at the upper end, and has its `above` at the lower one.
using AxisBreaks = std::vector<Break>;
using Breaks = std::vector<AxisBreaks>;

/// Returns the breaks in order and without those on a wall. Of those that differ only by round-off, one is left, at the
/// position of the earliest in the list.
AxisBreaks mergedBreaks(const std::vector<Break>& candidates, const DomainAxis& axis);

/// Returns the index of the seam that is at x but for round-off.
std::optional<std::size_t> findSeam(const AxisBreaks& breaks, double x, const DomainAxis& axis);
/// Tells whether each of `some` is among the breaks.
bool includesBreaks(const AxisBreaks& breaks, const AxisBreaks& some, const DomainAxis& axis);
/// Tells whether x is at an end of the axis but for round-off.
bool isAtEnd(double x, const DomainAxis& axis);
/// Tells whether x lies inside the axis, or where the ends of its period meet.
bool canBeCutAt(double x, const DomainAxis& axis);
/// Returns a point of an interval for a share between 0 and 1. On a half-line, half the shares lie within `scale`.
double pointAt(double share, Interval interval, double scale);

std::size_t pieceCountOf(const AxisBreaks& breaks, const DomainAxis& axis);
Interval pieceOf(const AxisBreaks& breaks, std::size_t piece, const DomainAxis& axis);

/// Returns a formula of limits with the position of this seam put in, and each switch on the branch of its side.
Expression atSeam(const Expression& f, const DomainAxis& axis, const Break& seam);

/// Says where in a domain a switch changes its branch.
struct Crossings {
  Breaks byAxis;         ///< those that stand still on a line, plane or cylinder of one coordinate; ends included
  bool isStray = false;  ///< whether it also does so on a surface that follows no axis, or that moves
};

Crossings crossingsIn(const Domain& domain, Interval times, const Switch& one);

}  // namespace lathe
