#pragma once

#include <deque>

#include "lathe/solve/direct/scalar_system.hpp"

namespace lathe {

/// Applies and solves the linear operator of a subsystem: of one scalar, or of several with the terms between them. Its
/// states and loads are those of the scalars, one after another.
class BlockOperator {
 public:
  /// Assembles this rank's blocks. All ranks must do so together.
  BlockOperator(const Mesh& mesh, const Separation& separation, Purpose purpose = Purpose::solving);

  const Mesh& mesh() const { return scalars_[0].mesh(); }
  const Subsystem& subsystem() const { return *subsystem_; }
  std::size_t count() const { return scalars_.size(); }
  ScalarSystem& operator[](std::size_t i) { return scalars_[i]; }
  const ScalarSystem& operator[](std::size_t i) const { return scalars_[i]; }
  /// Returns the blocks that hold the operators. Those of several scalars have them interleaved along one axis.
  std::vector<Block>& blocks() { return subsystem_->isLone() ? scalars_[0].blocks() : jointBlocks_; }

  Index stateSize() const { return stateStarts_.back(); }
  Index loadSize() const { return loadStarts_.back(); }
  template <class T>
  std::span<T> stateOf(std::size_t i, std::span<T> state) const {
    return state.subspan(stateStarts_[i], scalars_[i].stateSize());
  }
  template <class T>
  std::span<T> loadOf(std::size_t i, std::span<T> load) const {
    return load.subspan(loadStarts_[i], scalars_[i].loadSize());
  }
  /// Writes the state of one of blocks() into its places in the state of all scalars.
  void scatter(Index block, View own, Span state) const;

  /// These call the Block functions of the same names on each block. On entry, the boundary entries of the state to be
  /// solved for hold the data, to which solve() adds what the couplings give.
  void apply(OperatorWeights weights, View state, Span load);
  void solve(OperatorWeights weights, View load, Span state);
  void prepare(OperatorWeights weights);
  /// Tells whether the operator depends on t.
  bool changesInTime() const { return changesInTime_; }

  /// Chooses an unknown that fixes the constant in one scalar, and with `isPinned` adds an entry for it that makes the
  /// operator regular. Only the rank that holds the unknown gets its place in the state. `attempt` is that of
  /// Block::unknownToPin().
  std::optional<Index> fixConstant(std::size_t scalar, int attempt, bool isPinned);

 private:
  template <class Work>
  void forEachBlock(const Work& work);
  Span gatheredState(Index block, View state) const;

  std::shared_ptr<const Subsystem> subsystem_;
  std::deque<ScalarSystem> scalars_;
  std::vector<Block> jointBlocks_;
  std::vector<std::shared_ptr<const JointLine>> jointLines_;
  std::vector<Index> stateStarts_{0};
  std::vector<Index> loadStarts_{0};
  bool solvesConcurrently_;
  bool changesInTime_;
};

}  // namespace lathe
