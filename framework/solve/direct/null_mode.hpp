#pragma once
#include "lathe/solve/direct/block_operator.hpp"

namespace lathe {

/// These weights select -L, so that a solve with the load of f gives L u + f = 0.
inline constexpr OperatorWeights steadyOperator{0, -1, 0};

/// Subtracts the mean from grid values. That picks one solution for a scalar that is fixed only up to a constant.
void removeMean(const Mesh& mesh, Span values);
/// Returns the note that tells the user that the solution with zero mean was picked.
std::string zeroMeanNote(const ScalarProblem& scalar);

/// Makes the solves regular for a subsystem in which some scalars are fixed only up to a constant.
class NullModes {
 public:
  /// `floating` lists those scalars, by their numbers in the subsystem.
  NullModes(BlockOperator& system, std::vector<std::size_t> floating);

  /// Factors the operator now, so that solve() need not.
  void prepare(OperatorWeights weights);
  /// Solves as the operator does, after taking from the equation of each floating scalar the uniform source without
  /// which there is a solution.
  void solve(OperatorWeights weights, View load, Span state);
  /// Returns the integral of that source in the last solve, for each floating scalar.
  const Vector& mismatches() const { return mismatches_; }
  /// Returns by how much a mismatch in the equation of the kth floating scalar changes the state of that scalar.
  double effectOf(std::size_t k, double mismatch) const;

 private:
  void pin(int attempt);
  double respond(OperatorWeights weights);

  BlockOperator& system_;
  std::vector<std::size_t> floating_;
  std::vector<Vector> sources_;               // the load of a uniform source of unit integral, for each floating scalar
  std::vector<Vector> responses_;             // the pinned solution for each of those loads
  std::vector<std::optional<Index>> pinned_;  // the place of each pinned entry in the state, on the rank that holds it
  std::optional<OperatorWeights> weights_;    // the operator to which the responses belong
  std::unique_ptr<Factorization> factors_;    // of the pinned entries of the responses
  Vector mismatches_;
};

/// Returns grid values of no particular shape, which differs from one `variant` to the next.
Vector arbitraryShape(const Mesh& mesh, double variant = 0);

}  // namespace lathe
