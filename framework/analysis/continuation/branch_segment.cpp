#include "lathe/analysis/continuation/branch_segment.hpp"

#include <boost/math/tools/toms748_solve.hpp>

namespace lathe {
namespace {

// Counts the growth rates of a point whose real part exceeds the bound.
Index countAbove(double bound, const BranchPoint& point) {
  return point.rates ? std::ranges::count_if(point.rates->values, [&](Complex rate) { return rate.real() > bound; })
                     : 0;
}

// This is thrown where a point of the segment, its tangent or its growth rates cannot be found.
struct OffBranch : std::exception {};

}  // namespace

BranchSegment::BranchSegment(Corrector& corrector, BranchPoint first, BranchPoint last, Warnings& warnings)
    : corrector_(corrector), warnings_(warnings), chord_(last.at.plus(-1, first.at)) {
  first.event.clear();
  known_.emplace(0, std::move(first));
  known_.emplace(1, std::move(last));
}

void BranchSegment::addRates(Corrector& corrector, BranchPoint& point) {
  const std::optional<Stability>& stability = corrector.request().stability;
  if (stability && !point.rates)
    point.rates = stability->growthRates(*corrector.at(point.at.constant).mesh, point.at.values);
}

BranchPoint& BranchSegment::pointAt(double share) {
  const auto after = known_.lower_bound(share);
  if (after->first == share) return after->second;
  const auto& [start, before] = *std::prev(after);
  BranchVector guess = before.at.plus((share - start) / (after->first - start), after->second.at.plus(-1, before.at));
  if (!corrector_.correct(guess, chord_)) throw OffBranch();
  return known_.emplace(share, BranchPoint{guess}).first->second;
}

// Returns the share at which the measure is nearest to zero. `tolerance` is relative to the change of the measure
// between `from` and `to`, and is also the narrowest bracket.
double BranchSegment::locate(double from, double to, double tolerance, const Measure& measure) {
  // Empirical: each evaluation costs a solve, and a smooth measure needs fewer than this.
  constexpr int mostEvaluations = 24;
  // Empirical: missing the tolerance by this factor suggests a jump rather than a root. Less would warn of noise.
  constexpr double mostMiss = 1e3;
  const double first = measure(pointAt(from));
  const double last = measure(pointAt(to));
  std::pair best = std::min(std::pair(std::abs(first), from), std::pair(std::abs(last), to));
  if (!(first * last < 0)) return best.second;
  const double negligible = tolerance * std::abs(last - first);
  const auto measureAt = [&](double share) {
    const double value = measure(pointAt(share));
    best = std::min(best, {std::abs(value), share});
    return std::abs(value) <= negligible ? 0 : value;
  };
  try {
    std::uintmax_t evaluations = mostEvaluations;
    const auto isNarrow = [&](double a, double b) { return b - a < tolerance; };
    boost::math::tools::toms748_solve(measureAt, from, to, first, last, isNarrow, evaluations);
  } catch (const OffBranch&) {  // NOLINT(bugprone-empty-catch): the best so far is judged below
  }
  if (best.first > mostMiss * negligible) {
    warnings_.add(corrector_.request().place,
                  "a sign changes near " + shortNumber(pointAt(best.second).at.constant) +
                      ", but no zero could be located closely. Raise n, or follow a narrower range");
  }
  return best.second;
}

// Returns the share at which the constant turns back, if it does.
std::optional<double> BranchSegment::findFold() {
  // The constant is stationary at a fold, so its error is about the square of this error in the share.
  constexpr double foldTolerance = 1e-5;
  const Measure slope = [&](BranchPoint& point) {
    if (!point.tangent) point.tangent = corrector_.tangent(point.at, chord_);
    if (!point.tangent) throw OffBranch();
    return point.tangent->constant / corrector_.length(*point.tangent);
  };
  if (!(slope(pointAt(0)) * slope(pointAt(1)) < 0)) return std::nullopt;
  return locate(0, 1, foldTolerance, slope);
}

// Marks the points before the share `to` at which a growth rate crosses the imaginary axis.
void BranchSegment::findBifurcations(double to, std::optional<double> fold) {
  // These are shares of a rate's change over the segment. Empirical: a tighter tolerance chases the noise of the rates,
  // a rate below `sameCrossing` vanishes at an event already found, and one above `mostLeftAtRoot` jumped.
  constexpr double crossingTolerance = 1e-7;
  constexpr double sameCrossing = 1e-3;
  constexpr double mostLeftAtRoot = 1e-2;
  BranchPoint& first = pointAt(0);
  BranchPoint& last = pointAt(to);
  addRates(corrector_, last);
  if (!first.rates || !last.rates) return;
  const double noise = std::max(first.rates->noise, last.rates->noise);
  const auto [fewer, more] = std::minmax({countAbove(noise, first), countAbove(noise, last)});
  const auto known = static_cast<Index>(std::min(first.rates->values.size(), last.rates->values.size()));
  // A symmetry keeps some rates at zero. They come between those that cross, and add nothing to a sum.
  const Index neutral = std::min(countAbove(-noise, first) - countAbove(noise, first),
                                 countAbove(-noise, last) - countAbove(noise, last));
  // Where a branch turns and no rate changes its sign, it has met another one in a pitchfork.
  if (fold && fewer == more && more < known) pointAt(*fold).event = "bifurcation";
  std::vector<double> found;
  if (fold) found.push_back(*fold);
  for (Index k = fewer; k < std::min(more, known); ++k) {
    const Measure growth = [&](BranchPoint& point) {
      addRates(corrector_, point);
      if (!point.rates || std::ssize(point.rates->values) <= k) throw OffBranch();
      const ComplexVector& rates = point.rates->values;
      double sum = 0;
      for (Index j = k; j < std::min(k + neutral + 1, std::ssize(rates)); ++j) sum += rates[j].real();
      return sum;
    };
    const double change = std::abs(growth(last) - growth(first));
    // The second rate of a complex pair, and the rate that vanishes at the fold, are no new events.
    if (std::ranges::any_of(found,
                            [&](double share) { return std::abs(growth(pointAt(share))) <= sameCrossing * change; }))
      continue;
    BranchPoint& point = pointAt(found.emplace_back(locate(0, to, crossingTolerance, growth)));
    // A rate that jumps has only left the list, as the grid ceased to resolve it.
    if (std::abs(growth(point)) > mostLeftAtRoot * change) continue;
    point.event = "bifurcation";
    for (Index j = k; point.rates && j < std::min(k + neutral + 1, std::ssize(point.rates->values)); ++j)
      point.frequency = std::max(point.frequency, std::abs(point.rates->values[j].imag()));
  }
}

std::vector<BranchPoint> BranchSegment::points(double end) {
  // Empirical: the constant is then set to `end` exactly, so a looser tolerance would leave the point off the branch.
  constexpr double endTolerance = 1e-9;
  std::optional<double> fold = findFold();
  const Measure excess = [&](BranchPoint& point) { return point.at.constant - end; };
  double to = 1;
  for (const double share : {fold.value_or(1), 1.0}) {
    if (to < 1 || !(excess(pointAt(0)) * excess(pointAt(share)) < 0)) continue;
    to = locate(0, share, endTolerance, excess);
    pointAt(to).at.constant = end;
  }
  if (fold > to) fold.reset();
  if (fold) pointAt(*fold).event = "fold";
  try {
    findBifurcations(to, fold);
  } catch (const OffBranch&) {  // NOLINT(bugprone-empty-catch): the lack of rates has its own warning
  }
  std::vector<BranchPoint> points;
  for (auto& [share, point] : known_) {
    if (share != to && (share > to || point.event.empty())) continue;
    addRates(corrector_, point);
    points.push_back(std::move(point));
  }
  return points;
}

}  // namespace lathe
