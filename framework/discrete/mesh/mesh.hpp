#pragma once

#include "lathe/discrete/arrays/slab.hpp"
#include "lathe/discrete/mesh/mapped_axis.hpp"
#include "lathe/runtime/warnings.hpp"

namespace lathe {

/// Holds the grids of one piece of an axis.
struct MeshPiece {
  std::shared_ptr<const Grid> grid;
  std::shared_ptr<const Grid> padded;  ///< null without dealiasing
  Index first;                         ///< the index of its first node among those of the axis
  int lowestExponent;                  ///< the lowest power of r that any field has on the axis r = 0

  Index points() const { return std::ssize(grid->points().nodes); }
};

/// Holds one axis of a mesh, with the grid that all fields share along it.
struct MeshAxis {
  AxisMethod method;
  MappedAxis mapped;
  std::vector<MeshPiece> pieces = {};
  std::shared_ptr<const Grid> grid = nullptr;
  Vector positions = {};                         ///< the coordinate x at each node of the grid
  std::shared_ptr<const Grid> padded = nullptr;  ///< the finer grid for nonlinear terms; null without dealiasing
  Vector paddedPositions = {};

  /// Returns the widest distance between neighbouring nodes, or a node and an end, that reaches into a range.
  double widestGapIn(Interval range) const;
  Index points() const { return std::ssize(positions); }
};

/// Ties a problem to the product of its axes' grids. Solvers and solutions refer to the mesh, so it stays in place.
class Mesh {
 public:
  /// If the methods have other breaks than the problem, it is formulated anew with theirs.
  Mesh(std::shared_ptr<const Problem> problem, const std::vector<AxisMethod>& methods);
  Mesh(const Mesh&) = delete;
  Mesh& operator=(const Mesh&) = delete;
  ~Mesh() = default;

  /// Returns a mesh of the same problem and methods, with other numbers of points. The pieces of an axis keep their
  /// shares.
  std::shared_ptr<const Mesh> resized(const Sizes& sizes) const;
  /// Returns a mesh of the same problem, with other methods.
  std::shared_ptr<const Mesh> withMethods(const std::vector<AxisMethod>& methods) const {
    return std::make_shared<Mesh>(problem_, methods);
  }
  /// Returns a mesh with more breaks on one axis. It is null if there are none, or if the equations or the plugins
  /// cannot take them.
  std::shared_ptr<const Mesh> withCuts(int axis, const std::vector<Break>& cuts) const;
  /// Returns a mesh of the same methods and sizes, for the problem at other values of some constants. The breaks
  /// move with the jumps of the data.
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
  /// Merges the ends of all scalars in a piece, for the grid that they share, and notes their parities.
  Ends sharedEnds(int axis, const MappedPiece& mapped);
  void makeGrids(int axis);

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
