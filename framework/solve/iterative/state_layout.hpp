#pragma once

#include "lathe/solve/direct/block_operator.hpp"

namespace lathe {

/// Says where each scalar and each subsystem lies in the state and in the load of a whole problem, and how much each
/// entry of the state counts. The scalars of a subsystem follow one another.
class StateLayout {
 public:
  /// Appends a subsystem, whose scalars have these numbers in the problem.
  void append(const BlockOperator& subsystem, const std::vector<std::size_t>& members);

  /// Appends the numbers as the last subsystem. Each has one entry in a state and one in a load, on every rank.
  void appendNumbers(const std::vector<std::size_t>& members);
  /// Appends to the load what a scalar has on walls with dynamic conditions.
  void appendWallLoad(std::size_t scalar, Index size);

  Index stateSize() const { return stateSize_; }
  Index loadSize() const { return loadSize_; }
  /// Returns the numbers of the scalars, in the order in which they are stored.
  const std::vector<std::size_t>& order() const { return order_; }

  template <class T>
  std::span<T> stateOf(std::size_t scalar, std::span<T> all) const {
    return partOf(scalars_[scalar].state, all);
  }
  /// An empty load stands for zeros, and so does each part of it.
  template <class T>
  std::span<T> loadOf(std::size_t scalar, std::span<T> all) const {
    return all.empty() ? all : partOf(scalars_[scalar].load, all);
  }
  template <class T>
  std::span<T> wallLoadOf(std::size_t scalar, std::span<T> all) const {
    return all.empty() ? all : partOf(scalars_[scalar].wallLoad, all);
  }
  template <class T>
  std::span<T> stateOfSubsystem(std::size_t part, std::span<T> all) const {
    return partOf(subsystems_[part].state, all);
  }
  template <class T>
  std::span<T> loadOfSubsystem(std::size_t part, std::span<T> all) const {
    return partOf(subsystems_[part].load, all);
  }

  /// Returns a weight for each entry of a scalar's state. The weighted state is about as long as the root mean square
  /// of the scalar, in any basis and for any conditions.
  View weightsOf(std::size_t scalar) const;
  /// Returns that length for a scalar in the state of all, over all ranks.
  double sizeOf(std::size_t scalar, View state) const;

 private:
  struct Place {
    Share state;
    Share load;
    const ScalarSystem* system = nullptr;
    mutable Vector weights = {};  // made at the first use
    Share wallLoad = {};
  };

  template <class T>
  static std::span<T> partOf(Share share, std::span<T> all) {
    return all.subspan(share.first, share.count);
  }

  std::vector<Place> scalars_;
  std::vector<Place> subsystems_;
  std::vector<std::size_t> order_;
  Index stateSize_ = 0;
  Index loadSize_ = 0;
};

}  // namespace lathe
