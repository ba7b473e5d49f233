// Implements the methods by which a SeamElimination hands traces on through very thin pieces.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "lathe/discrete/spaces/seam_elimination.hpp"
#include "lathe/discrete/spaces/traces.hpp"

namespace lathe {

// Traces are handed on towards the widest piece. Returns the pieces in an order in which each follows those it needs.
std::vector<std::size_t> SeamElimination::chooseExits(const std::vector<bool>& isTransparent) {
  // Empirical: the unknowns of a run of transparent pieces all meet in the rows of the next, and so widen the band.
  constexpr Index longestRun = 600;
  constexpr double mostLoss = 1e-6;  // docs/pieces.md states this limit.
  const MappedAxis& axis = spaces_[0]->axis().mapped;
  const std::size_t count = pieces_.size();
  const auto widest = static_cast<std::size_t>(&axis.widestPiece() - axis.pieces().data());
  const bool isRing = seams_.size() == count;
  std::vector<std::size_t> sequence;
  Index run = 0;
  for (std::size_t j = 0; j + 1 < count; ++j) {
    const bool goesUp = isRing || j < widest;
    const std::size_t p = sequence.emplace_back(isRing   ? (widest + 1 + j) % count
                                                : goesUp ? j
                                                         : count - 1 - (j - widest));
    run += spaces_[p]->space().size();
    if (isTransparent[p] && run <= longestRun && handsOn(p, goesUp ? 1 : 0)) continue;
    run = 0;
    const Index order = seams_[0].weights.rows();
    const double loss =
        std::numeric_limits<double>::epsilon() * std::pow(axis.halfLength() / axis.pieces()[p].halfLength(), order - 1);
    if (!isTransparent[p] || loss <= mostLoss) continue;
    const auto [from, to] = axis.pieces()[p].physical().interval;
    refuse(spaces_[p]->axis().method.sizePlace,
           fmt::format("the piece from {} to {} is so thin that an equation of order {} would lose its derivatives in "
                       "round-off. Join its two breaks, or leave its basis out",
                       from, to, order));
  }
  sequence.push_back(widest);
  return sequence;
}

// Only modes of rising degree keep a polynomial exact. The conditions must give the traces beyond the seam, as those of
// a hinge do not.
bool SeamElimination::handsOn(std::size_t piece, int exit) {
  const Index highest = seams_[0].weights.rows() - 1;
  const Vector reading = traceOf(*spaces_[piece], exit, highest);
  if (spaces_[piece]->space().size() <= highest || !isModal(*spaces_[piece]) ||
      maxAbs(View(reading).first(highest)) > 0)
    return false;
  Seam& seam = seams_[spaces_[piece]->mapped().seamAt(exit).value_or(0)];
  const int source = 1 - exit;
  const auto logPreference = [&](Index trace) { return trace / seam.weights.rows() == source ? -INFINITY : 0.0; };
  std::optional<Reduced> reduced = reduce(seam.weights, logPreference);
  if (!reduced) return false;
  seam.reduced = *std::move(reduced);
  seam.source = source;
  pieces_[piece].exit = exit;
  return true;
}

// An unknown of a transparent piece is to change the wide pieces by no more than 1, so that pivots can be compared.
void SeamElimination::scaleEntries(std::size_t piece) {
  Piece& own = pieces_[piece];
  if (!own.exit) return;
  const BasisSpace& space = *spaces_[piece];
  const double ratio = space.axis().mapped.halfLength() / space.mapped().halfLength();
  own.scales.assign(space.space().size() + space.data(), 1);
  for (std::size_t k = 0; k < own.traces->readings[*own.exit].size(); ++k) {
    for (Index entry = 0; entry < space.space().size(); ++entry)
      own.scales[entry] =
          std::min(own.scales[entry], 1 / std::abs(own.traces->readings[*own.exit][k][entry] * std::pow(ratio, k)));
  }
}

void SeamElimination::giveTraces(std::size_t piece, int exit) {
  for (const Vector& reading : pieces_[piece].traces->readings[exit]) {
    std::map<Index, double> sum;
    for (Index entry = 0; entry < std::ssize(reading); ++entry) {
      if (reading[entry] != 0)
        expand(piece, entry, [&](Index place, double weight) { sum[place] += reading[entry] * weight; });
    }
    seams_[spaces_[piece]->mapped().seamAt(exit).value_or(0)].given.emplace_back(sum.begin(), sum.end());
  }
}

}  // namespace lathe
