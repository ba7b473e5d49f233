#include "lathe/solve/terms/halo.hpp"

#include "lathe/numerics/passes.hpp"

namespace lathe {
namespace {

Index stateSizeOf(const Slice& slice) { return slice.block->stateShape().along(0).inner; }

bool bordersOnOthers(const RowOwners& rows, Index row) {
  for (Index other = std::max<Index>(0, row - haloReach); other <= std::min(rows.size() - 1, row + haloReach);
       ++other) {
    if (!rows.holds(other)) return true;
  }
  return false;
}

}  // namespace

std::vector<Slice> slicesOf(const ScalarSystem& system, Shape (Block::*shapeOf)() const) {
  std::vector<Slice> slices;
  Index start = 0;
  for (const Block& block : system.blocks()) {
    const Lines lines = (block.*shapeOf)().along(0);
    for (Index i = 0; i < lines.extent; ++i, start += lines.inner)
      slices.push_back({block.axis(0).offset() + i, start, &block});
  }
  return slices;
}

Halo::Halo(const ScalarSystem& system) : slices_(slicesOf(system, &Block::stateShape)) {
  if (!team::any(!system.neighbours().empty())) return;
  const RowOwners& rows = system.stateRows();
  const Index longest = stateSizeOf(std::ranges::max(slices_, {}, stateSizeOf));
  stride_ = std::max<Index>(1, static_cast<Index>(team::max(static_cast<double>(longest))));
  std::vector<Chunk> held;
  for (const Slice& slice : slices_) {
    if (!bordersOnOthers(rows, slice.row)) continue;
    offered_.push_back(slice);
    held.push_back({static_cast<int>(slice.row), static_cast<int>(stride_)});
  }
  std::vector<Chunk> wanted;
  for (const Block& block : system.neighbours()) {
    for (Index row = block.axis(0).offset(); row < block.axis(0).offset() + block.axis(0).size(); ++row) {
      slices_.push_back({row, system.stateSize() + stride_ * copies_++, &block});
      wanted.push_back({static_cast<int>(row), static_cast<int>(stride_)});
    }
  }
  packed_.resize(offered_.size() * stride_);
  std::vector<Index> key{-stride_};
  key.insert(key.end(), rows.owners().begin(), rows.owners().end());
  exchange_ = &team::exchangeFor(key, [&](const Communicator& ranks) { return ranks.plan(held, wanted); });
}

void Halo::fill(Span stateAndHalo) {
  if (exchange_ == nullptr) return;
  for (Index i = 0; i < std::ssize(offered_); ++i)
    copyInto(stateAndHalo.subspan(offered_[i].start, stateSizeOf(offered_[i])), Span(packed_).subspan(i * stride_));
  team::perform(*exchange_, packed_, stateAndHalo.last(size()));
}

}  // namespace lathe
