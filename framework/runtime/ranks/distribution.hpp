// These types say which rank holds which part of an array [rows, columns, depth], and move it between layouts. Its rows
// are the indices of the first axis, and its columns those of the second.
#pragma once

#include <cstdint>

#include "lathe/runtime/ranks/team.hpp"

namespace lathe {

/// Describes the consecutive indices that fall to one rank.
struct Share {
  Index first;
  Index count;
};

/// Returns a rank's part when the team splits a range evenly.
Share shareOf(Index extent, int rank = team::self());

/// Records which rank owns each row of an array.
class RowOwners {
 public:
  RowOwners() = default;
  /// Gives the ranks consecutive ranges of about equal length.
  static RowOwners even(Index count);
  /// Divides modes among the ranks, where `ties(i)` says that mode i and the next must stay together. With `folded`, a
  /// rank gets a range of low modes and its mirror image among the high ones, which evens out any work that falls
  /// linearly with the mode. Throws team::TooMany if a rank would get none.
  static RowOwners ofModes(Index count, const std::function<bool(Index)>& ties, bool folded);
  /// Returns a copy with `count` further rows, which all ranks hold.
  RowOwners withShared(Index count) const;

  Index size() const { return std::ssize(owners_); }
  bool holds(Index row) const { return owners_[row] == team::self() || isShared(row); }
  bool isShared(Index row) const { return owners_[row] == everyone; }
  /// Returns the number of rows that this rank holds, with the shared ones.
  Index held() const;
  const std::vector<Index>& owners() const { return owners_; }

 private:
  static constexpr Index everyone = -1;

  std::vector<Index> owners_;
};

/// Says which part of an array each rank holds.
enum class Layout : std::uint8_t {
  slabs,   ///< all rows of a share of the columns
  layers,  ///< all columns of the rows that a rank holds
  whole,   ///< everything, on every rank
  leader,  ///< everything, on the leader alone; only as a target
};

/// Moves an array [rows, columns, depth] from one layout to another. All ranks must apply it together.
struct Redistribution {
  const RowOwners& rows;
  Index columns;
  Index depth;
  Layout from;
  Layout to;

  /// Returns the array in its new layout. The result lies in the buffer, except that a single rank leaves it in place.
  View operator()(View array, Vector& buffer) const;
  Vector operator()(Vector array) const;
};

}  // namespace lathe
