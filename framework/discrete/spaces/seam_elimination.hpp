#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <utility>

#include "lathe/discrete/spaces/basis_space.hpp"

namespace lathe {

/// Joins the spaces of an axis's pieces into one whose functions meet the conditions at the seams.
///
/// At a seam of a scalar of order m, the value and m - 1 derivatives on both sides are 2m traces. The conditions give m
/// of them from the other m, which become unknowns. In each piece, as many entries of its own state follow from its
/// traces and its border rows, and the rest are unknowns too. So each unknown reaches two pieces at most, the matrices
/// are square and banded, and their cost is linear in the pieces.
///
/// A piece may be so thin that the solution is nearly its Taylor polynomial. Its high derivatives would then be lost in
/// the differences between the traces at its two ends. Such a *transparent* piece takes the traces at one end only, and
/// hands on those that it has at the other.
class SeamElimination {
 public:
  /// Weights by place in the joint state.
  using Combination = std::vector<std::pair<Index, double>>;

  /// `conditions` are those of the scalar along the axis. The spaces must outlive this object. `isTransparent` is by
  /// piece.
  SeamElimination(const std::vector<std::unique_ptr<BasisSpace>>& spaces, const AxisConditions& conditions,
                  const std::vector<bool>& isTransparent);

  Index size() const { return size_; }
  Index data() const { return std::ssize(dataPlaces_); }
  /// Tells whether some grid functions break a condition that has no boundary value.
  bool isConstrained() const { return isConstrained_; }
  const std::vector<AxisSpace::Segment>& segments() const { return segments_; }
  Index firstRowOf(std::size_t piece) const { return pieces_[piece].firstRow; }
  AxisSpace::DatumPlace placeOf(Index datum) const { return dataPlaces_[datum]; }
  double largestDatum(Index datum) const { return largestData_[datum]; }

  /// Calls add(place in the joint state, weight) for what an entry of a piece's state is made of.
  template <class Add>
  void expand(std::size_t piece, Index entry, const Add& add) const {
    const Index source = pieces_[piece].sources[entry];
    if (source >= 0) return add(source, pieces_[piece].scaleOf(entry));
    for (const auto& [place, weight] : pieces_[piece].eliminated[-1 - source]) add(place, weight);
  }

  /// Writes the state of one piece for a joint state.
  void restrictTo(std::size_t piece, View state, Span own) const;
  /// Writes the joint state whose unknowns and boundary values are those that these states of all pieces have.
  void select(const std::vector<Vector>& own, Span state) const;
  Vector unknownNorms() const;

 private:
  /// Some linear conditions, solved for one entry each.
  struct Reduced {
    std::vector<Index> pivots;
    Matrix rows;  ///< [condition, entries + conditions]: the entries sum to the combination of right sides that follows
  };

  /// The traces of a piece as weights on its state, and what they and its border rows eliminate.
  struct Traces {
    std::array<std::vector<Vector>, 2> readings;  ///< [side][derivative]
    Reduced reduced;
  };

  struct Piece {
    std::shared_ptr<const Traces> traces;
    std::size_t segment = 0;
    Index firstRow = 0;
    std::vector<Index> sources = {};  ///< by entry: its place in the joint state, or -1 - its index in `eliminated`
    std::vector<Combination> eliminated = {};
    std::optional<int> exit = std::nullopt;  ///< the end at which a transparent piece hands its traces on
    Vector scales = {};                      ///< by entry of such a piece: its size for an unknown of 1

    double scaleOf(Index entry) const { return scales.empty() ? 1 : scales[entry]; }
  };

  struct Seam {
    std::array<std::size_t, 2> pieces;  ///< below and above
    Matrix weights;                     ///< [condition, 2m traces]
    Reduced reduced = {};
    std::vector<Index> data = {};    ///< by condition: the index of its boundary value, or -1
    std::vector<Index> places = {};  ///< by trace: its place in the joint state, or -1 if it follows from the others
    Index countAbove = 0;
    std::optional<int> source = std::nullopt;  ///< the side of a transparent piece that gives all traces
    std::vector<Combination> given = {};       ///< those on that side, by derivative
  };

  static std::optional<Reduced> reduce(const Matrix& conditions,
                                       const std::function<double(Index entry)>& logPreference);
  static std::shared_ptr<const Traces> tracesOf(const BasisSpace& space, Index order, std::optional<int> exit);
  void addSeam(std::size_t index, const std::vector<Condition>& conditions);
  std::vector<std::size_t> chooseExits(const std::vector<bool>& isTransparent);
  bool handsOn(std::size_t piece, int exit);
  void scaleEntries(std::size_t piece);
  void numberPiece(std::size_t piece);
  void numberData();
  Combination traceAt(const Seam& seam, Index trace) const;
  void eliminate(std::size_t piece);
  void giveTraces(std::size_t piece, int exit);

  const std::vector<std::unique_ptr<BasisSpace>>& spaces_;
  std::vector<Piece> pieces_;
  std::vector<Seam> seams_;
  std::vector<AxisSpace::Segment> segments_;
  std::vector<AxisSpace::DatumPlace> dataPlaces_;
  Vector largestData_;
  Index size_ = 0;
  bool isConstrained_ = false;
};

}  // namespace lathe
