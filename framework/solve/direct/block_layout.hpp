#pragma once

#include "lathe/solve/direct/block.hpp"
#include "lathe/solve/direct/separation.hpp"

namespace lathe {

/// How a separable scalar falls into blocks: one for each group of modes of its outer axes.
/// Several ranks share out the first axis, so it is an outer one for them in any case.
struct BlockLayout {
  std::vector<std::shared_ptr<AxisForm>> outerAxes;
  std::vector<Block> blocks;      ///< they tile this rank's part of the outer axes in storage order
  RowOwners rows;                 ///< the owners of the unknowns along the first axis, if that is an outer one
  std::vector<Block> neighbours;  ///< copies of other ranks' blocks, within `haloReach` rows of its own
};

/// The cosine and the sine of one wavenumber.
inline constexpr Index haloReach = 2;

/// What the blocks are for decides which axes are diagonalized.
enum class Purpose : std::uint8_t {
  solving,      ///< all but one that is cheap to solve
  eigenvalues,  ///< all that can be, if there are several
  matrices,     ///< none; such blocks cannot solve
};

/// Assembles and diagonalizes the inner axes of this rank's modes. It does not communicate.
BlockLayout layOutBlocks(const Mesh& mesh, const ScalarProblem& scalar, const Separation& separation, Purpose purpose);

}  // namespace lathe
