#pragma once

#include "lathe/discrete/mesh/method.hpp"
#include "lathe/geometry/regularity.hpp"
#include "lathe/interfaces/chart.hpp"

namespace lathe {

/// Translates terms and conditions on one axis from its coordinate x to the reference variable s in [-1, 1]. This is
/// where the chain rule is applied, once for all bases.
class MappedAxis {
 public:
  MappedAxis(const Domain& domain, int axis, const Chosen<Mapping>& mapping);

  const DomainAxis& physical() const { return axis_; }
  const Chart& chart() const { return *chart_; }
  Profile profile(const Expression& formula) const { return {formula, chart_}; }
  /// Returns the axis's factor in the volume element, times dx/ds.
  const Expression& volume() const { return volume_; }

  /// Returns a term at time t as the coefficients of u, du/ds, ..., which are formulas of x and s.
  AxisTerm inReference(const AxisTerm& term, double t) const;

  /// Returns d^k/dx^k as the coefficients of u, du/ds, ...
  AxisTerm derivativeInReference(int k) const;

  /// Returns what holds at the ends for an equation of this order. The conditions take their weights at time t.
  Ends ends(const std::array<std::vector<Condition>, 2>& conditions, int order, Regularity regularity, double t) const;

 private:
  Vector weightsAt(int side, const AxisTerm& inReference) const;
  bool continuesPastEnds() const;

  const DomainAxis& axis_;
  int dimension_;
  std::shared_ptr<const Chart> chart_;
  Expression volume_;
  bool mappingContinues_;  // whether the mapping goes on smoothly through r = 0, or across the period
};

}  // namespace lathe
