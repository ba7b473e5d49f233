#pragma once

#include <memory>
#include <vector>

#include "lathe/discrete/mesh/tiling.hpp"
#include "lathe/interfaces/basis.hpp"

namespace lathe {

/// The grids of an axis's pieces as one. Its points are laid out by a Tiling, and its derivatives and weights are those
/// by the reference variable of each piece. It makes no spaces, since those need the conditions at the seams.
class CompositeGrid final : public Grid {
 public:
  explicit CompositeGrid(std::vector<std::shared_ptr<const Grid>> pieces);

  const Quadrature& points() const override { return points_; }
  Quadrature generalQuadrature() const override;
  Stencil interpolation(double s, int derivative, Parity parity) const override;
  void differentiate(View values, int derivative, Parity parity, Span result) const override;
  double finestAmplitude(View values, Parity parity) const override;
  std::unique_ptr<Space> space(const SpaceRequest& request) const override;

 private:
  void append(std::size_t piece, const Quadrature& own, Quadrature& whole) const;

  std::vector<std::shared_ptr<const Grid>> pieces_;
  Tiling tiling_;
  std::vector<Index> starts_{0};
  Quadrature points_;
  mutable Vector gathered_;
  mutable Vector slopes_;
};

/// Returns entries [first, first + count) of each line of `whole`, as lines of their own in `buffer`.
View gatherColumns(View whole, Index extent, Index first, Index count, Vector& buffer);
/// Puts lines of `count` entries into each line of `whole`, from its entry `first` on.
void scatterColumns(View part, Index count, Index first, Index extent, Span whole);

}  // namespace lathe
