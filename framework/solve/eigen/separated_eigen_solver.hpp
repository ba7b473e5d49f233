#pragma once

#include <deque>

#include "lathe/solve/direct/block_operator.hpp"
#include "lathe/solve/direct/scalar_system.hpp"
#include "lathe/solve/eigen/block_pencils.hpp"
#include "lathe/solve/eigen/eigen_solver.hpp"

namespace lathe {

/// Solves an eigenproblem that separates. It takes the cells of each subsystem's blocks one by one.
class SeparatedEigenSolver final : public EigenSolver {
 public:
  SeparatedEigenSolver(const Mesh& mesh, const Plan& plan, const EigenRequest& request);

  std::vector<EigenMode> leading(Index count, bool withVectors) override;
  bool isExhaustive() const override;
  double scale() const override { return scale_; }

 private:
  /// One block of one subsystem.
  struct Part {
    std::size_t subsystem;
    Index block;
    BlockPencils pencils;
  };

  ComplexVector allEigenvalues() override;
  Eigenfunction valuesOf(const EigenMode& mode) override;

  std::deque<BlockOperator> systems_;
  std::vector<std::vector<std::size_t>> members_;  // the scalars of each subsystem
  std::vector<Part> parts_;
  double scale_;
};

}  // namespace lathe
