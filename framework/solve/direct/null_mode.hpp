#pragma once

#include "lathe/solve/direct/scalar_system.hpp"

namespace lathe {

inline constexpr OperatorWeights steadyOperator{0, -1, 0};

/// Whether a constant solves the scalar's own steady equation and conditions, without their data.
bool annihilatesConstants(const ScalarProblem& scalar, const Domain& domain);

/// Of the solutions for such a scalar, picks the one with zero mean.
void removeMean(const Mesh& mesh, Span values);
/// What to tell the user of that.
std::string zeroMeanNote(const ScalarProblem& scalar);

/// Makes the steady solves of such a scalar regular.
class NullMode {
 public:
  explicit NullMode(ScalarSystem& system);

  /// After a solve: takes a uniform source away until the equations hold. Returns its integral.
  double removeMismatch(Span state) const;
  /// How much that changed the state.
  double effectOf(double mismatch) const { return std::abs(mismatch) * team::maxAbs(response_); }

 private:
  std::optional<Index> pinned_;  // on the rank that holds it
  Vector response_;              // the pinned solution for a source of unit integral
};

/// Grid values of no particular shape, which differs from one `variant` to the next.
Vector arbitraryShape(const Mesh& mesh, double variant = 0);

}  // namespace lathe
