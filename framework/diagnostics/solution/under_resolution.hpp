#pragma once

#include "lathe/discrete/mesh/solution.hpp"

namespace lathe {

/// Looks for fields that have much of their size in the finest detail that a grid can hold.
class ResolutionWatch {
 public:
  explicit ResolutionWatch(const Mesh& mesh);

  /// Asked before each step of an evolution. It is true a few times, and rarely enough to cost little.
  bool isDue(double time);
  /// `moment` goes into the warning, as in " at t = 1". It is empty for the result itself.
  void look(const Solution& solution, const std::string& moment = "");

  /// The worst share of any field along an axis, if that deserves a warning, and else 0.
  double excessAlong(int axis) const;
  /// The magnitude of each field of an evolution at the last look but one. At the end it may just pass through zero.
  const Vector& earlierSizes() const { return earlierSizes_; }
  void warn(Warnings& warnings) const;

 private:
  struct Finding {
    double share = 0;
    bool isOfReaction = false;
    std::string moment = {};

    /// The equation smooths what its nonlinear terms get wrong.
    double weight() const { return isOfReaction ? share / 10 : share; }
  };

  const Mesh& mesh_;
  std::map<std::pair<std::size_t, int>, Finding> findings_;  // by field and axis
  Vector sizes_;
  Vector earlierSizes_;
  double nextLook_;
  Index stepsSinceLook_ = 0;
};

/// The size below which a field counts as nothing: what is left of its initial values or first guess, or what a
/// source that is zero but for round-off drives.
double negligibleSizeOf(const Field& field, const Problem& problem);

}  // namespace lathe
