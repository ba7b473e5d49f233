#pragma once

#include "lathe/discrete/mesh/mesh.hpp"

namespace lathe {

/// Holds points on one axis, both as the reference variable s and as the coordinate. An empty `s` stands for the
/// grid's own points.
struct AxisPoints {
  Vector s = {};
  Vector positions = {};
};

/// Returns some function's values on this rank's slab of a product of point sets.
using PointFunction = std::function<Vector(const std::vector<AxisPoints>&)>;

/// Offers the scalars of a problem at one time as functions that can be differentiated and evaluated anywhere.
class Solution {
 public:
  /// `values` holds the grid values of each scalar.
  Solution(const Mesh& mesh, std::vector<Vector> values, double time);

  const Mesh& mesh() const { return mesh_; }
  double time() const { return time_; }

  /// Evaluates a formula of the coordinates, time and the scalars on this rank's slab of a product of point sets, one
  /// for each axis. Other unknowns get their values there from `others`.
  Vector evaluate(const Expression& f, const std::vector<AxisPoints>& points,
                  const std::function<Vector(const Expression& unknown)>& others = {}) const;
  /// Evaluates a formula on all of a small product of point sets, and gives every rank the result.
  Vector evaluateWhole(const Expression& f, const std::vector<AxisPoints>& points) const {
    return gathered(shapeOf(points), evaluate(f, points));
  }
  /// Returns the shape of the whole product of these point sets.
  Shape shapeOf(const std::vector<AxisPoints>& points) const;
  Vector onGrid(const Expression& f) const { return evaluate(f, std::vector<AxisPoints>(mesh_.axisCount())); }
  /// Evaluates a formula on the grid of another mesh, which must have the same mappings.
  Vector onGridOf(const Mesh& other, const Expression& f) const;

  /// Returns the amplitude of a scalar's finest detail along an axis, relative to the range of its values
  /// or to `least`, whichever is larger.
  double unresolvedShare(std::size_t scalar, int axis, double least = 0) const {
    return maxAbs(unresolvedShares(scalar, axis, least));
  }
  /// Returns the same for each piece of the axis.
  Vector unresolvedShares(std::size_t scalar, int axis, double least = 0) const;

  /// These two return the points at given values of s, or at given coordinates. A periodic axis goes on past its ends.
  AxisPoints atReference(int axis, Vector s) const;
  /// With a side, a position on a seam stands for the limit from that side.
  AxisPoints atPositions(int axis, Vector positions, std::optional<SeamSide> side = std::nullopt) const;

 private:
  /// Holds the grid values of those azimuthal modes of a scalar that have one parity in r.
  struct ParityPart {
    Parity parity;
    Vector values;
  };

  Vector derivativeAt(std::size_t scalar, const Expression::Orders& orders,
                      const std::vector<AxisPoints>& points) const;
  Vector resampled(View values, Parity parity, const Expression::Orders& orders,
                   const std::vector<AxisPoints>& points) const;
  /// Returns a derivative along one axis at the points, from `lines` to [outer, number of points, inner].
  Vector derivativeAlong(int axis, int order, Parity parity, const AxisPoints& points, Lines lines, View values) const;
  /// Tells whether the radial grid treats even and odd functions differently, in a domain whose modes have both.
  bool needsBothParities() const;
  const std::vector<ParityPart>& parityPartsOf(std::size_t scalar) const;

  const Mesh& mesh_;
  std::vector<Vector> values_;
  double time_;
  mutable std::map<std::size_t, std::vector<ParityPart>> parityParts_;  // by scalar, filled on first use
};

}  // namespace lathe
