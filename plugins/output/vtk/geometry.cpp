#include "geometry.hpp"

#include <numbers>

namespace lathe::vtk {
namespace {

enum CellType : std::uint8_t { line = 3, triangle = 5, quadrilateral = 9, hexahedron = 12, wedge = 13 };

// The steps to a cell's corners along its directions, in VTK's order.
constexpr std::array<std::array<Index, 3>, 8> cornerSteps{
    {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}}};

}  // namespace

Geometry::Geometry(const OutputLayout& layout) {
  for (Index a = std::ssize(layout.axes) - 1; a >= 0; --a) {
    const OutputLayout::Axis& axis = layout.axes[a];
    directions_[axis.direction] = {axis.points, points_};
    points_ *= std::ssize(axis.points);
    present_.push_back(axis.direction);
    hasAxis_ = hasAxis_ || axis.ends[0] == End::Kind::axis;
    // The second direction is an angle wherever the first is a radius.
    if (axis.direction != 1 || layout.coordinates == "cartesian") continue;
    isPolar_ = true;
    isWholeCircle_ = axis.interval.to - axis.interval.from > 1.5 * std::numbers::pi;
  }
  std::ranges::sort(present_);
}

double Geometry::coordinate(Index point, int direction) const {
  const auto& [points, stride] = directions_[direction];
  return points.empty() ? 0 : points[point / stride % std::ssize(points)];
}

Triple Geometry::position(Index point) const {
  return turned(point, {coordinate(point, 0), isPolar_ ? 0 : coordinate(point, 1), coordinate(point, 2)});
}

Triple Geometry::turned(Index point, Triple vector) const {
  if (!isPolar_) return vector;
  const double cosine = std::cos(coordinate(point, 1));
  const double sine = std::sin(coordinate(point, 1));
  return {cosine * vector[0] - sine * vector[1], sine * vector[0] + cosine * vector[1], vector[2]};
}

Index Geometry::pointAt(Place place) const {
  const bool onSeam = isWholeCircle_ && place[1] + 1 == std::ssize(directions_[1].points);
  if (onSeam || (isPolar_ && hasAxis_ && place[0] == 0)) place[1] = 0;
  return place[0] * directions_[0].stride + place[1] * directions_[1].stride + place[2] * directions_[2].stride;
}

void Geometry::addCell(Place corner, Cells& cells) const {
  const std::size_t rank = present_.size();
  const auto add = [&](const std::array<Index, 3>& steps) {
    Place place = corner;
    for (std::size_t k = 0; k < rank; ++k) place[present_[k]] += steps[k];
    cells.corners.push_back(pointAt(place));
  };
  if (!isPolar_ || !hasAxis_ || corner[0] > 0) {
    for (const auto& steps : std::span(cornerSteps).first(std::size_t{1} << rank)) add(steps);
    cells.types.push_back(std::array{line, quadrilateral, hexahedron}[rank - 1]);
  } else if (rank == 2) {
    for (const int k : {0, 1, 2}) add(cornerSteps[k]);
    cells.types.push_back(triangle);
  } else {
    for (const int k : {0, 2, 1, 4, 6, 5}) add(cornerSteps[k]);  // unlike a hexahedron's, its base faces outward
    cells.types.push_back(wedge);
  }
  cells.ends.push_back(std::ssize(cells.corners));
}

Cells Geometry::cellsOf(Index first, Index count) const {
  Cells cells;
  for (Index i = first; i < std::min(first + count, layers()); ++i) {
    for (Index j = 0; j < cellsAlong(1); ++j) {
      for (Index k = 0; k < cellsAlong(2); ++k) addCell({i, j, k}, cells);
    }
  }
  return cells;
}

}  // namespace lathe::vtk
