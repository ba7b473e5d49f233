#include "lathe/discrete/mesh/cutting.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "lathe/interfaces/chart.hpp"
#include "lathe/problem/passes/formulate.hpp"

namespace lathe {

namespace {

bool covers(const Mapping& mapping, const DomainAxis& axis) {
  try {
    const Chart chart(axis.coordinate, axis.interval, mapping);
    return true;
  } catch (const InputError&) {
    return false;
  }
}

// Gives the parts of pieces their methods. Pieces of one kind share the default plugins.
class PartMaker {
 public:
  PartMaker(const Problem& problem, const DomainAxis& axis)
      : scope_(problem.statement, problem.parameters), mayHaveWaves_(problem.time && problem.scalars.size() > 1) {
    for (const ScalarProblem& scalar : problem.scalars) order_ = std::max(order_, scalar.orderIn(axis.name));
  }

  PieceMethod partOf(PieceMethod parent, DomainAxis axis, Interval interval) {
    // The round-off in the highest derivative at a seam grows like a power of the inverse share of the piece. At this
    // value of that power it is about a hundredth of the default tolerance.
    constexpr double thinPower = 3e-4;
    const double share = (interval.to - interval.from) /
                         (axis.interval.isFinite() ? axis.interval.to - axis.interval.from : scaleOf(interval));
    const bool isThin = !mayHaveWaves_ && std::pow(share, std::max(1, order_ - 1)) < thinPower;
    axis.interval = interval;
    axis.ends.fill(End::Kind::wall);
    parent.namesMapping = parent.namesMapping && covers(*parent.mapping.plugin, axis);
    const bool isFinite = interval.isFinite();
    const std::pair kind(isFinite, isThin);
    if (!parent.namesBasis)
      parent.basis = bases_.contains(kind) ? bases_.at(kind) : bases_[kind] = defaultBasisFor(axis, scope_, isThin);
    if (!parent.namesMapping)
      parent.mapping =
          mappings_.contains(isFinite) ? mappings_.at(isFinite) : mappings_[isFinite] = defaultMappingFor(axis, scope_);
    return parent;
  }

 private:
  Scope scope_;
  int order_ = 0;
  bool mayHaveWaves_;                                     // Undamped waves need the real spectrum of the usual basis.
  std::map<std::pair<bool, bool>, Chosen<Basis>> bases_;  // by whether the interval is finite, and thin
  std::map<bool, Chosen<Mapping>> mappings_;
};

// Returns the roughest kinds of points, as many as are worth a piece each.
std::vector<Break> worthwhileBreaks(const Problem& problem, int axis) {
  // docs/pieces.md states these limits. On several axes each piece adds whole lines of points, and a spline through
  // many rows is mostly smoother than its knots suggest.
  constexpr std::size_t mostOnLine = 2000;
  constexpr std::size_t mostOnSeveralAxes = 24;
  constexpr std::size_t mostBendsOnLine = 64;
  std::vector<Break> taken;
  for (const Switch::Kind kind : {Switch::Kind::jump, Switch::Kind::kink, Switch::Kind::bend}) {
    std::vector<Break> more = taken;
    for (const RoughPoint& point : roughnessOf(problem).points[axis]) {
      if (point.kind == kind) more.push_back(point.where);
    }
    const std::size_t most = problem.domain.axisCount() > 1 ? mostOnSeveralAxes
                             : kind == Switch::Kind::bend   ? mostBendsOnLine
                                                            : mostOnLine;
    if (mergedBreaks(more, problem.domain.axes[axis]).size() <= most) taken = std::move(more);
  }
  return taken;
}

// Returns the positions that move with the parameters: the finite ends, and the jumps and kinks between them.
AxisBreaks landmarksOf(const Problem& problem, int a) {
  DomainAxis axis = problem.domain.axes[a];
  axis.ends.fill(End::Kind::wall);
  std::vector<Break> all = problem.requiredBreaks[a];
  for (const RoughPoint& point : roughnessOf(problem).points[a]) all.push_back(point.where);
  AxisBreaks landmarks = mergedBreaks(all, axis);
  if (std::isfinite(axis.interval.from))
    landmarks.insert(landmarks.begin(), breakAt(axis.interval.from, axis.interval));
  if (std::isfinite(axis.interval.to)) landmarks.push_back(breakAt(axis.interval.to, axis.interval));
  return landmarks;
}

}  // namespace

AxisMethod cutAt(const AxisMethod& method, const std::vector<Break>& cuts, const Problem& problem, int axis) {
  if (cuts.empty()) return method;
  const DomainAxis& along = problem.domain.axes[axis];
  AxisMethod result = method;
  result.breaks.insert(result.breaks.end(), cuts.begin(), cuts.end());
  result.breaks = mergedBreaks(result.breaks, along);
  if (pieceCountOf(result.breaks, along) > mostPieces)
    refuse(method.sizePlace,
           fmt::format("{} would have more than the limit of {} pieces. List fewer breaks", along.name, mostPieces));
  if (result.breaks.size() == method.breaks.size()) return result;
  result.pieces.clear();
  PartMaker maker(problem, along);
  for (std::size_t p = 0, parent = 0; p < pieceCountOf(result.breaks, along); ++p) {
    const Interval part = pieceOf(result.breaks, p, along);
    while (pieceOf(method.breaks, parent, along).to <= part.from) ++parent;
    result.pieces.push_back(maker.partOf(method.pieces[parent], along, part));
  }
  return result;
}

std::shared_ptr<const Problem> problemFor(const std::vector<AxisMethod>& methods,
                                          std::shared_ptr<const Problem> problem) {
  Breaks breaks;
  Vector widths(methods.size());
  bool isSame = true;
  for (std::size_t a = 0; a < methods.size(); ++a) {
    const AxisBreaks& own = breaks.emplace_back(methods[a].breaks);
    const auto holds = [](const Break& wide, const Break& narrow) {
      return wide.at == narrow.at && wide.below <= narrow.below && wide.above >= narrow.above;
    };
    isSame = isSame && std::ranges::equal(problem->breaks[a], own, holds);
    for (std::size_t p = 0; p < methods[a].pieces.size(); ++p)
      widths[a] = std::max(widths[a], frontWidthFor(pieceOf(own, p, problem->domain.axes[a]), methods[a].pieces[p].n));
  }
  isSame = isSame && (problem->blurredJumps.empty() || problem->frontWidths == widths);
  return isSame ? std::move(problem) : withBreaks(*problem, breaks, widths);
}

void cutAtRoughPoints(std::vector<AxisMethod>& methods, std::shared_ptr<const Problem>& problem) {
  // Empirical: so many pieces are short enough to start with half the points.
  constexpr std::size_t manyPieces = 64;
  for (int a = 0; a < std::ssize(methods); ++a) {
    if (!methods[a].hasAutomaticBreaks && methods[a].breaks.empty()) continue;
    std::vector<Break> cuts = methods[a].hasAutomaticBreaks ? worthwhileBreaks(*problem, a) : std::vector<Break>();
    // A break that is there already takes in the switches within round-off of it.
    for (const RoughPoint& point : roughnessOf(*problem).points[a]) {
      if (findSeam(methods[a].breaks, point.where.at, problem->domain.axes[a])) cuts.push_back(point.where);
    }
    std::vector<AxisMethod> cut = methods;
    cut[a] = cutAt(methods[a], cuts, *problem, a);
    for (PieceMethod& piece : cut[a].pieces) piece.n /= piece.isAutomatic && cut[a].pieces.size() > manyPieces ? 2 : 1;
    try {
      problem = problemFor(cut, problem);
      methods = std::move(cut);
    } catch (const InputError&) {
      methods[a].hasAutomaticBreaks = false;
    }
  }
}

std::vector<Break> breaksAround(const std::vector<ThinLayer>& layers, const AxisBreaks& present,
                                const DomainAxis& axis) {
  // Empirical: a few dozen points resolve a front within two of its widths, and its tail over a factor of eight.
  constexpr double firstDistance = 2;
  constexpr double growth = 8;
  struct Candidate {
    double distance;
    double x;
  };
  std::vector<Candidate> candidates;
  for (const ThinLayer& layer : layers) {
    const double reach = axis.interval.isFinite() ? axis.interval.to - axis.interval.from
                                                  : std::max(scaleOf(axis.interval), std::abs(layer.extent.to));
    for (double distance = firstDistance * layer.width; distance < reach / 4; distance *= growth)
      candidates.insert(candidates.end(),
                        {{distance, layer.extent.from - distance}, {distance, layer.extent.to + distance}});
  }
  std::ranges::stable_sort(candidates, {}, &Candidate::distance);
  std::set<double> taken{axis.interval.from, axis.interval.to};
  for (const Break& one : present) taken.insert(one.at);
  std::vector<Break> breaks;
  for (auto [distance, x] : candidates) {
    if (axis.isPeriodic()) x = wrapped(x, axis.interval);
    if (x <= axis.interval.from || x >= axis.interval.to) continue;
    const auto above = taken.lower_bound(x);
    // A sliver beside another break would add points and no accuracy.
    if (std::min(*above - x, x - *std::prev(above)) < distance / 2 || distance < growth * roundOffAt(x, axis.interval))
      continue;
    taken.insert(x);
    breaks.push_back(breakAt(x, axis.interval));
  }
  return breaks;
}

AxisBreaks movedBreaks(const Problem& from, const Problem& to, int axis) {
  const AxisBreaks& breaks = from.breaks[axis];
  if (breaks.empty()) return breaks;
  const DomainAxis& along = to.domain.axes[axis];
  const AxisBreaks before = landmarksOf(from, axis);
  const AxisBreaks after = landmarksOf(to, axis);
  // A jump whose height has become zero leaves its break where it was.
  if (before.size() != after.size() || before.empty()) return mergedBreaks(breaks, along);
  std::vector<Break> moved;
  for (const Break& one : breaks) {
    const double reach = 2 * roundOffAt(one.at, along.interval);
    const auto next =
        static_cast<std::size_t>(std::ranges::lower_bound(before, one.at - reach, {}, &Break::at) - before.begin());
    if (next < before.size() && before[next].at <= one.at + reach) {
      moved.push_back(after[next]);
    } else if (next == 0 || next == before.size()) {
      const std::size_t nearest = next == 0 ? 0 : next - 1;
      moved.push_back(breakAt(one.at + after[nearest].at - before[nearest].at, along.interval));
    } else {
      const double share = (one.at - before[next - 1].at) / (before[next].at - before[next - 1].at);
      moved.push_back(breakAt(std::lerp(after[next - 1].at, after[next].at, share), along.interval));
    }
  }
  return mergedBreaks(moved, along);
}

std::string describePieces(const AxisBreaks& breaks, const DomainAxis& axis) {
  constexpr std::size_t mostShown = 8;
  const std::size_t count = pieceCountOf(breaks, axis);
  if (count == 1) return "one piece";
  std::vector<std::string> positions;
  for (std::size_t j = 0; j + 1 < count && j < mostShown; ++j) positions.push_back(shortNumber(breaks[j].at));
  return fmt::format("{} pieces, with {} at {}{}", count, count == 2 ? "a break" : "breaks", joined(positions),
                     count - 1 > mostShown ? ", ..." : "");
}

}  // namespace lathe
