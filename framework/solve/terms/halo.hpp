#pragma once

#include "lathe/solve/direct/scalar_system.hpp"

namespace lathe {

/// A slice is the part of a state or a load at one index of the first axis.
struct Slice {
  Index row;    // the index along the whole first axis
  Index start;  // where the slice starts in this rank's array
  const Block* block;
};

/// Returns the slices of this rank's own blocks, in the state or the load as `shapeOf` chooses. The first axis must be
/// the only outer one, and have no boundary values.
std::vector<Slice> slicesOf(const ScalarSystem& system, Shape (Block::*shapeOf)() const);

/// Gives a rank copies of the slices of a state that lie next to its own. They are stored behind the state.
class Halo {
 public:
  explicit Halo(const ScalarSystem& system);

  Index size() const { return copies_ * stride_; }
  /// Returns the rank's own slices, followed by the copies.
  const std::vector<Slice>& slices() const { return slices_; }
  /// Fetches the copies from the other ranks into the last size() entries.
  void fill(Span stateAndHalo);

 private:
  std::vector<Slice> slices_;
  std::vector<Slice> offered_;  // this rank's slices that others may need
  Index copies_ = 0;
  Index stride_ = 0;  // the room for each copy, which is the longest slice of any rank
  const Exchange* exchange_ = nullptr;
  Vector packed_;
};

}  // namespace lathe
