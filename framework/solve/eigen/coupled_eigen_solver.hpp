#pragma once

#include "lathe/solve/eigen/eigen_solver.hpp"
#include "lathe/solve/eigen/ritz_space.hpp"

namespace lathe {

/// Takes all scalars together. A small problem is formed column by column, and a large one solved in a subspace.
class CoupledEigenSolver final : public EigenSolver {
 public:
  /// With a `base`, it is the problem of small disturbances to those values.
  CoupledEigenSolver(const Mesh& mesh, const Plan& plan, const EigenRequest& request, View base = {});

  std::vector<EigenMode> leading(Index count, bool withVectors) override;
  bool isExhaustive() const override;
  double scale() const override { return pencil_.scale(); }
  /// Lets all but this many of the leading ones be rough.
  void settleFor(Index precise) { precise_ = precise; }

 private:
  ComplexVector allEigenvalues() override;
  Eigenfunction valuesOf(const EigenMode& mode) override;

  std::vector<EigenPair> pairsNear(Complex shift, Index count, bool withVectors);
  std::vector<EigenPair> rightmostPairs(Index count);

  CoupledPencil pencil_;
  RitzSpace space_{pencil_};
  Index precise_ = std::numeric_limits<Index>::max();
  double fastestReaction_ = 0;
  std::optional<LinePencil> formed_;
};

}  // namespace lathe
