#pragma once

#include "lathe/discrete/mesh/solution.hpp"

namespace lathe {

/// Looks for fields that have much of their size in the finest detail that a grid can hold.
class ResolutionWatch {
 public:
  explicit ResolutionWatch(const Mesh& mesh);

  /// Tells whether a look is due, and must be asked before each step of an evolution. It is true a few times in a run,
  /// and rarely enough to cost little.
  bool isDue(double time);
  /// Examines a solution, and keeps the worst finding for each field and axis. `moment` goes into the warning, as in "
  /// at t = 1". It is empty for the result itself.
  void look(const Solution& solution, const std::string& moment = "");

  /// Returns the worst share of any field in the finest detail along an axis, if that deserves a warning, and else 0.
  double excessAlong(int axis) const;
  /// Returns the largest share that any field has had in the finest detail of each piece. It is kept only for an axis
  /// that is cut, and whose n is automatic.
  const Vector& detailsAlong(int axis) const { return details_[axis]; }

  /// Returns the magnitude of each field of an evolution at the last look but one. At the last look a field may just be
  /// passing through zero.
  const Vector& earlierSizes() const { return earlierSizes_; }
  /// Adds a warning for each field and axis that looked under-resolved.
  void warn(Warnings& warnings) const;

 private:
  /// The share of the finest detail in a field, or in its nonlinear terms without derivatives, at one moment.
  struct Finding {
    /// Empirical: the equation smooths what its nonlinear terms get wrong, so their share counts this many times less.
    static constexpr int reactionDiscount = 10;

    double share = 0;
    bool isOfReaction = false;
    std::string moment = {};

    /// Returns the share by which findings are ranked.
    double weight() const { return isOfReaction ? share / reactionDiscount : share; }
  };

  void lookAtPieces(const Solution& solution, std::size_t field, std::size_t scalar, int axis);

  const Mesh& mesh_;
  std::vector<Vector> details_;                              // [axis][piece]
  std::map<std::pair<std::size_t, int>, Finding> findings_;  // the worst finding, by field and axis
  Vector sizes_;                                             // the magnitude of each field at the last look
  Vector earlierSizes_;
  double nextLook_;
  Index stepsSinceLook_ = 0;
};

/// Returns the size below which a field counts as nothing: what is left of its initial values or first guess, or what a
/// source that is zero but for round-off drives.
double negligibleSizeOf(const Field& field, const Problem& problem);

}  // namespace lathe
