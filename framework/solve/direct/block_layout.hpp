#pragma once

#include "lathe/solve/axis/joint_line.hpp"
#include "lathe/solve/direct/block.hpp"
#include "lathe/solve/direct/separation.hpp"

namespace lathe {

/// Describes how a separable scalar falls into blocks: one for each group of modes of its outer axes. Several ranks
/// share out the first axis, so with several ranks it is always an outer one.
struct BlockLayout {
  std::vector<std::shared_ptr<AxisForm>> outerAxes;
  std::vector<Block> blocks;      ///< the blocks that tile this rank's part of the outer axes, in storage order
  RowOwners rows;                 ///< the owners of the unknowns along the first axis, if that is an outer one
  std::vector<Block> neighbours;  ///< copies of other ranks' blocks, within `haloReach` rows of its own
};

/// Describes the blocks of a subsystem. Those of its scalars correspond one to one. A lone scalar's blocks hold its
/// operators. Otherwise they only transform, and a joint block for each holds the operators of all.
struct SubsystemLayout {
  std::vector<BlockLayout> scalars;
  std::vector<Block> jointBlocks;
  std::vector<std::shared_ptr<const JointLine>> jointLines;  ///< by joint block
};

/// A rank keeps copies of this many rows on each side of its own: the cosine and the sine of one wavenumber.
inline constexpr Index haloReach = 2;

/// What the blocks are for decides which axes are diagonalized.
enum class Purpose : std::uint8_t {
  solving,      ///< all axes are, but for one that is cheap to solve
  eigenvalues,  ///< all axes are that can be, if there are several
  matrices,     ///< no axis is, so such blocks cannot solve
};

/// Assembles and diagonalizes the inner axes of this rank's modes. It does not communicate.
SubsystemLayout layOutBlocks(const Mesh& mesh, const Separation& separation, Purpose purpose);

}  // namespace lathe
