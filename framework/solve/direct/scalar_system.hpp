#pragma once

#include "lathe/solve/direct/block_layout.hpp"

namespace lathe {

/// Holds one scalar problem in matrix form, to transform, apply and solve it. Its states and loads are those of this
/// rank's blocks, one after another.
class ScalarSystem {
 public:
  ScalarSystem(const Mesh& mesh, const ScalarProblem& scalar, const Separation& separation,
               Purpose purpose = Purpose::solving);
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

  /// These call the Block functions of the same names on each block.
  void apply(OperatorWeights weights, View state, Span load);
  void solve(OperatorWeights weights, View load, Span state);
  void prepare(OperatorWeights weights);
  /// Pins the block in which `constant` is largest, as Block::pin() does. Only the rank that holds the pinned entry
  /// gets its place.
  std::optional<Index> pin(View constant, int attempt);

 private:
  template <class Work>
  void forEachBlock(bool concurrently, const Work& work);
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
  bool solvesConcurrently_;
  // For each transform and flat axis, this holds where each block starts before and after the transform.
  std::map<std::pair<Transform, int>, std::vector<std::array<Index, 2>>> starts_;
};

}  // namespace lathe
