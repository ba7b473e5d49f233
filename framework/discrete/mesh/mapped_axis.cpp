#include "lathe/discrete/mesh/mapped_axis.hpp"

#include <algorithm>

namespace lathe {

MappedAxis::MappedAxis(const Problem& problem, int axis, const std::vector<PieceMethod>& methods)
    : axis_(problem.domain.axes[axis]), breaks_(problem.breaks[axis]), tiling_(methods.size()) {
  pieces_.reserve(methods.size());
  double longest = 0;
  for (std::size_t p = 0; p < methods.size(); ++p) {
    const double length = pieces_.emplace_back(problem, axis, p, methods[p].mapping).halfLength();
    halfLength_ += length;
    if (length > longest) std::tie(widest_, longest) = std::pair(p, length);
  }
}

template <class Work>
void MappedAxis::forEachRun(View s, const Work& work) const {
  if (pieces_.size() == 1) return work(pieces_[0], s, 0);
  Vector own;
  for (std::size_t first = 0; first < s.size(); first += own.size()) {
    const std::size_t piece = tiling_.inPiece(s[first]).piece;
    own.clear();
    for (std::size_t j = first; j < s.size() && tiling_.inPiece(s[j]).piece == piece; ++j)
      own.push_back(tiling_.inPiece(s[j]).s);
    work(pieces_[piece], View(own), static_cast<Index>(first));
  }
}

Vector MappedAxis::positions(View s) const {
  Vector x(s.size());
  forEachRun(s, [&](const MappedPiece& piece, View own, Index first) {
    std::ranges::copy(piece.positions(own), x.begin() + first);
  });
  return x;
}

double MappedAxis::referenceOf(double x, std::optional<SeamSide> side) const {
  if (axis_.isPeriodic() && (!axis_.isCut || x < axis_.interval.from || x > axis_.interval.to))
    x = wrapped(x, axis_.interval);
  if (const auto seam = side ? findSeam(breaks_, x, axis_) : std::nullopt; seam && side)
    return referenceBeside(*seam, *side);
  const auto above =
      static_cast<std::size_t>(std::ranges::lower_bound(breaks_, x, {}, &Break::below) - breaks_.begin());
  const std::size_t piece = std::min(above, pieces_.size() - 1);
  return tiling_.onAxis({piece, pieces_[piece].chart().inverse(x)});
}

double MappedAxis::positionFor(double x, double s) const {
  if (!axis_.isCut) return x;
  const auto [piece, own] = tiling_.inPiece(s);
  const Interval inside = pieces_[piece].inside();
  if (std::abs(own) == 1) return own < 0 ? inside.from : inside.to;
  return std::clamp(axis_.isPeriodic() ? wrapped(x, axis_.interval) : x, inside.from, inside.to);
}

Vector MappedAxis::valuesOf(const Piecewise& f, View s) const {
  Vector values(s.size());
  forEachRun(s, [&](const MappedPiece& piece, View own, Index first) {
    std::ranges::copy(piece.profile(f(piece)).unchecked(own), values.begin() + first);
  });
  return values;
}

Vector MappedAxis::volumeAt(View s, const Expression& factor) const {
  return valuesOf([&](const MappedPiece& piece) { return piece.volume() * factor; }, s);
}

std::vector<Vector> MappedAxis::chainRuleAt(int k, View s) const {
  if (k == 0) return {Vector(s.size(), 1.0)};
  std::vector<Vector> weights(k + 1);
  forEachRun(s, [&](const MappedPiece& piece, View own, Index first) {
    const AxisTerm chain = piece.derivativeInReference(k);
    for (int j = 0; j <= k; ++j) {
      if (chain[j].isZero()) continue;
      weights[j].resize(s.size());
      std::ranges::copy(piece.profile(chain[j]).unchecked(own), weights[j].begin() + first);
    }
  });
  return weights;
}

}  // namespace lathe
