// Each rank holds grid values on a share of the second axis: its slab.
#pragma once

#include "lathe/discrete/arrays/tensor.hpp"
#include "lathe/runtime/ranks/distribution.hpp"

namespace lathe {

inline constexpr int dividedAxis = 1;

/// Returns the shape of this rank's slab of an array.
inline Shape slabOf(Shape whole) { return whole.with(dividedAxis, shareOf(whole[dividedAxis]).count); }

/// Returns the index at which the slab starts along an axis.
inline Index slabStart(Shape whole, int axis) { return axis == dividedAxis ? shareOf(whole[axis]).first : 0; }

/// Returns the position in the whole array of an entry of the slab.
inline Position wholePosition(Shape whole, Index entry) {
  Position at = slabOf(whole).position(entry);
  at[dividedAxis] += slabStart(whole, dividedAxis);
  return at;
}

/// Cuts the coordinates, given by axis, down to those of this rank's slab.
inline std::vector<View> slabOf(std::vector<View> points) {
  if (std::ssize(points) <= dividedAxis) return points;
  const auto [first, count] = shareOf(std::ssize(points[dividedAxis]));
  points[dividedAxis] = points[dividedAxis].subspan(first, count);
  return points;
}

/// Joins the slabs, and returns the whole array on every rank. It is meant for small arrays.
inline Vector gathered(Shape whole, Vector slab) {
  if (team::size() == 1) return slab;
  return Redistribution{RowOwners::even(whole[0]), whole[1], whole[2], Layout::slabs, Layout::whole}(std::move(slab));
}

/// Hands arrays to the leader in ranges of the first axis, each about as large as a slab. The leader calls
/// work(range, arrays) on each.
template <class Work>
void passToLeader(Shape whole, const std::vector<Vector>& slabs, const Work& work) {
  const Index rowSize = slabOf(whole).along(0).inner;
  std::vector<Vector> buffers(slabs.size());
  for (int part = 0; part < team::size(); ++part) {
    const Share range = shareOf(whole[0], part);
    if (range.count == 0) continue;
    const RowOwners rows = RowOwners::even(team::size() == 1 ? 0 : range.count);
    std::vector<View> arrays;
    for (std::size_t i = 0; i < slabs.size(); ++i) {
      const View own = View(slabs[i]).subspan(range.first * rowSize, range.count * rowSize);
      arrays.push_back(Redistribution{rows, whole[1], whole[2], Layout::slabs, Layout::leader}(own, buffers[i]));
    }
    team::onLeader([&] { work(range, arrays); });
  }
}

}  // namespace lathe
