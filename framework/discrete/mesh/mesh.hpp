#pragma once

#include "lathe/discrete/arrays/slab.hpp"
#include "lathe/discrete/mesh/mapped_axis.hpp"
#include "lathe/runtime/warnings.hpp"

namespace lathe {

/// An axis with the grid that all fields share.
struct MeshAxis {
  AxisMethod method;
  MappedAxis mapped;
  std::unique_ptr<Grid> grid;
  Vector positions;
  std::unique_ptr<Grid> padded = nullptr;  ///< for nonlinear terms, if they are dealiased along it
  Vector paddedPositions = {};

  Index points() const { return std::ssize(positions); }
};

/// A problem on the product of its axes' grids. Solvers and solutions refer to it, so it stays in place.
class Mesh {
 public:
  Mesh(std::shared_ptr<const Problem> problem, const std::vector<AxisMethod>& methods);
  Mesh(const Mesh&) = delete;
  Mesh& operator=(const Mesh&) = delete;
  ~Mesh() = default;

  /// The same problem and methods with other numbers of points.
  std::shared_ptr<const Mesh> resized(const Sizes& sizes) const;
  /// The same methods and sizes, for the problem at other values of some constants.
  std::shared_ptr<const Mesh> withParameters(const ParameterValues& values) const;

  /// What the user should know of this problem on these grids, whatever the solution.
  const Warnings& warnings() const { return warnings_; }
  const Problem& problem() const { return *problem_; }
  const Domain& domain() const { return problem_->domain; }
  int axisCount() const { return domain().axisCount(); }
  const MeshAxis& operator[](int axis) const { return axes_[axis]; }
  Shape wholeShape() const { return shape_; }
  /// Of this rank's slab, to which all grid values refer.
  Shape shape() const { return slab_; }
  std::vector<AxisMethod> methods() const;
  /// The coordinates of the points, by axis.
  std::vector<View> wholePoints() const;
  std::vector<View> points() const { return slabOf(wholePoints()); }
  /// The first point at which grid values are not finite, as "r = 0.5, z = 1"; empty if there is none.
  std::string whereNotFinite(View values) const;

  /// How a scalar continues through the axis r = 0, in a domain without phi.
  Parity parityOf(std::size_t scalar) const { return parities_[scalar]; }

  /// The mean of grid values under the volume element; on an infinite axis, under ds.
  double mean(View values) const;

 private:
  Ends sharedEnds(int axis, const MappedAxis& mapped);

  std::shared_ptr<const Problem> problem_;
  Warnings warnings_;
  std::vector<MeshAxis> axes_;
  Shape shape_;
  Shape slab_;
  std::vector<Parity> parities_;
  mutable std::vector<Vector> meanWeights_;  // by axis, from their first use on
};

}  // namespace lathe
