#pragma once

#include <functional>

#include "lathe/discrete/mesh/mapped_piece.hpp"
#include "lathe/discrete/mesh/method.hpp"
#include "lathe/discrete/mesh/tiling.hpp"

namespace lathe {

/// Relates the coordinate of a whole axis to the variable s of its Tiling. Derivatives and weights by s are always
/// those by the reference variable of the piece that a point lies in.
class MappedAxis {
 public:
  /// A formula of the coordinate and the reference variable, which may differ from piece to piece.
  using Piecewise = std::function<Expression(const MappedPiece& piece)>;

  MappedAxis(const Problem& problem, int axis, const std::vector<PieceMethod>& methods);

  const DomainAxis& physical() const { return axis_; }
  const AxisBreaks& breaks() const { return breaks_; }
  const std::vector<MappedPiece>& pieces() const { return pieces_; }
  const Tiling& tiling() const { return tiling_; }
  const MappedPiece& widestPiece() const { return pieces_[widest_]; }
  /// Returns a length over which a function varies that is as wide as the axis.
  double halfLength() const { return halfLength_; }

  Vector positions(View s) const;
  /// Returns the s of a coordinate, which may lie beyond the ends of a periodic axis. With a side, one that is on a
  /// seam but for round-off gives that side of it.
  double referenceOf(double x, std::optional<SeamSide> side = std::nullopt) const;
  /// Returns the piece on one side of a seam.
  std::size_t pieceBeside(std::size_t seam, SeamSide side) const {
    return side == SeamSide::before ? seam : (seam + 1) % pieces_.size();
  }
  double referenceBeside(std::size_t seam, SeamSide side) const {
    return tiling_.onAxis({pieceBeside(seam, side), side == SeamSide::before ? 1.0 : -1.0});
  }
  /// Returns the coordinate at which formulas are evaluated for the point that was asked for at x, and lies at s.
  double positionFor(double x, double s) const;

  /// Returns the values of f at s, with limits at the ends. They are not finite where there is none.
  Vector valuesOf(const Piecewise& f, View s) const;
  /// Returns `factor` times the axis's part of the volume element, and times dx/ds.
  Vector volumeAt(View s, const Expression& factor = 1) const;
  /// Returns d^k/dx^k at s as the weights on u, du/ds, ... One that is zero everywhere is left empty.
  std::vector<Vector> chainRuleAt(int k, View s) const;

 private:
  /// Calls work(piece, its reference values, the index of the first) for each run of points within one piece.
  template <class Work>
  void forEachRun(View s, const Work& work) const;

  const DomainAxis& axis_;
  const AxisBreaks& breaks_;
  std::vector<MappedPiece> pieces_;
  Tiling tiling_;
  std::size_t widest_ = 0;
  double halfLength_ = 0;
};

}  // namespace lathe
