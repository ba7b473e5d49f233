#pragma once

#include "lathe/discrete/arrays/slab.hpp"
#include "lathe/discrete/mesh/mapped_axis.hpp"
#include "lathe/runtime/warnings.hpp"

namespace lathe {

/// Holds one axis of a mesh, with the grid that all fields share along it.
struct MeshAxis {
  AxisMethod method;
  MappedAxis mapped;
  std::unique_ptr<Grid> grid;
  Vector positions;                        ///< the coordinate x at each node of the grid
  std::unique_ptr<Grid> padded = nullptr;  ///< the finer grid for nonlinear terms; null without dealiasing
  Vector paddedPositions = {};

  Index points() const { return std::ssize(positions); }
};

/// Ties a problem to the product of its axes' grids. Solvers and solutions refer to the mesh, so it stays in place.
class Mesh {
 public:
  Mesh(std::shared_ptr<const Problem> problem, const std::vector<AxisMethod>& methods);
  Mesh(const Mesh&) = delete;
  Mesh& operator=(const Mesh&) = delete;
  ~Mesh() = default;

  /// Returns a mesh of the same problem and methods, with other numbers of points.
  std::shared_ptr<const Mesh> resized(const Sizes& sizes) const;
  /// Returns a mesh of the same problem, with other methods.
  std::shared_ptr<const Mesh> withMethods(const std::vector<AxisMethod>& methods) const {
    return std::make_shared<Mesh>(problem_, methods);
  }
  /// Returns a mesh of the same methods and sizes, for the problem at other values of some constants.
  std::shared_ptr<const Mesh> withParameters(const ParameterValues& values) const;

  /// Returns what the user should know of this problem on these grids, whatever the solution.
  const Warnings& warnings() const { return warnings_; }
  const Problem& problem() const { return *problem_; }
  const Domain& domain() const { return problem_->domain; }
  int axisCount() const { return domain().axisCount(); }
  const MeshAxis& operator[](int axis) const { return axes_[axis]; }
  Shape wholeShape() const { return shape_; }
  /// Returns the shape of this rank's slab, to which all grid values refer.
  Shape shape() const { return slab_; }
  std::vector<AxisMethod> methods() const;
  const SolverChoice& solverChoice() const { return solver_; }
  /// Returns the coordinates of all points, by axis.
  std::vector<View> wholePoints() const;
  /// Returns the coordinates of the points in this rank's slab, by axis.
  std::vector<View> points() const { return slabOf(wholePoints()); }
  /// Names the first point at which grid values are not finite, as "r = 0.5, z = 1". The text is empty if all are.
  std::string whereNotFinite(View values) const;

  /// Returns how a scalar continues through the axis r = 0, in a domain without phi.
  Parity parityOf(std::size_t scalar) const { return parities_[scalar]; }

  /// Returns the mean of grid values, weighted by the volume element, or by ds along an infinite axis.
  double mean(View values) const;

 private:
  /// Merges the ends of all scalars along an axis, for the grid that they share, and notes their parities.
  Ends sharedEnds(int axis, const MappedAxis& mapped);

  std::shared_ptr<const Problem> problem_;
  SolverChoice solver_;
  Warnings warnings_;
  std::vector<MeshAxis> axes_;
  Shape shape_;
  Shape slab_;
  std::vector<Parity> parities_;
  mutable std::vector<Vector> meanWeights_;  // [axis][node], filled by the first call of mean()
};

}  // namespace lathe
