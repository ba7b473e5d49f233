#include "lathe/discrete/spaces/seam_elimination.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "lathe/discrete/spaces/traces.hpp"

namespace lathe {

namespace {

// Tells whether an entry of a piece's state is the boundary value of a wall, which is one of the joint state too.
bool isWallDatum(const BasisSpace& space, Index entry) {
  const Index datum = entry - space.space().size();
  return datum >= 0 && !space.mapped().seamAt(space.placeOf(datum).side);
}

// The pieces of a ring are stored as 0, last, 1, last - 1, ..., which keeps neighbours close.
std::size_t pieceInSegment(std::size_t segment, std::size_t count, bool isRing) {
  return !isRing ? segment : segment % 2 == 0 ? segment / 2 : count - 1 - segment / 2;
}

}  // namespace

// Gauss-Jordan elimination, row by row. There is no result if the conditions are dependent.
std::optional<SeamElimination::Reduced> SeamElimination::reduce(const Matrix& conditions,
                                                                const std::function<double(Index)>& logPreference) {
  constexpr double roundOff = 1e-13;  // Empirical: less than this share of an entry is what cancellation leaves.
  const Index count = conditions.rows();
  const Index entries = conditions.columns();
  Reduced reduced{{}, Matrix::dense(count, entries + count)};
  Matrix& rows = reduced.rows;
  for (Index i = 0; i < count; ++i) {
    std::ranges::copy(conditions.row(i), rows.row(i).begin());
    rows.at(i, entries + i) = 1;
  }
  for (Index i = 0; i < count; ++i) {
    std::pair<double, Index> best{-INFINITY, 0};
    for (Index j = 0; j < entries; ++j) {
      if (rows(i, j) != 0) best = std::max(best, {std::log(std::abs(rows(i, j))) + logPreference(j), j});
    }
    if (!std::isfinite(best.first)) return std::nullopt;
    const Index pivot = reduced.pivots.emplace_back(best.second);
    const double lead = rows(i, pivot);
    for (double& entry : rows.row(i)) entry /= lead;
    for (Index other = 0; other < count; ++other) {
      const double factor = rows(other, pivot);
      for (Index j = 0; other != i && factor != 0 && j < rows.columns(); ++j) {
        const double rest = rows(other, j) - factor * rows(i, j);
        rows.at(other, j) = std::abs(rest) <= roundOff * std::abs(rows(other, j)) ? 0 : rest;
      }
    }
  }
  return reduced;
}

SeamElimination::SeamElimination(const std::vector<std::unique_ptr<BasisSpace>>& spaces,
                                 const AxisConditions& conditions, const std::vector<bool>& isTransparent)
    : spaces_(spaces), pieces_(spaces.size()) {
  const Index order = std::ssize(conditions[firstSeamSite]);
  for (std::size_t j = 0; j + firstSeamSite < conditions.size(); ++j) addSeam(j, conditions[firstSeamSite + j]);
  const std::vector<std::size_t> sequence = chooseExits(isTransparent);
  std::map<std::tuple<const Grid*, std::size_t, std::size_t, std::optional<int>>, std::shared_ptr<const Traces>> known;
  for (std::size_t p = 0; p < spaces.size(); ++p) {
    const BasisSpace& space = *spaces[p];
    // Only pieces between two seams share a grid.
    auto& traces = known[{space.piece().grid.get(), space.ends()[0].conditions.size(),
                          space.ends()[1].conditions.size(), pieces_[p].exit}];
    if (!traces) traces = tracesOf(space, order, pieces_[p].exit);
    pieces_[p].traces = traces;
    scaleEntries(p);
    isConstrained_ = isConstrained_ || std::ranges::count(space.border().data, -1) > 0;
  }
  Index rows = 0;
  for (std::size_t segment = 0; segment < pieces_.size(); ++segment) {
    const std::size_t p = pieceInSegment(segment, pieces_.size(), seams_.size() == pieces_.size());
    const Index first = size_;
    numberPiece(p);
    std::tie(pieces_[p].segment, pieces_[p].firstRow) = std::pair(segment, rows);
    rows += segments_.emplace_back(AxisSpace::Segment{size_ - first, spaces[p]->rows()}).rows;
  }
  numberData();
  for (const std::size_t p : sequence) eliminate(p);
}

std::shared_ptr<const SeamElimination::Traces> SeamElimination::tracesOf(const BasisSpace& space, Index order,
                                                                         std::optional<int> exit) {
  const Index size = space.space().size();
  Traces traces;
  std::vector<Vector> rows;
  for (Index i = 0; i < std::ssize(space.border().data); ++i) {
    Vector& row = rows.emplace_back(size + space.data());
    std::ranges::copy(space.border().rows.row(i), row.begin());
    if (space.border().data[i] >= 0) row[size + space.border().data[i]] = -1;
  }
  for (Index k = 0; k < order; ++k) {
    for (const int side : {0, 1}) {
      if (!space.mapped().seamAt(side)) continue;
      traces.readings[side].push_back(traceOf(space, side, k));
      if (side != exit) rows.push_back(traces.readings[side].back());
    }
  }
  Matrix all = Matrix::dense(std::ssize(rows), size + space.data());
  for (Index i = 0; i < all.rows(); ++i) std::ranges::copy(rows[i], all.row(i).begin());

  // The traces of a mode grow like a power of its index, and a smooth function is to give each trace. Empirical: this
  // factor from mode to mode outweighs the third derivative.
  constexpr double modeRatio = 16;
  const double perEntry = size > 0 && isModal(space) ? -std::log(modeRatio) : 0;
  const auto logPreference = [&](Index entry) {
    return isWallDatum(space, entry) ? -INFINITY : entry < size ? perEntry * static_cast<double>(entry) : 0;
  };
  std::optional<Reduced> reduced = std::ssize(rows) <= all.columns() ? reduce(all, logPreference) : std::nullopt;
  if (!reduced) {
    const auto [from, to] = space.mapped().physical().interval;
    refuse(space.axis().method.sizePlace, "the piece from " + shortNumber(from) + " to " + shortNumber(to) +
                                              " has too few points for the conditions at its ends. Give it at least " +
                                              std::to_string(2 * order + 1));
  }
  traces.reduced = *std::move(reduced);
  return std::make_shared<Traces>(std::move(traces));
}

void SeamElimination::addSeam(std::size_t index, const std::vector<Condition>& conditions) {
  const Index order = std::ssize(conditions);
  Seam& seam = seams_.emplace_back(Seam{{index, (index + 1) % pieces_.size()}, Matrix::dense(order, 2 * order)});
  for (Index i = 0; i < order; ++i) {
    const Condition& condition = conditions[i];
    for (const int side : {0, 1}) {
      const MappedPiece& piece = spaces_[seam.pieces[side]]->mapped();
      const AxisTerm weights = piece.inReference(side == 0 ? condition.weightsBefore : condition.weights, 0);
      for (Index k = 0; k < std::ssize(weights); ++k)
        seam.weights.at(i, side * order + k) = piece.profile(weights[k])(endOf(1 - side));
    }
    seam.data.push_back(condition.hasDatum ? 0 : -1);
    seam.countAbove += condition.isOfPieceAbove ? 1 : 0;
    isConstrained_ = isConstrained_ || !condition.hasDatum;
  }
  std::optional<Reduced> reduced = reduce(seam.weights, [](Index /*trace*/) { return 0.0; });
  if (!reduced) {
    refuse(conditions.back().place, "the conditions at " + spaces_[index]->mapped().chart().describe(1) +
                                        " repeat or contradict each other, or the highest derivative vanishes on both "
                                        "sides. Check them and the coefficients");
  }
  seam.reduced = *std::move(reduced);
  seam.places.assign(2 * order, -1);
}

// The free traces of a seam are shared out so that each piece has as many unknowns as rows.
void SeamElimination::numberPiece(std::size_t piece) {
  const BasisSpace& space = *spaces_[piece];
  const auto numberTraces = [&](int side) {
    const std::optional<std::size_t> index = space.mapped().seamAt(side);
    if (!index || seams_[*index].source) return;
    Seam& seam = seams_[*index];
    const Index order = seam.weights.rows();
    for (Index t = 0, rank = 0; t < 2 * order; ++t) {
      const Index trace = t % 2 * order + t / 2;
      if (std::ranges::count(seam.reduced.pivots, trace) > 0) continue;
      if ((rank++ < order - seam.countAbove) == (side == 0)) seam.places[trace] = size_++;
    }
  };
  numberTraces(0);
  std::vector<Index>& sources = pieces_[piece].sources;
  sources.resize(space.space().size() + space.data());
  const std::vector<Index>& pivots = pieces_[piece].traces->reduced.pivots;
  for (Index i = 0; i < std::ssize(pivots); ++i) sources[pivots[i]] = -1 - i;
  for (Index entry = 0; entry < std::ssize(sources); ++entry) {
    if (sources[entry] == 0 && !isWallDatum(space, entry)) sources[entry] = size_++;
  }
  numberTraces(1);
}

// The order is that of wallConditionsOf().
void SeamElimination::numberData() {
  for (const int side : {0, 1}) {
    const std::size_t p = side == 0 ? 0 : pieces_.size() - 1;
    const BasisSpace& space = *spaces_[p];
    for (Index datum = 0; datum < space.data() && !space.mapped().seamAt(side); ++datum) {
      if (space.placeOf(datum).side != side) continue;
      pieces_[p].sources[space.space().size() + datum] = size_ + data();
      dataPlaces_.push_back({side, pieces_[p].segment, side});
      largestData_.push_back(space.largestDatum(datum));
    }
  }
  for (std::size_t j = 0; j < seams_.size(); ++j) {
    Seam& seam = seams_[j];
    const Index order = seam.weights.rows();
    for (Index i = 0; i < order; ++i) {
      if (seam.data[i] < 0) continue;
      seam.data[i] = data();
      dataPlaces_.push_back({firstSeamSite + static_cast<int>(j), pieces_[seam.pieces[1]].segment, 0});
      const View row = seam.weights.row(i);
      largestData_.push_back(spaces_[seam.pieces[0]]->largestReading(1, row.first(order)) +
                             spaces_[seam.pieces[1]]->largestReading(0, row.last(order)));
    }
  }
}

SeamElimination::Combination SeamElimination::traceAt(const Seam& seam, Index trace) const {
  if (seam.places[trace] >= 0) return {{seam.places[trace], 1}};
  const Index traces = std::ssize(seam.places);
  const auto isGiven = [&](Index t) { return t / seam.weights.rows() == seam.source; };
  if (isGiven(trace)) return seam.given[trace % seam.weights.rows()];
  const View row = seam.reduced.rows.row(std::ranges::find(seam.reduced.pivots, trace) - seam.reduced.pivots.begin());
  Combination sum;
  for (Index t = 0; t < traces; ++t) {
    if (seam.places[t] >= 0 && row[t] != 0) sum.emplace_back(seam.places[t], -row[t]);
    if (!isGiven(t) || row[t] == 0) continue;
    for (const auto& [place, weight] : seam.given[t % seam.weights.rows()]) sum.emplace_back(place, -row[t] * weight);
  }
  for (Index i = 0; i < std::ssize(seam.data); ++i) {
    if (seam.data[i] >= 0 && row[traces + i] != 0) sum.emplace_back(size_ + seam.data[i], row[traces + i]);
  }
  return sum;
}

void SeamElimination::eliminate(std::size_t piece) {
  const BasisSpace& space = *spaces_[piece];
  Piece& own = pieces_[piece];
  // The right sides come in the order of the rows of tracesOf().
  std::vector<Combination> rightSides(space.border().data.size());
  const Index order = seams_[0].weights.rows();
  for (Index k = 0; k < order; ++k) {
    for (const int side : {0, 1}) {
      if (const auto seam = space.mapped().seamAt(side); seam && side != own.exit)
        rightSides.push_back(traceAt(seams_[*seam], (1 - side) * order + k));
    }
  }
  const Index entries = std::ssize(own.sources);
  for (Index i = 0; i < std::ssize(rightSides); ++i) {
    const View row = own.traces->reduced.rows.row(i);
    std::map<Index, double> onTraces;
    for (Index c = 0; c < std::ssize(rightSides); ++c) {
      for (const auto& [place, weight] : row[entries + c] == 0 ? Combination() : rightSides[c])
        onTraces[place] += row[entries + c] * weight;
    }
    Combination& sum = own.eliminated.emplace_back(onTraces.begin(), onTraces.end());
    for (Index entry = 0; entry < entries; ++entry) {
      if (own.sources[entry] >= 0 && row[entry] != 0)
        sum.emplace_back(own.sources[entry], -row[entry] * own.scaleOf(entry));
    }
  }
  if (own.exit) giveTraces(piece, *own.exit);
}

void SeamElimination::restrictTo(std::size_t piece, View state, Span own) const {
  for (Index entry = 0; entry < std::ssize(own); ++entry) {
    double sum = 0;
    expand(piece, entry, [&](Index place, double weight) { sum += weight * state[place]; });
    own[entry] = sum;
  }
}

void SeamElimination::select(const std::vector<Vector>& own, Span state) const {
  for (std::size_t p = 0; p < pieces_.size(); ++p) {
    for (std::size_t entry = 0; entry < own[p].size(); ++entry) {
      if (pieces_[p].sources[entry] >= 0)
        state[pieces_[p].sources[entry]] = own[p][entry] / pieces_[p].scaleOf(static_cast<Index>(entry));
    }
  }
  for (const Seam& seam : seams_) {
    const Index order = seam.weights.rows();
    for (const Index datum : seam.data) {
      if (datum >= 0) state[size_ + datum] = 0;
    }
    for (Index trace = 0; trace < 2 * order; ++trace) {
      const std::size_t p = seam.pieces[trace / order];
      const double value = dot(pieces_[p].traces->readings[1 - trace / order][trace % order], own[p]);
      if (seam.places[trace] >= 0) state[seam.places[trace]] = value;
      for (Index i = 0; i < order; ++i) {
        if (seam.data[i] >= 0) state[size_ + seam.data[i]] += seam.weights(i, trace) * value;
      }
    }
  }
}

Vector SeamElimination::unknownNorms() const {
  Vector norms(size_);
  Vector unit(size_ + data());
  for (std::size_t p = 0; p < pieces_.size(); ++p) {
    const Vector own = spaces_[p]->unknownNorms();
    for (std::size_t entry = 0; entry < pieces_[p].sources.size(); ++entry) {
      const Index place = pieces_[p].sources[entry];
      if (place >= 0 && place < size_) norms[place] = own.empty() ? 1 : own[std::min(entry, own.size() - 1)];
    }
  }
  for (const Seam& seam : seams_) {
    for (const Index place : seam.places) {
      if (place < 0) continue;
      unit[place] = 1;
      for (const std::size_t p : seam.pieces) {
        Vector own(pieces_[p].sources.size());
        restrictTo(p, unit, own);
        const Vector values = spaces_[p]->valuesOf(own);
        norms[place] = std::hypot(norms[place], std::sqrt(dot(values, values)));
      }
      unit[place] = 0;
    }
  }
  return norms;
}

}  // namespace lathe
