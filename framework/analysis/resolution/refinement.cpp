#include "lathe/analysis/resolution/refinement.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

#include "lathe/discrete/mesh/cutting.hpp"
#include "lathe/measure/decay.hpp"
#include "lathe/numerics/chebyshev.hpp"
#include "lathe/numerics/fft.hpp"

namespace lathe {

namespace {

// Transforms are fast at these sizes.
Index nextSize(Index n) {
  const auto power = static_cast<Index>(std::bit_floor(static_cast<std::size_t>(n)));
  return n < power + power / 2 ? power + power / 2 : 2 * power;
}

// A ring would lose its fast transform. Thin pieces would shorten the stable step of explicit derivatives, and the
// helpers of a model would be iterated at each seam. Pieces cannot enclose a stray jump.
bool mayCut(const Mesh& mesh, int axis) {
  const Problem& problem = mesh.problem();
  const auto forbids = [](const ScalarProblem& scalar) {
    return scalar.isAuxiliary() || spatialOrder(scalar.explicitRest) > 0;
  };
  return mesh[axis].method.hasAutomaticBreaks && !problem.domain.axes[axis].isRing() &&
         std::ranges::none_of(problem.scalars, forbids) && !hasStrayJump(problem);
}

Vector sizesOfFields(const Solution& solution) {
  Vector sizes;
  for (const Field& field : solution.mesh().problem().fields) {
    double& size = sizes.emplace_back();
    for (const Field::Component& component : field.components)
      size = std::max(size, team::maxAbs(solution.onGrid(component.value)));
  }
  return sizes;
}

// Returns, at the Chebyshev points of a piece, the envelope of the upper three quarters of the solution's spectrum,
// relative to each field. A smooth window keeps it small away from what makes that part large.
Vector roughPartOf(const Solution& solution, View sizes, int axis, std::size_t piece) {
  Vector envelope;
  for (std::size_t f = 0; f < sizes.size(); ++f) {
    const Field& field = solution.mesh().problem().fields[f];
    const double size = sizes[f];
    for (std::size_t c = 0; c < field.components.size() && size > 0 && !field.isNumber; ++c) {
      Matrix lines = linesInPiece(solution, field.components[c].value, axis, piece);
      const Index n = lines.columns();
      const Span series = lines.entries();
      const ChebyshevTransform transform(n);
      transform.toCoefficients(series, series);
      for (Index i = 0; i < std::ssize(series); ++i) {
        const double place = (4 * static_cast<double>(i % n) / static_cast<double>(n) - 1) / 3;
        series[i] *= place < 0 ? 0 : std::pow(std::sin(std::numbers::pi * place), 2) / size;
      }
      transform.toValues(series, series);
      envelope.resize(n);
      for (Index i = 0; i < std::ssize(series); ++i) {
        for (Index j = std::max<Index>(0, i % n - 1); j < std::min(n, i % n + 2); ++j)
          envelope[j] = std::max(envelope[j], std::abs(series[i]));
      }
    }
  }
  return envelope;
}

// Chooses the pieces of one axis to raise or to cut.
class PieceRefiner {
 public:
  PieceRefiner(const Mesh& mesh, const Answer& finer, int axis, const Progress& progress)
      : mesh_(mesh),
        finer_(finer),
        index_(axis),
        axis_(mesh[axis]),
        progress_(progress),
        details_(finer.watch.detailsAlong(axis)) {}

  std::shared_ptr<const Mesh> result() const {
    std::vector<AxisMethod> methods = mesh_.methods();
    std::vector<PieceMethod>& pieces = methods[index_].pieces;
    std::vector<Break> cuts;
    bool raisesAll = true;
    for (std::size_t p = 0; p < pieces.size(); ++p) {
      if (!pieces[p].isAutomatic) continue;
      const std::size_t before = cuts.size();
      const bool needsMore = isAmongWorst(p);
      if (needsMore) addCutsIn(p, cuts);
      const bool rises = cuts.size() == before && (needsMore || feedsRipples(p));
      raisesAll = raisesAll && rises;
      pieces[p].n = rises ? nextSize(pieces[p].n) : cuts.size() > before ? sizeOfParts(pieces[p].n) : pieces[p].n;
    }
    if (raisesAll) return nullptr;
    const std::shared_ptr<const Mesh> resized = mesh_.withMethods(methods);
    return cuts.empty() ? resized : resized->withCuts(index_, cuts);
  }

 private:
  // Empirical: finer detail than this is round-off.
  static constexpr double leastDetail = 3e-15;

  static Index sizeOfParts(Index n) {
    // Empirical: the parts are smoother than the whole, and fewer points would only be raised again.
    constexpr Index fewest = 16;
    return std::max(fewest, static_cast<Index>(std::bit_floor(static_cast<std::size_t>(n / 4))));
  }

  // The error is taken to follow the worst detail, so a piece counts if its own would still be too large.
  bool isAmongWorst(std::size_t piece) const {
    // Empirical: the margin spares a later round. Far below the worst, a piece may only hold the ripples of that one.
    constexpr double margin = 0.3;
    constexpr double leastShare = 1e-3;
    if (!(worst_ > leastDetail)) return true;
    if (progress_.hasStalled) return details_[piece] >= std::min(leastDetail, leastShare * worst_);
    return details_[piece] >= worst_ * std::clamp(margin * progress_.tolerance / progress_.error, leastShare, margin);
  }

  // Against a strong drift, an error of slope passes from a thin piece to its wider neighbour, and is larger there.
  bool feedsRipples(std::size_t piece) const {
    constexpr double leastShare = 0.03;  // Empirical: the slope of a ripple changes by less on its way.
    if (details_.empty() || details_[piece] <= leastDetail || !hasDrift_) return false;
    const auto slopeOf = [&](std::size_t p) { return details_[p] / axis_.mapped.pieces()[p].halfLength(); };
    return slopeOf(piece) >= leastShare * slopeOf(worstPiece_);
  }

  // Only a steady state or an eigenfunction tells where points are needed. The course of an evolution or a branch may
  // have needed them elsewhere, except beside a seam that its data have made.
  bool isStationary() const { return !mesh_.problem().time && !finer_.result.branch && !finer_.result.onset; }

  bool isWorthCutting(std::size_t piece) const {
    // Empirical: one piece is as cheap as several up to the first size, or the second if nothing has converged yet.
    // Once an axis is cut, short pieces keep its band narrow.
    constexpr Index wholeAxis = 192;
    constexpr Index wholeAxisIfGross = 64;
    constexpr double grossError = 1e-2;
    constexpr Index onePiece = 32;
    const Index n = axis_.method.pieces[piece].n;
    if (!mayCut_) return false;
    if (axis_.mapped.physical().isCut) return n >= onePiece;
    return isStationary() && n >= (progress_.error > grossError ? wholeAxisIfGross : wholeAxis);
  }

  void addCutsIn(std::size_t piece, std::vector<Break>& cuts) const {
    // Empirical: trouble lies where the envelope has this share of its peak, and is local if that is true of at most
    // the given share of the points. A peak far below the error is not its cause.
    constexpr double troubleShare = 0.2;
    constexpr double localShare = 0.35;
    constexpr double leastShareOfError = 1e-3;
    // Empirical: beyond this size, the band of a piece with trouble everywhere costs more than halving it.
    constexpr Index longestPiece = 192;
    if (!isWorthCutting(piece) || !finer_.solution) return;
    const Vector envelope = roughPartOf(*finer_.solution, fieldSizes_, index_, piece);
    const double peak = maxAbs(envelope);
    if (!(peak > leastShareOfError * std::min(progress_.error, 1.0))) return;
    const auto isTrouble = [&](double value) { return value >= troubleShare * peak; };
    const MappedPiece& mapped = axis_.mapped.pieces()[piece];

    Vector edges;
    if (static_cast<double>(std::ranges::count_if(envelope, isTrouble)) >
        localShare * static_cast<double>(envelope.size())) {
      if (mapped.physical().isCut && axis_.method.pieces[piece].n >= longestPiece &&
          mapped.physical().interval.isFinite())
        edges = {0};
    } else {
      edges = edgesOfTrouble(mapped, envelope, troubleShare * peak);
    }
    for (const double x : mapped.positions(edges)) {
      // Empirical: a thinner piece would have few digits in the distances between its nodes.
      constexpr double leastRoundOffs = 100;
      const Interval whole = axis_.mapped.physical().interval;
      if (std::min(x - mapped.inside().from, mapped.inside().to - x) > leastRoundOffs * roundOffAt(x, whole))
        cuts.push_back(breakAt(x, whole));
    }
  }

  // Returns the values of s that enclose each run of points at which the envelope reaches a level.
  Vector edgesOfTrouble(const MappedPiece& mapped, View envelope, double level) const {
    const Vector s = chebyshevGaussNodes(std::ssize(envelope));
    Vector edges;
    for (std::size_t first = 0, end = 0; first < s.size(); first = end) {
      while (end < s.size() && (envelope[end] >= level) == (envelope[first] >= level)) ++end;
      const Interval run{first > 0 ? s[first - 1] : -1, end < s.size() ? s[end] : 1};
      if (envelope[first] < level || !mayEnclose(mapped, run)) continue;
      if (first > 0) edges.push_back(run.from);
      if (end < s.size()) edges.push_back(run.to);
    }
    return edges;
  }

  // On an infinite piece, trouble that is wider than the mapping's scale is that of the decay, and breaks only move it.
  bool mayEnclose(const MappedPiece& piece, Interval trouble) const {
    const Vector x = piece.positions(Vector{trouble.from, trouble.to});
    if (!piece.physical().interval.isFinite() && !(x[1] - x[0] < piece.halfLength() / 2)) return false;
    return isStationary() || trouble.from == -1 || trouble.to == 1;
  }

  const Mesh& mesh_;
  const Answer& finer_;
  int index_;
  const MeshAxis& axis_;
  Progress progress_;
  const Vector& details_;
  double worst_ = maxAbs(details_);
  std::size_t worstPiece_ = std::ranges::max_element(details_) - details_.begin();
  bool mayCut_ = mayCut(mesh_, index_);
  Vector fieldSizes_ = mayCut_ && finer_.solution ? sizesOfFields(*finer_.solution) : Vector();
  bool hasDrift_ = !details_.empty() && !driftLayersOf(mesh_.problem(), index_).empty();
};

}  // namespace

AxisMethod raised(AxisMethod method) {
  for (PieceMethod& piece : method.pieces) piece.n = piece.isAutomatic ? nextSize(piece.n) : piece.n;
  return method;
}

std::shared_ptr<const Mesh> withDriftLayersCut(const Mesh& mesh, int axis) {
  // Empirical: from a coarser grid than this, the search would need several hundred points to reach the layer.
  constexpr double mostWidths = 16;
  if (!mayCut(mesh, axis)) return nullptr;
  std::vector<ThinLayer> layers = driftLayersOf(mesh.problem(), axis);
  std::erase_if(layers, [&](const ThinLayer& layer) {
    return mesh[axis].widestGapIn({layer.extent.from - layer.width, layer.extent.to + layer.width}) <=
           mostWidths * layer.width;
  });
  return mesh.withCuts(axis, breaksAround(layers, mesh[axis].method.breaks, mesh.domain().axes[axis]));
}

std::shared_ptr<const Mesh> refinedInPieces(const Mesh& mesh, const Answer& finer, int axis, const Progress& progress) {
  // Empirical: a layer that the grid misses leaves at least this error. With less, the solution has none.
  constexpr double leastErrorOfLayer = 1e-4;
  if (auto cut = progress.error > leastErrorOfLayer ? withDriftLayersCut(mesh, axis) : nullptr) return cut;
  return PieceRefiner(mesh, finer, axis, progress).result();
}

}  // namespace lathe
