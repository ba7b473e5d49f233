#pragma once
#include "lathe/analysis/continuation/branch_request.hpp"
#include "lathe/solve/iterative/coupled_system.hpp"
#include "lathe/solve/iterative/scales.hpp"

namespace lathe {

/// The grid values of all scalars and the constant of a continuation; or a change in them.
struct BranchVector {
  Vector values;
  double constant = 0;

  /// this + factor other.
  BranchVector plus(double factor, const BranchVector& other) const;
};

/// The plan for the steady states of a branch.
Plan planBranch(const Mesh& mesh);

/// The problem at one value of the parameter, assembled.
struct AssembledProblem {
  AssembledProblem(const Mesh& original, const std::string& parameter, double value);

  std::shared_ptr<const Mesh> mesh;
  CoupledSystem system;
};

/// Brings points onto a branch of steady states, and finds its direction there (Keller 1977).
class Corrector {
 public:
  /// Both arguments must outlive it.
  Corrector(const Mesh& mesh, const BranchRequest& request);

  const BranchRequest& request() const { return request_; }

  /// It lasts until the next call of any method.
  AssembledProblem& at(double constant);

  /// Lengths are relative to the range of the constant, and to the largest size that each field has had.
  void widen(View values);
  double dot(const BranchVector& a, const BranchVector& b) const;
  double length(const BranchVector& a) const { return std::sqrt(dot(a, a)); }

  /// Moves a point at right angles to `normal`. Returns the number of iterations, or nothing if they fail.
  std::optional<int> correct(BranchVector& point, const BranchVector& normal);
  /// The direction whose product with `before` is 1, or nothing if there is none.
  std::optional<BranchVector> tangent(const BranchVector& point, const BranchVector& before);

 private:
  Vector residualAt(const BranchVector& point);
  std::optional<BranchVector> solve(const BranchVector& point, View residual, const BranchVector& normal,
                                    bool isTangent);

  const Mesh& original_;
  const BranchRequest& request_;
  double range_;
  std::unique_ptr<AssembledProblem> assembled_;
  double assembledAt_;
  Scales metric_;
  Scales scales_;  // of the present values, for GMRES
};

}  // namespace lathe
