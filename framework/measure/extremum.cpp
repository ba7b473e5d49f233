#include "lathe/measure/extremum.hpp"

#include "lathe/measure/far_field.hpp"

namespace lathe {
namespace {

struct Peak {
  double value;
  Index place;  // the offset in the whole array
};

void keepHighest(std::vector<Peak>& peaks, Index count) {
  std::ranges::stable_sort(peaks, std::greater(), &Peak::value);
  peaks.resize(std::min(std::ssize(peaks), count));
}

// Returns the few highest local maxima on the grid, since the grid may rank two peaks wrongly. The edge of a slab
// counts as an end, which can only add candidates, and so does a seam.
std::vector<Peak> peaksOf(const Mesh& mesh, View values, Shape whole) {
  constexpr Index mostPeaks = 6;  // Empirical: each peak costs a search, and fewer may miss the highest.
  const Shape shape = slabOf(whole);
  std::vector<Peak> peaks;
  for (Index i = 0; i < shape.size(); ++i) {
    const Position at = shape.position(i);
    bool isPeak = std::isfinite(values[i]);
    for (int a = 0; a < mostAxes && isPeak; ++a) {
      const Index stride = shape.along(a).inner;
      const auto startsPiece = [&](Index j) {
        return j == 0 || j == shape[a] ||
               std::ranges::binary_search(mesh[a].pieces, j + slabStart(whole, a), {}, &MeshPiece::first);
      };
      isPeak = (startsPiece(at[a]) || values[i - stride] < values[i]) &&
               (startsPiece(at[a] + 1) || values[i + stride] <= values[i]);
    }
    if (isPeak) peaks.push_back({values[i], whole.offset(wholePosition(whole, i))});
  }
  keepHighest(peaks, mostPeaks);
  Vector pairs;
  for (const auto& [value, place] : peaks) pairs.insert(pairs.end(), {value, static_cast<double>(place)});
  pairs.resize(2 * mostPeaks, NAN);
  pairs = gathered({{1, team::size(), 2 * mostPeaks}}, pairs);
  peaks.clear();
  for (std::size_t i = 0; i < pairs.size(); i += 2) {
    if (!std::isnan(pairs[i])) peaks.push_back({pairs[i], static_cast<Index>(pairs[i + 1])});
  }
  keepHighest(peaks, mostPeaks);
  return peaks;
}

using SearchBox = std::array<Interval, mostAxes>;  // the range of s to search on each axis

// Keeps the search off the axis and out of the noise near infinity, and hides the values there.
SearchBox confine(const Mesh& mesh, const std::vector<int>& axes, std::optional<int> radius, Shape shape, Span values) {
  SearchBox bounds;
  bounds.fill({-INFINITY, INFINITY});
  for (const int a : axes) {
    const Vector& nodes = mesh[a].grid->points().nodes;
    const auto cut = noisyTails(mesh.domain().axes[a], nodes, Vector(nodes.size(), 1.0), slabOf(shape).along(a),
                                slabStart(shape, a), values);
    if (a == radius) bounds[a].from = nodes[nodes[0] == -1 ? 1 : 0];
    if (cut[0] > 0) bounds[a].from = nodes[cut[0]];
    if (cut[1] > 0) bounds[a].to = nodes[nodes.size() - 1 - cut[1]];
  }
  for (Index i = 0; i < std::ssize(values); ++i) {
    for (const int a : axes) {
      const double s = mesh[a].grid->points().nodes[wholePosition(shape, i)[a]];
      if (s < bounds[a].from || s > bounds[a].to) values[i] = -INFINITY;
    }
  }
  return bounds;
}

// Returns the larger of the distances from node j to its neighbours, of which one may be an end.
double widerGapAt(const Vector& nodes, Index j) {
  return std::max(nodes[j] - (j > 0 ? nodes[j - 1] : -1), (j + 1 < std::ssize(nodes) ? nodes[j + 1] : 1) - nodes[j]);
}

// Returns the local maximum near a node. It samples a small box, moves to the best point, and halves the box unless
// that point lies on its edge.
double patternSearch(const Solution& solution, const std::vector<int>& axes, SearchBox bounds,
                     std::vector<AxisPoints> points, const PointFunction& f, Position start) {
  // Near a smooth maximum the error is quadratic in the distance, so 2^-26 of a gap leaves 2^-52, which is round-off.
  constexpr int halvings = 26;
  constexpr int mostMoves = 80;  // Empirical: this leaves about two moves along a ridge for each halving.
  constexpr std::array offsets{0.0, -0.5, 0.5, -1.0, 1.0};  // The centre comes first, so that it wins ties.
  std::array<double, mostAxes> centre{};
  std::array<double, mostAxes> reach{};
  Shape box;
  for (const int a : axes) {
    const Vector& nodes = solution.mesh()[a].grid->points().nodes;
    centre[a] = nodes[start[a]];
    reach[a] = widerGapAt(nodes, start[a]);
    box.extents[a] = offsets.size();
    // The search keeps to its piece, so that it can end on a seam.
    const MappedAxis& mapped = solution.mesh()[a].mapped;
    if (!mapped.physical().isCut) continue;
    const Interval piece = mapped.tiling().rangeOf(mapped.tiling().inPiece(centre[a]).piece);
    bounds[a] = {std::max(bounds[a].from, piece.from), std::min(bounds[a].to, piece.to)};
  }
  double best = -INFINITY;
  for (int move = 0, halved = 0; move < mostMoves && halved < halvings; ++move) {
    for (const int a : axes) {
      Vector s;
      for (const double offset : offsets)
        s.push_back(std::clamp(centre[a] + offset * reach[a], bounds[a].from, bounds[a].to));
      points[a] = solution.atReference(a, s);
    }
    Vector values = gathered(box, f(points));
    for (double& value : values) value = std::isnan(value) ? -INFINITY : value;
    const auto top = std::ranges::max_element(values);
    const Position at = box.position(top - values.begin());
    const bool onEdge = *top > best && std::ranges::any_of(at, [&](Index j) { return std::abs(offsets[j]) == 1; });
    best = std::max(best, *top);
    for (const int a : axes) {
      centre[a] = points[a].s[at[a]];
      reach[a] /= onEdge ? 1 : 2;
    }
    halved += onEdge ? 0 : 1;
  }
  return best;
}

}  // namespace

double maximize(const Solution& solution, const std::vector<int>& axes, std::optional<int> radius,
                std::vector<AxisPoints> points, const PointFunction& f) {
  const Mesh& mesh = solution.mesh();
  Shape shape;
  for (const int a : axes) {
    points[a] = {};
    shape.extents[a] = mesh[a].points();
  }
  Vector values = f(points);
  const Vector found = values;
  const SearchBox bounds = confine(mesh, axes, radius, shape, values);
  // A quotient has no value at a node on the axis or at infinity. Anywhere else, that is a fault.
  bool hasFault = false;
  for (Index i = 0; i < std::ssize(values); ++i) {
    if (std::isfinite(found[i])) continue;
    const bool atEnd = std::ranges::any_of(axes, [&](int a) {
      const double x = mesh[a].positions[wholePosition(shape, i)[a]];
      return std::isinf(x) || (x == 0 && mesh.domain().axes[a].startsOnAxis());
    });
    hasFault = hasFault || !atEnd;
    values[i] = -INFINITY;
  }
  if (team::any(hasFault)) return NAN;
  double size = 0;
  for (const double value : values) size = std::isfinite(value) ? std::max(size, std::abs(value)) : size;
  double best = -INFINITY;
  for (const auto& [value, place] : peaksOf(mesh, values, shape))
    best = std::max({best, value, patternSearch(solution, axes, bounds, points, f, shape.position(place))});
  // No function that the grid resolves is so much larger between its points, unless all of it is round-off.
  // Empirical: lower limits take a narrow peak or noise for a pole, and higher ones take a pole for a maximum.
  constexpr int mostOvershoot = 1000;
  constexpr double roundOff = 1e-10;
  return best > mostOvershoot * team::max(size) + roundOff ? NAN : best;
}

}  // namespace lathe
