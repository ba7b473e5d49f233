#pragma once

#include "lathe/discrete/mesh/method.hpp"
#include "lathe/geometry/regularity.hpp"
#include "lathe/interfaces/chart.hpp"

namespace lathe {

/// Translates terms and conditions on one piece of an axis from its coordinate x to the reference variable s in [-1,
/// 1]. This is where the chain rule is applied, once for all bases.
class MappedPiece {
 public:
  MappedPiece(const Problem& problem, int axis, std::size_t piece, const Chosen<Mapping>& mapping);

  /// Returns the piece as an axis of its own, which has a wall at each seam.
  const DomainAxis& physical() const { return axis_; }
  /// Returns the seam at one end, if that is no end of the whole axis.
  std::optional<std::size_t> seamAt(int side) const { return seams_[side]; }
  /// Returns the interval without the round-off at its seams, in which formulas have the values of this piece.
  Interval inside() const { return inside_; }
  /// Returns the coordinates at values of s. They lie within inside().
  Vector positions(View s) const;
  /// Returns dx/ds in the middle, which is a length over which a function on the piece varies.
  double halfLength() const { return halfLength_; }
  const Chart& chart() const { return *chart_; }
  Profile profile(const Expression& formula) const { return {onBranches(formula), chart_}; }
  /// Returns the axis's factor in the volume element, times dx/ds.
  const Expression& volume() const { return volume_; }

  /// Returns a term at time t as the coefficients of u, du/ds, ..., which are formulas of x and s.
  AxisTerm inReference(const AxisTerm& term, double t) const;

  /// Returns d^k/dx^k as the coefficients of u, du/ds, ...
  AxisTerm derivativeInReference(int k) const;

  /// Returns what holds at the ends for an equation of this order. The conditions take their weights at time t. At a
  /// seam, the value and the first few derivatives are given, one for each condition that falls to this piece.
  Ends ends(const AxisConditions& conditions, int order, Regularity regularity, double t) const;

 private:
  Vector weightsAt(int side, const AxisTerm& inReference) const;
  bool continuesPastEnds() const;
  Expression onBranches(const Expression& f) const;

  DomainAxis axis_;
  std::array<std::optional<std::size_t>, 2> seams_;
  Interval inside_;
  int dimension_;
  std::shared_ptr<const Chart> chart_;
  Expression volume_;
  double halfLength_;
  bool mappingContinues_;  // whether the mapping goes on smoothly through r = 0, or across the period
};

}  // namespace lathe
