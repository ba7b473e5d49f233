#pragma once

#include "lathe/solve/direct/scalar_system.hpp"

namespace lathe {

/// These weights select -L, so that a solve with the load of f gives L u + f = 0.
inline constexpr OperatorWeights steadyOperator{0, -1, 0};

/// Tells whether a constant solves the scalar's own steady equation and conditions, without their data.
bool annihilatesConstants(const ScalarProblem& scalar, const Domain& domain);

/// Subtracts the mean from grid values. That picks one solution for a scalar that is fixed only up to a constant.
void removeMean(const Mesh& mesh, Span values);
/// Returns the note that tells the user that the solution with zero mean was picked.
std::string zeroMeanNote(const ScalarProblem& scalar);

/// Makes the steady solves regular for a scalar whose operator annihilates constants.
class NullMode {
 public:
  explicit NullMode(ScalarSystem& system);

  /// Corrects the state after a solve, by taking a uniform source away until the equations hold. Returns the integral
  /// of that source.
  double removeMismatch(Span state) const;
  /// Returns by how much removeMismatch() changed the state, given the mismatch that it returned.
  double effectOf(double mismatch) const { return std::abs(mismatch) * team::maxAbs(response_); }

 private:
  std::optional<Index> pinned_;  // the place of the pinned entry in the state, on the rank that holds it
  Vector response_;              // the pinned solution for a source of unit integral
};

/// Returns grid values of no particular shape, which differs from one `variant` to the next.
Vector arbitraryShape(const Mesh& mesh, double variant = 0);

}  // namespace lathe
