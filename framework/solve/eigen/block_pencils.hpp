#pragma once

#include "lathe/solve/direct/block.hpp"
#include "lathe/solve/spectra/line_pencil.hpp"

namespace lathe {

/// Splits the eigenproblem of a block into independent small ones, one for each cell. A cell is one unknown, or one
/// tied pair, along each decoupled axis, times the whole line axis if there is one. So a multiple eigenvalue that comes
/// from symmetry is found once in each of its cells.
class BlockPencils {
 public:
  /// Takes the operators at time t.
  explicit BlockPencils(Block& block, double t = 0);

  Index cells() const { return cellShape_.size(); }
  /// Returns the eigenvalue of a cell with a single unknown, which needs no pencil, and none for any other cell. The
  /// eigenvalue may be infinite.
  std::optional<Complex> singleEigenvalue(Index cell) const;
  LinePencil pencil(Index cell) const;
  /// Returns the place in the block's state of each unknown of the cell.
  std::vector<Index> places(Index cell) const;

 private:
  UnknownRange rangeOf(Index cell, int axis) const { return ranges_[axis][cellShape_.position(cell)[axis]]; }
  Matrix matrixOf(const std::vector<KroneckerTerm>& terms, Index cell) const;

  const Block& block_;
  std::vector<int> order_;                           // the axes, with the line axis first
  std::vector<std::vector<UnknownRange>> ranges_;    // [axis][cell along it]
  std::array<std::vector<KroneckerTerm>, 4> terms_;  // the real and imaginary parts of L, then of M
  Shape cellShape_;
};

}  // namespace lathe
