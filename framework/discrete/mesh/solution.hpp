#pragma once

#include "lathe/discrete/mesh/mesh.hpp"

namespace lathe {

/// Points on one axis, in both variables. With no `s` they are the grid's own.
struct AxisPoints {
  Vector s = {};
  Vector positions = {};
};

/// Some function's values on this rank's slab of a product of point sets.
using PointFunction = std::function<Vector(const std::vector<AxisPoints>&)>;

/// The scalars of a problem at one time, as functions that can be differentiated and evaluated anywhere.
class Solution {
 public:
  /// `values` holds the grid values of each scalar.
  Solution(const Mesh& mesh, std::vector<Vector> values, double time);

  const Mesh& mesh() const { return mesh_; }
  double time() const { return time_; }

  /// A formula of the coordinates, time and the scalars, on this rank's slab of a product of point sets. Other unknowns
  /// get their values there from `others`.
  Vector evaluate(const Expression& f, const std::vector<AxisPoints>& points,
                  const std::function<Vector(const Expression& unknown)>& others = {}) const;
  /// The same on all of a small product, for every rank.
  Vector evaluateWhole(const Expression& f, const std::vector<AxisPoints>& points) const {
    return gathered(shapeOf(points), evaluate(f, points));
  }
  /// Of the whole product.
  Shape shapeOf(const std::vector<AxisPoints>& points) const;
  Vector onGrid(const Expression& f) const { return evaluate(f, std::vector<AxisPoints>(mesh_.axisCount())); }
  /// The same on another mesh with the same mappings.
  Vector onGridOf(const Mesh& other, const Expression& f) const;

  /// The amplitude of a scalar's finest detail along an axis, relative to the range of its values
  /// or to `least`, whichever is larger.
  double unresolvedShare(std::size_t scalar, int axis, double least = 0) const;

  /// The points at these s, or at these coordinates. A periodic axis goes on past its ends.
  AxisPoints atReference(int axis, Vector s) const;
  AxisPoints atPositions(int axis, Vector positions) const;

 private:
  struct Part {
    Parity parity;
    Vector values;
  };

  Vector derivativeAt(std::size_t scalar, const Expression::Orders& orders,
                      const std::vector<AxisPoints>& points) const;
  Vector resampled(View values, Parity parity, const Expression::Orders& orders,
                   const std::vector<AxisPoints>& points) const;
  Vector along(int axis, int order, Parity parity, const AxisPoints& points, Lines lines, View values) const;
  bool needsBothParities() const;
  const std::vector<Part>& partsOf(std::size_t scalar) const;

  const Mesh& mesh_;
  std::vector<Vector> values_;
  double time_;
  mutable std::map<std::size_t, std::vector<Part>> parts_;
};

}  // namespace lathe
