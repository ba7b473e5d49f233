#pragma once

#include "lathe/solve/eigen/eigen_solver.hpp"
#include "lathe/solve/eigen/ritz_space.hpp"

namespace lathe {

/// Solves an eigenproblem that does not separate, with all scalars together. The matrices of a small problem are formed
/// column by column, and a large problem is solved in a subspace.
class CoupledEigenSolver final : public EigenSolver {
 public:
  /// With a `base`, the eigenproblem is that of small disturbances to those grid values.
  CoupledEigenSolver(const Mesh& mesh, const Plan& plan, const EigenRequest& request, View base = {});

  std::vector<EigenMode> leading(Index count, bool withVectors) override;
  bool isExhaustive() const override;
  double scale() const override { return pencil_.scale(); }
  void setPreciseCount(Index precise) override { precise_ = precise; }

 private:
  ComplexVector allEigenvalues() override;
  Eigenfunction valuesOf(const EigenMode& mode) override;

  std::vector<EigenPair> pairsNear(Complex shift, Index count, bool withVectors);
  std::vector<EigenPair> rightmostPairs(Index count);

  CoupledPencil pencil_;
  RitzSpace space_{pencil_};
  Index precise_ = std::numeric_limits<Index>::max();
  double fastestReaction_ = 0;
  std::optional<LinePencil> formed_;  // the dense matrices, once they have been needed
};

}  // namespace lathe
