#pragma once

#include <array>
#include <functional>
#include <memory>

#include "lathe/numerics/interpolation.hpp"
#include "lathe/numerics/passes.hpp"

// Arrays have up to three axes, and are stored with the last axis contiguous.
namespace lathe {

inline constexpr int mostAxes = 3;
using Position = std::array<Index, mostAxes>;

/// Describes an array as lines along one of its axes, with the shape [outer, extent, inner]. `outer` is the product of
/// the extents before that axis, and `inner` the product of those after it.
struct Lines {
  Index outer;
  Index extent;
  Index inner;
};

/// Holds the extents of an array, and converts between positions and offsets in it.
struct Shape {
  Position extents{1, 1, 1};  ///< 1 for the axes that a domain lacks

  Index operator[](int axis) const { return extents[axis]; }
  Index size() const { return extents[0] * extents[1] * extents[2]; }
  Index offset(Position at) const { return (at[0] * extents[1] + at[1]) * extents[2] + at[2]; }
  Position position(Index offset) const {
    return {offset / extents[2] / extents[1], offset / extents[2] % extents[1], offset % extents[2]};
  }
  Shape with(int axis, Index extent) const {
    Shape other = *this;
    other.extents[axis] = extent;
    return other;
  }
  Lines along(int axis) const {
    Lines lines{1, extents[axis], 1};
    for (int a = 0; a < mostAxes; ++a) (a < axis ? lines.outer : lines.inner) *= a == axis ? 1 : extents[a];
    return lines;
  }
};

/// Returns the position that is `index` along one axis and 0 along the others.
inline Position alongOnly(int axis, Index index) {
  Position at{};
  at[axis] = index;
  return at;
}

/// Copies a box between two arrays. Each span starts at the box's first entry.
void copyBox(Shape box, View source, Shape sourceShape, Span target, Shape targetShape);

/// Transposes an array from [outer, extent, inner] to [outer, inner, extent].
void transpose(Lines lines, View source, Span target);

/// Applies a function of whole lines, from [count, extent] to [count, any], along an axis.
void mapLines(const std::function<void(View, Span)>& function, Lines lines, View source, Span target);

/// Applies a function of lines that lie side by side, from [extent, inner] to [any, inner], along an axis. Returns
/// false if the function does, or if too few lines lie side by side.
template <class Function>
bool mapAcross(const Function& function, Lines lines, View source, Span target) {
  constexpr int fewestLines = 4;  // Empirical: fewer lines do not fill a vector register of four doubles.
  if (lines.inner < fewestLines || source.empty() || target.empty()) return false;
  const Index from = std::ssize(source) / lines.outer;
  const Index to = std::ssize(target) / lines.outer;
  for (Index o = 0; o < lines.outer; ++o) {
    if (!function(source.subspan(o * from, from), target.subspan(o * to, to))) return false;
  }
  return true;
}

/// Adds scale * A x to y along an axis. x has the shape `lines`, of which A reads the first columns.
void addAlong(const Matrix& matrix, double scale, Lines lines, View x, Span y);

/// Sets y = A x along an axis, from the dense transpose of A.
void multiplyAlong(const Matrix& transposed, Lines lines, View x, Span y);

/// Adds scale * A x to y along an axis, for an A given by its columns, which read x from `first` on. y may be x.
void addAlong(const std::vector<Stencil>& columns, double scale, Lines lines, Index first, View x, Span y);

}  // namespace lathe
