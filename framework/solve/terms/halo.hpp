#pragma once

#include "lathe/solve/direct/scalar_system.hpp"

namespace lathe {

/// One index of the first axis of a state or a load.
struct Slice {
  Index row;
  Index start;
  const Block* block;
};

/// Those of this rank's own blocks. The first axis must be the only outer one, and have no boundary values.
std::vector<Slice> slicesOf(const ScalarSystem& system, Shape (Block::*shapeOf)() const);

/// Copies of the slices of a state that lie next to this rank's own. They are stored behind the state.
class Halo {
 public:
  explicit Halo(const ScalarSystem& system);

  Index size() const { return copies_ * stride_; }
  /// The rank's own, and then the copies.
  const std::vector<Slice>& slices() const { return slices_; }
  void fill(Span stateAndHalo);

 private:
  std::vector<Slice> slices_;
  std::vector<Slice> offered_;
  Index copies_ = 0;
  Index stride_ = 0;
  const Exchange* exchange_ = nullptr;
  Vector packed_;
};

}  // namespace lathe
