#include "lathe/discrete/mesh/composite_grid.hpp"

#include <algorithm>
#include <stdexcept>

#include "lathe/numerics/passes.hpp"

namespace lathe {

View gatherColumns(View whole, Index extent, Index first, Index count, Vector& buffer) {
  const Index lines = std::ssize(whole) / extent;
  if (lines == 1) return whole.subspan(first, count);
  const Span part = reserved(buffer, lines * count);
  for (Index line = 0; line < lines; ++line)
    std::copy_n(whole.begin() + line * extent + first, count, part.begin() + line * count);
  return part;
}

void scatterColumns(View part, Index count, Index first, Index extent, Span whole) {
  for (Index line = 0; line < std::ssize(whole) / extent; ++line)
    std::copy_n(part.begin() + line * count, count, whole.begin() + line * extent + first);
}

CompositeGrid::CompositeGrid(std::vector<std::shared_ptr<const Grid>> pieces)
    : pieces_(std::move(pieces)), tiling_(pieces_.size()) {
  for (std::size_t p = 0; p < pieces_.size(); ++p) {
    append(p, pieces_[p]->points(), points_);
    starts_.push_back(std::ssize(points_.nodes));
  }
}

void CompositeGrid::append(std::size_t piece, const Quadrature& own, Quadrature& whole) const {
  for (const double s : own.nodes) whole.nodes.push_back(tiling_.onAxis({piece, s}));
  whole.weights.insert(whole.weights.end(), own.weights.begin(), own.weights.end());
}

Quadrature CompositeGrid::generalQuadrature() const {
  Quadrature whole;
  for (std::size_t p = 0; p < pieces_.size(); ++p) append(p, pieces_[p]->generalQuadrature(), whole);
  return whole;
}

Stencil CompositeGrid::interpolation(double s, int derivative, Parity parity) const {
  const auto [piece, own] = tiling_.inPiece(s);
  Stencil stencil = pieces_[piece]->interpolation(own, derivative, parity);
  stencil.first += starts_[piece];
  return stencil;
}

void CompositeGrid::differentiate(View values, int derivative, Parity parity, Span result) const {
  for (std::size_t p = 0; p < pieces_.size(); ++p) {
    const Index count = starts_[p + 1] - starts_[p];
    const View own = gatherColumns(values, starts_.back(), starts_[p], count, gathered_);
    const Span slopes = reserved(slopes_, std::ssize(own));
    pieces_[p]->differentiate(own, derivative, parity, slopes);
    scatterColumns(slopes, count, starts_[p], starts_.back(), result);
  }
}

double CompositeGrid::finestAmplitude(View values, Parity parity) const {
  Vector amplitudes;
  for (std::size_t p = 0; p < pieces_.size(); ++p)
    amplitudes.push_back(pieces_[p]->finestAmplitude(values.subspan(starts_[p], starts_[p + 1] - starts_[p]), parity));
  return maxAbs(amplitudes);
}

std::unique_ptr<Space> CompositeGrid::space(const SpaceRequest& /*request*/) const {
  throw std::logic_error("a composite grid was asked for a space");
}

}  // namespace lathe
