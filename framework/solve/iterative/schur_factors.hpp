#pragma once

#include <optional>
#include <vector>

#include "lathe/numerics/matrix.hpp"

namespace lathe {

/// Factors the small dense matrix that is left for the numbers once the fields are eliminated.
///
/// Its rows and columns have any units, so no entry can be judged by the others. Each comes with the size that it would
/// have if nothing had cancelled, and the elimination carries those sizes along. A pivot that is lost beside its size
/// is replaced, so the factors always serve as a preconditioner.
class SchurFactors {
 public:
  /// An entry is lost if it is below `leastShare` of its size, or is not finite.
  SchurFactors(Matrix entries, Matrix sizes, double leastShare);

  /// Names an equation that the others imply, and an unknown that they leave open.
  struct Defect {
    Index row;
    Index column;
  };
  std::optional<Defect> defect() const { return defect_; }

  /// Replaces a right side by the solution.
  void solve(Span x) const;

 private:
  void eliminate(Index step, Matrix& sizes);
  void substitute(Span x) const;

  Matrix entries_;
  Matrix factors_;
  std::vector<Index> rows_;  // in the order of elimination
  std::vector<Index> columns_;
  std::optional<Defect> defect_;
  mutable Vector work_;
  mutable Vector residual_;
};

}  // namespace lathe
