// The method is the secant method, safeguarded by bisection once the root is bracketed.
#include "lathe/analysis/onset/neutral_point.hpp"

#include <algorithm>
#include <utility>

namespace lathe {
namespace {

// These are shares of the unit. Empirical: a slope over a shorter distance than the first is spoilt by round-off, and
// a bracket narrower than the second is within it.
constexpr double shortestSecant = 1e-5;
constexpr double narrowestBracket = 1e-11;

class RootSearch {
 public:
  RootSearch(GrowthMeter& meter, const NeutralPoint& known, const Growth& start, bool follows)
      : meter_(meter), found_(known), follows_(follows && !known.isFlat) {
    found_.growth = start;
    found_.value = start.point.value;
    referenceRate_ = std::max(std::abs(start.rate.real()), std::abs(known.slope) * known.unit());
    (isAbove(start) ? growing_ : stable_) = start;
  }

  void add(const Growth& growth) {
    const double distance = growth.point.value - found_.value;
    const double slope = (growth.rate.real() - found_.growth.rate.real()) / distance;
    if (!found_.isFlat && std::abs(distance) > shortestSecant / 2 * found_.unit()) {
      isSlopeReversed_ = slope * found_.slope <= 0;
      if (!isSlopeReversed_) found_.slope = slope;
      secant_ = isSlopeReversed_ ? INFINITY : std::abs(distance);
    }
    found_.growth = growth;
    found_.value = growth.point.value;
    (isAbove(growth) ? growing_ : stable_) = growth;
  }

  std::optional<NeutralPoint> perform() {
    // Bisection alone closes a bracket within the first number of steps. Empirical: the second reaches a few thousand
    // times as far as the start, and a root beyond that is not near.
    constexpr int mostSteps = 100;
    constexpr int mostOpenSteps = 16;
    for (int count = 0; count < mostSteps; ++count) {
      const double step = -found_.growth.rate.real() / found_.slope;
      if (hasConverged(step)) return accepted(found_.growth, found_.value + step);
      if (stable_ && growing_) {
        const double from = stable_->point.value;
        const double to = growing_->point.value;
        if (std::abs(to - from) <= narrowestBracket * found_.unit()) return accepted(*growing_, to);
        if (!advance(stepWithin(from, to, step))) return std::nullopt;
      } else if (count == mostOpenSteps || (stable_ && isSlopeReversed_) || !advanceShortening(openStep(step))) {
        return std::nullopt;
      }
    }
    return std::nullopt;
  }

 private:
  bool isAbove(const Growth& growth) const { return found_.isFlat ? growth.grows() : growth.rate.real() > 0; }

  // The error after a secant step is about the product of that step and the secant's length.
  bool hasConverged(double step) const {
    // Empirical: the first is near the round-off of an eigenvalue. The second bounds the harm of a kink in the secant.
    constexpr double tolerance = 1e-12;
    constexpr double longestLastStep = 1e-7;
    const double unit = found_.unit();
    return std::isfinite(secant_) && std::abs(step) * secant_ <= tolerance * unit * unit &&
           std::abs(step) <= longestLastStep * unit;
  }

  std::optional<NeutralPoint> accepted(const Growth& last, double value) {
    // Empirical: even a rate that sets in like a square root has fallen below this share, and one that jumps has not.
    constexpr double jumpShare = 1e-3;
    // Empirical: a rate that changes by less than this multiple of its noise does not fix the root to six digits.
    constexpr double leastSignal = 100;
    if (std::abs(last.rate.real()) > jumpShare * referenceRate_ + last.noise ||
        std::abs(found_.slope) * found_.unit() < leastSignal * last.noise)
      return std::nullopt;
    return NeutralPoint{value, last, found_.slope, found_.leastUnit, found_.isFlat};
  }

  // The secant's step is taken if it stays in the bracket, and if the steps shrink at least as bisection's would.
  double stepWithin(double from, double to, double step) {
    const double next = found_.value + step;
    const bool isUseful = !found_.isFlat && (next - from) * (next - to) < 0 && std::abs(step) < stepBefore_ / 2;
    if (!isUseful) step = (from + to) / 2 - found_.value;
    stepBefore_ = std::exchange(lastStep_, std::abs(step));
    return step;
  }

  double openStep(double step) {
    // Empirical: without a useful slope the steps start at this share of the unit, and grow by this factor.
    constexpr double firstStride = 1e-3;
    constexpr double strideGrowth = 4;
    const double unit = found_.unit();
    const double sign = growing_ ? -found_.direction() : found_.direction();
    stride_ = std::max(strideGrowth * stride_, firstStride * unit);
    const double length = found_.isFlat || isSlopeReversed_ ? stride_ : std::abs(step);
    // A step may halve or double the constant.
    return sign * std::clamp(length, shortestSecant * unit, sign * found_.value < 0 ? unit / 2 : unit);
  }

  bool advance(double step) {
    const OnsetPoint point{found_.value + step, found_.growth.point.over};
    const auto growth = follows_ ? meter_.followed(point, found_.growth) : meter_.leading(point, &found_.growth);
    if (growth) add(*growth);
    return growth.has_value();
  }

  bool advanceShortening(double step) {
    // Empirical: a step that fails at this share of its length too has met the end of the problem's range.
    constexpr double shortening = 0.2;
    return advance(step) || advance(shortening * step);
  }

  GrowthMeter& meter_;
  NeutralPoint found_;  // holds the last point, until it is the root
  bool follows_;
  double referenceRate_;
  std::optional<Growth> stable_;
  std::optional<Growth> growing_;
  double secant_ = INFINITY;  // the distance over which the slope was measured, if it was in this search
  bool isSlopeReversed_ = false;
  double stride_ = 0;
  double lastStep_ = INFINITY;
  double stepBefore_ = INFINITY;
};

}  // namespace

std::optional<NeutralPoint> neutralBetween(GrowthMeter& meter, const Growth& stable, const Growth& growing) {
  const double width = growing.point.value - stable.point.value;
  // One neutral rate may be the root itself, so a second point tells whether the stable side is flat.
  if (stable.isNeutral()) {
    // Empirical: at this share of the bracket's width, a rate that crosses zero has left its noise.
    constexpr double setback = 0.05;
    const auto further = meter.leading({stable.point.value - setback * width, stable.point.over}, &stable);
    if (further && !further->isNeutral() && !further->grows()) return neutralBetween(meter, *further, growing);
  }
  const double slope = (growing.rate.real() - stable.rate.real()) / width;
  // Empirical: this share of the bracket keeps the unit above round-off, where the lowest eigenvalues are tiny.
  constexpr double leastShare = 1e-3;
  const double leastUnit =
      std::max(leastShare * std::abs(width), std::min(meter.request().constant.size(), stable.scale / std::abs(slope)));
  RootSearch search(meter, {stable.point.value, stable, slope, leastUnit, stable.isNeutral()}, stable, false);
  search.add(growing);
  return search.perform();
}

std::optional<NeutralPoint> neutralFrom(GrowthMeter& meter, const Growth& start, const NeutralPoint& known) {
  return RootSearch(meter, known, start, true).perform();
}

std::optional<NeutralPoint> neutralNear(GrowthMeter& meter, const OnsetPoint& guess, const NeutralPoint& known) {
  const auto start = known.isFlat ? meter.leading(guess, &known.growth) : meter.followed(guess, known.growth);
  return start ? neutralFrom(meter, *start, known) : std::nullopt;
}

}  // namespace lathe
