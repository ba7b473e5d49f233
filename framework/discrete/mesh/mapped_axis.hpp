#pragma once

#include "lathe/discrete/mesh/method.hpp"
#include "lathe/geometry/regularity.hpp"
#include "lathe/interfaces/chart.hpp"

namespace lathe {

/// An axis under its mapping. This is where the chain rule is applied, once for all bases.
class MappedAxis {
 public:
  MappedAxis(const Domain& domain, int axis, const Chosen<Mapping>& mapping);

  const DomainAxis& physical() const { return axis_; }
  const Chart& chart() const { return *chart_; }
  Profile profile(const Expression& formula) const { return {formula, chart_}; }
  /// The axis's factor in the volume element, times dx/ds.
  const Expression& volume() const { return volume_; }

  /// The coefficients of u, du/ds, ... at a time, as formulas of x and s.
  AxisTerm inReference(const AxisTerm& term, double t) const;

  /// The same for d^k/dx^k alone.
  AxisTerm derivativeInReference(int k) const;

  /// What holds at the ends for an equation of this order. Weights are those at time t.
  Ends ends(const std::array<std::vector<Condition>, 2>& conditions, int order, Regularity regularity, double t) const;

 private:
  Vector weightsAt(int side, const AxisTerm& inReference) const;
  bool continuesPastEnds() const;

  const DomainAxis& axis_;
  int dimension_;
  std::shared_ptr<const Chart> chart_;
  Expression volume_;
  bool continues_;
};

}  // namespace lathe
