#pragma once
#include "lathe/analysis/continuation/branch_request.hpp"
#include "lathe/solve/iterative/coupled_system.hpp"
#include "lathe/solve/iterative/scales.hpp"

namespace lathe {

/// A point or a direction in the space of a continuation: the grid values of all scalars, and the constant.
struct BranchVector {
  Vector values;
  double constant = 0;

  /// Returns this vector plus `factor` times `other`.
  BranchVector plus(double factor, const BranchVector& other) const;
};

/// Returns the plan for the steady states of a branch.
Plan planBranch(const Mesh& mesh);

/// The mesh and the assembled equations of a problem at one value of its parameter.
struct AssembledProblem {
  explicit AssembledProblem(std::shared_ptr<const Mesh> own);
  /// Returns the residual of these grid values as grid values, which mean the same at any parameter. With `like`, it is
  /// in the units of that one's last residual.
  Vector residualAt(View values, const AssembledProblem* like = nullptr);

  std::shared_ptr<const Mesh> mesh;
  CoupledSystem system;
};

/// Brings points onto a branch of steady states, and finds its direction there (Keller 1977).
class Corrector {
 public:
  /// The mesh and the request must outlive the corrector.
  Corrector(const Mesh& mesh, const BranchRequest& request);

  const BranchRequest& request() const { return request_; }

  /// Returns the problem assembled at this value of the constant. The reference lasts until the next call of any
  /// method.
  AssembledProblem& at(double constant);

  /// Raises the size of each field in the metric to that in `values`. The metric of dot() and length() is relative to
  /// the range of the constant, and to the largest size that each field has had.
  void widenMetric(View values);
  double dot(const BranchVector& a, const BranchVector& b) const;
  double length(const BranchVector& a) const { return std::sqrt(dot(a, a)); }

  /// Moves a point onto the branch by Newton's method, at right angles to `normal`. Returns the number of iterations,
  /// or nothing if they fail.
  std::optional<int> correct(BranchVector& point, const BranchVector& normal);
  /// Returns the direction of the branch whose product with `before` is 1, or nothing if there is none.
  std::optional<BranchVector> tangent(const BranchVector& point, const BranchVector& before);

 private:
  std::shared_ptr<const Mesh> meshAt(double constant) const;
  std::optional<BranchVector> solve(const BranchVector& point, View residual, const BranchVector& normal,
                                    bool isTangent);

  const Mesh& original_;
  const BranchRequest& request_;
  double range_;
  std::size_t scalarCount_;  // at a value of the constant that makes no term vanish
  std::unique_ptr<AssembledProblem> assembled_;
  double assembledAt_;
  Scales metric_;  // the largest size that each field has had
};

}  // namespace lathe
