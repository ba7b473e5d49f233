#include "lathe/runtime/ranks/distribution.hpp"

#include "lathe/numerics/library_limits.hpp"
#include "lathe/numerics/passes.hpp"

namespace lathe {
namespace {

// Lists the chunks that this rank holds before the move, if `isSource`, or else after it. A chunk is the part of one
// row that lies in the slab of one rank.
std::vector<Chunk> chunksOf(const Redistribution& move, bool isSource) {
  const Layout layout = isSource ? move.from : move.to;
  const Index ranks = team::size();
  std::vector<Chunk> chunks;
  for (Index row = 0; row < move.rows.size(); ++row) {
    if ((layout == Layout::layers && !move.rows.holds(row)) || (layout == Layout::leader && !team::leads())) continue;
    for (int slab = 0; slab < ranks; ++slab) {
      const Index size = shareOf(move.columns, slab).count * move.depth;
      if (size == 0 || (layout == Layout::slabs && slab != team::self())) continue;
      // A chunk must have one source, so its other copies get names that nobody asks for.
      const bool isSpare = isSource && layout == Layout::layers && move.rows.isShared(row) && slab != team::self();
      const Index name = isSpare ? move.rows.size() + (move.rows.size() - 1 - row) * ranks + team::self() : row;
      chunks.push_back({narrowed(name * ranks + slab, "Epetra", "Lower n, or use fewer ranks"),
                        narrowed(size, "MPI", "Lower n, or use more ranks")});
    }
  }
  return chunks;
}

Index sizeAfter(const Redistribution& move) {
  if (move.to == Layout::leader && !team::leads()) return 0;
  return (move.to == Layout::layers ? move.rows.held() : move.rows.size()) *
         (move.to == Layout::slabs ? shareOf(move.columns).count : move.columns) * move.depth;
}

}  // namespace

Share shareOf(Index extent, int rank) {
  const Index first = extent * rank / team::size();
  return {first, extent * (rank + 1) / team::size() - first};
}

RowOwners RowOwners::even(Index count) {
  RowOwners rows;
  for (int rank = 0; rank < team::size(); ++rank) rows.owners_.resize(rows.size() + shareOf(count, rank).count, rank);
  return rows;
}

RowOwners RowOwners::ofModes(Index count, const std::function<bool(Index)>& ties, bool folded) {
  const Index ranks = team::size();
  constexpr int fewestModesToFold = 4;  // Folding gives a rank two ranges, and each needs a pair of waves.
  const Index ranges = folded && count >= fewestModesToFold * ranks ? 2 * ranks : ranks;
  RowOwners rows;
  for (Index range = 0; range < ranges; ++range) {
    // Waves come in pairs after the constant, and an odd cut keeps them so even where no operator ties them.
    Index end = std::clamp(((range + 1) * count / ranges) | 1, rows.size(), count);
    while (end < count && ties(end - 1)) ++end;
    rows.owners_.resize(end, range < ranks ? range : ranges - 1 - range);
  }
  for (Index rank = 0; rank < ranks; ++rank) {
    if (std::ranges::count(rows.owners_, rank) == 0)
      team::limitTo(std::min(ranks - 1, count / 2), "its first axis has too few modes for more");
  }
  return rows;
}

RowOwners RowOwners::withShared(Index count) const {
  RowOwners rows = *this;
  rows.owners_.resize(size() + count, everyone);
  return rows;
}

Index RowOwners::held() const {
  return team::size() == 1 ? size() : std::ranges::count(owners_, team::self()) + std::ranges::count(owners_, everyone);
}

View Redistribution::operator()(View array, Vector& buffer) const {
  const Index rowSize = columns * depth;
  if (team::size() == 1 || rows.size() * rowSize == 0) return array;
  const Span result = reserved(buffer, sizeAfter(*this));
  if (from == Layout::whole) {
    for (Index row = 0, kept = 0; row < rows.size(); ++row) {
      if (rows.holds(row)) copyInto(array.subspan(row * rowSize, rowSize), result.subspan(kept++ * rowSize));
    }
    return result;
  }
  std::vector<Index> key{static_cast<Index>(from), static_cast<Index>(to), columns, depth};
  key.insert(key.end(), rows.owners().begin(), rows.owners().end());
  const auto plan = [this](const Communicator& ranks) {
    return ranks.plan(chunksOf(*this, true), chunksOf(*this, false));
  };
  team::perform(team::exchangeFor(key, plan), array, result);
  return result;
}

Vector Redistribution::operator()(Vector array) const {
  if (team::size() == 1) return array;
  Vector result;
  (*this)(array, result);
  return result;
}

}  // namespace lathe
