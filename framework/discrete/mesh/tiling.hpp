#pragma once

#include <algorithm>
#include <cmath>

#include "lathe/interfaces/mapping.hpp"

namespace lathe {

/// Lays the pieces of an axis side by side on [-1, 1], so that one number s names any point of the axis. They are of
/// equal width. A narrow gap at each seam keeps its two sides apart.
class Tiling {
 public:
  /// A point by its piece, and the reference variable of that piece.
  struct Point {
    std::size_t piece;
    double s;
  };

  explicit Tiling(std::size_t count) : count_(count) {}

  Interval rangeOf(std::size_t piece) const {
    const auto edge = [&](std::size_t k) { return 2 * static_cast<double>(k) / static_cast<double>(count_) - 1; };
    return {piece == 0 ? -1 : edge(piece) + gap, piece + 1 == count_ ? 1 : edge(piece + 1) - gap};
  }

  double onAxis(Point point) const {
    const auto [from, to] = rangeOf(point.piece);
    return count_ == 1 ? point.s : std::lerp(from, to, (1 + point.s) / 2);
  }

  Point inPiece(double s) const {
    if (count_ == 1) return {0, s};
    const auto count = static_cast<double>(count_);
    const auto piece = static_cast<std::size_t>(std::clamp(std::floor((1 + s) / 2 * count), 0.0, count - 1));
    const auto [from, to] = rangeOf(piece);
    return {piece, std::clamp(2 * (s - from) / (to - from) - 1, -1.0, 1.0)};
  }

 private:
  /// This is well above the round-off of s, and far below the distance between two nodes.
  static constexpr double gap = 1e-13;

  std::size_t count_;
};

}  // namespace lathe
