#pragma once

#include "lathe/problem/problem.hpp"

namespace lathe {

/// Says whether the terms under dt count.
enum class Regime : std::uint8_t { steady, moving };

/// A scalar's equation, rearranged so that a direct solver can take its operators. That solver then solves the
/// equation, or preconditions it.
struct DirectPart {
  /// With `averaged`, the operators get constant coefficients, so that they are sure to separate.
  DirectPart(const ScalarProblem& original, const Problem& problem, Regime regime, bool averaged);

  ScalarProblem scalar;
  /// Whether the scalar's mass is that of an evolution. Any other mass is the identity, and is there to be added to
  /// both sides, times a shift.
  bool hasOwnRate;
  /// Whether the scalar is fixed only up to a constant, which no equation feels.
  bool floats = false;

  /// Returns the shift for a solve with this multiple of the stiffness.
  double shift(double alpha) const;

 private:
  /// Says how the highest derivative of one scalar in an equation grows with the wavenumber k: as size k^order.
  struct Growth {
    int order = 0;
    double size = 0;
  };
  /// The growths for this scalar and a partner, as [equation][scalar][mass, stiffness].
  using Pair = std::array<std::array<std::array<Growth, 2>, 2>, 2>;

  void chooseShift(const Problem& problem);
  void findPartner(const Problem& problem);

  double reaction_ = 0;
  std::optional<Pair> pair_;
};

}  // namespace lathe
