#pragma once

#include "lathe/solve/direct/block_layout.hpp"

namespace lathe {

/// Empirical: the work on a block counts as this many passes over its entries, to decide what is worth a thread.
inline constexpr int passesPerBlock = 4;

/// Transforms between the grid values, states and loads of one scalar. Its states and loads are those of this
/// rank's blocks, one after another.
class ScalarSystem {
 public:
  ScalarSystem(const Mesh& mesh, const ScalarProblem& scalar, BlockLayout layout);
  ScalarSystem(const ScalarSystem&) = delete;
  ScalarSystem& operator=(const ScalarSystem&) = delete;
  ~ScalarSystem() = default;

  const Mesh& mesh() const { return mesh_; }
  const ScalarProblem& scalar() const { return scalar_; }
  const std::vector<Block>& blocks() const { return layout_.blocks; }

  std::vector<Block>& blocks() { return layout_.blocks; }
  const std::vector<std::shared_ptr<AxisForm>>& outerAxes() const { return layout_.outerAxes; }

  /// Returns the copies of other ranks' blocks that lie next to this rank's own.
  const std::vector<Block>& neighbours() const { return layout_.neighbours; }
  /// Returns the rank that holds each row of a state along the first axis, if that is an outer axis.
  const RowOwners& stateRows() const { return stateRows_; }
  /// Returns where the parts of this rank's state lie in the state of all ranks together. Adds the size of that whole
  /// state to `start`.
  std::vector<Share> placesInWhole(Index& start) const;

  Index stateSize() const { return stateStarts_.back(); }
  Index loadSize() const { return loadStarts_.back(); }
  /// Transforms along all axes. `flatAxis`, if any, has a single point and is left alone: that is how a wall is
  /// transformed, of which every rank has all points. Other grid values are those of this rank's slab.
  void transform(Transform transform, View in, Span out, int flatAxis = -1);

  /// Finishes a projection or an analysis whose first axis has been transformed. That axis must be an outer one.
  void finishTransform(Transform transform, View in, Span out, int flatAxis = -1);

  /// Returns the part of a state or a load that belongs to a block.
  template <class T>
  std::span<T> stateOf(Index block, std::span<T> state) const {
    return state.subspan(stateStarts_[block], stateStarts_[block + 1] - stateStarts_[block]);
  }
  template <class T>
  std::span<T> loadOf(Index block, std::span<T> load) const {
    return load.subspan(loadStarts_[block], loadStarts_[block + 1] - loadStarts_[block]);
  }
  /// Returns, for each entry of a state, about the root mean square of the function that it multiplies.
  Vector entrySizes() const;

 private:
  Shape gridShape(Transform transform, int flatAxis) const;
  void transformBlocks(Transform transform, View in, Span out, int flatAxis);
  View transformLaterOuterAxes(Transform transform, Shape shape, View in) const;
  void synthesize(View state, Span values);

  const Mesh& mesh_;
  const ScalarProblem& scalar_;
  BlockLayout layout_;
  RowOwners stateRows_;
  std::vector<Index> stateStarts_{0};  // where each block's state starts, and then the total size
  std::vector<Index> loadStarts_{0};

  // For each transform and flat axis, this holds where each block starts before and after the transform.
  std::map<std::pair<Transform, int>, std::vector<std::array<Index, 2>>> starts_;
};

}  // namespace lathe
