#pragma once

#include <array>
#include <functional>
#include <memory>

#include "lathe/numerics/interpolation.hpp"
#include "lathe/numerics/passes.hpp"

// Arrays of up to three axes, stored with the last axis contiguous.
namespace lathe {

inline constexpr int mostAxes = 3;
using Position = std::array<Index, mostAxes>;

/// An array as one of its axes sees it: [outer, extent, inner].
struct Lines {
  Index outer;
  Index extent;
  Index inner;
};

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

/// The position that is `index` along one axis and 0 along the others.
inline Position alongOnly(int axis, Index index) {
  Position at{};
  at[axis] = index;
  return at;
}

/// Copies a box between two arrays. Each span starts at the box's first entry.
void copyBox(Shape box, View source, Shape sourceShape, Span target, Shape targetShape);

/// [outer, extent, inner] to [outer, inner, extent].
void transpose(Lines lines, View source, Span target);

/// Applies a function of whole lines, from [count, extent] to [count, any], along an axis.
void mapLines(const std::function<void(View, Span)>& function, Lines lines, View source, Span target);

/// The same for a function of lines side by side, from [extent, inner]. Returns false if that does, or if there are
/// too few such lines.
template <class Function>
bool mapAcross(const Function& function, Lines lines, View source, Span target) {
  if (lines.inner < 4 || source.empty() || target.empty()) return false;
  const Index from = std::ssize(source) / lines.outer;
  const Index to = std::ssize(target) / lines.outer;
  for (Index o = 0; o < lines.outer; ++o) {
    if (!function(source.subspan(o * from, from), target.subspan(o * to, to))) return false;
  }
  return true;
}

/// y += scale * A x along an axis. x has the shape `lines`, of which A reads the first columns.
void addAlong(const Matrix& matrix, double scale, Lines lines, View x, Span y);

/// y = A x along an axis, from the dense transpose of A.
void multiplyAlong(const Matrix& transposed, Lines lines, View x, Span y);

/// As addAlong, for a matrix given by its columns, which read x from `first` on. y may be x.
void addAlong(const std::vector<Stencil>& columns, double scale, Lines lines, Index first, View x, Span y);

}  // namespace lathe
