#include "lathe/analysis/onset/first_neutral.hpp"

#include <algorithm>
#include <numbers>
#include <utility>

#include "lathe/analysis/onset/over_search.hpp"

namespace lathe {
namespace {

// Returns the values from `start` to a million times it, or for a `sense` of -1 to a millionth of it, without `start`.
Vector ladderFrom(double start, int sense) {
  // The reach is that of docs/onset.md. Empirical: the first step suits a good start. Later ones are a factor of 2, so
  // as not to jump an unstable range, and far away a share of the way gone.
  constexpr double reach = 1e6;
  constexpr double firstStep = 0.2;
  constexpr double farShare = 0.25;
  Vector values;
  for (double way = 0; way < std::log(reach);) {
    const double step = std::min(way + firstStep, std::max(std::numbers::ln2, farShare * way));
    way = std::min(way + step, std::log(reach));
    values.push_back(start * std::exp(sense * way));
  }
  return values;
}

// Returns the values with the sign of `middle`, from near zero to the end of the reach.
Vector ladderThrough(double middle) {
  Vector values = ladderFrom(middle, -1);
  std::ranges::reverse(values);
  values.push_back(middle);
  for (const double value : ladderFrom(middle, 1)) values.push_back(value);
  return values;
}

class Survey {
 public:
  explicit Survey(GrowthMeter& meter) : meter_(meter), request_(meter.request()) {}

  // The constant keeps its sign for as long as there is hope.
  NeutralPoint perform() {
    const Growth start = firstGrowth();
    Growth inner = start;
    if (const auto neutral = alongConstant(inner)) return *neutral;
    // What is unstable throughout at one value of `over` has no least onset with this sign.
    if (!request_.over.empty() && !start.grows()) {
      if (const auto neutral = atOtherStarts(start)) return *neutral;
    }
    if (start.point.value != 0 && request_.constant.isZero(inner.point.value)) {
      if (const auto neutral = walk(inner, ladderThrough(-start.point.value))) return *neutral;
    }
    request_.fail(account(start));
  }

  // Walks through the values, and returns the first neutral point on the way. `last` moves along.
  std::optional<NeutralPoint> walk(Growth& last, const Vector& values) {
    // Empirical: so many failures come within 2% of a step of where the problem ends.
    constexpr int mostFailures = 6;
    std::optional<Growth> before;
    for (const double goal : values) {
      double stride = goal - last.point.value;
      bool hasArrived = false;
      for (int failures = 0; failures < mostFailures && !hasArrived;) {
        const bool isLast = std::abs(goal - last.point.value) <= std::abs(stride);
        const auto next = measure({isLast ? goal : last.point.value + stride, last.point.over}, last);
        if (!next) {
          ++failures;
          stride /= 2;
          continue;
        }
        if (auto neutral = crossing(before, last, *next)) return neutral;
        before = std::exchange(last, *next);
        hasArrived = isLast;
      }
      if (!hasArrived) {
        obstacle_ = obstacle_.empty() ? meter_.lastFailure() : obstacle_;
        break;
      }
    }
    return std::nullopt;
  }

 private:
  Growth firstGrowth() {
    const OnsetPoint point = request_.start();
    auto growth = meter_.leading(point, nullptr);
    const std::string failure = meter_.lastFailure();
    // Empirical: a steady state that cannot be found at the deck's value is most often found at one of these shares.
    for (const double share : {0.5, 0.1, 0.01}) {
      if (!growth && point.value != 0) growth = meter_.leading({share * point.value, point.over}, nullptr);
    }
    if (!growth) request_.fail("the search cannot start, since " + failure);
    note(*growth);
    return *growth;
  }

  // Returns the start with each constant of `over` moved in turn, the nearest first.
  std::vector<OnsetPoint> otherStarts(const OnsetPoint& start) const {
    std::vector<OnsetPoint> points;
    // The factors are those of docs/onset.md.
    for (const int rung : {-1, 1, -2, 2, -4, 4}) {
      for (std::size_t j = 0; j < start.over.size(); ++j) {
        const OnsetRequest::Constant& other = request_.over[j];
        OnsetPoint point = start;
        point.over[j] = other.isWhole ? other.start + rung : std::ldexp(std::copysign(other.size(), other.start), rung);
        if (!other.isWhole || point.over[j] >= 0) points.push_back(point);
      }
    }
    return points;
  }

  std::optional<NeutralPoint> atOtherStarts(const Growth& start) {
    for (const OnsetPoint& point : otherStarts(start.point)) {
      auto growth = measure(point, start);
      if (auto neutral = growth ? alongConstant(*growth) : std::nullopt) return neutral;
    }
    const Growth closest = closest_.value_or(start);
    Growth fastest = fastestFrom(meter_, closest, closest.noise);
    note(fastest);
    return alongConstant(fastest);
  }

  // Walks both ways from `inner`, which is left at the end of the way towards zero.
  std::optional<NeutralPoint> alongConstant(Growth& inner) {
    const double value = inner.point.value;
    Growth outer = inner;
    if (value == 0) {
      if (auto neutral = walk(outer, ladderThrough(1))) return neutral;
      return walk(inner, ladderThrough(-1));
    }
    const Vector outward = ladderFrom(value, 1);
    const auto beyond = inner.grows() ? std::nullopt : measure({outward[0], inner.point.over}, inner);
    const bool startsOutward = beyond && beyond->rate.real() >= inner.rate.real() - inner.noise;
    for (const bool isOutward : {startsOutward, !startsOutward}) {
      if (auto neutral = isOutward ? walk(outer, outward) : walk(inner, ladderFrom(value, -1))) return neutral;
    }
    return std::nullopt;
  }

  std::optional<NeutralPoint> crossing(const std::optional<Growth>& before, const Growth& last, const Growth& next) {
    if (last.grows() != next.grows()) return rootBetween(last, next);
    if (!before || before->grows() != last.grows()) return std::nullopt;
    const auto beyond = overshootAbout(*before, last, next);
    return beyond ? rootBetween(*before, *beyond) : std::nullopt;
  }

  // A rate that turns back short of zero may cross it between the steps. Golden sections look for such a point.
  std::optional<Growth> overshootAbout(Growth left, Growth middle, Growth right) {
    // Empirical: so many sections find a range of a few percent of a step.
    constexpr int mostSections = 8;
    constexpr double section = 2 - std::numbers::phi;
    const auto gapOf = [](const Growth& growth) { return std::abs(growth.rate.real()); };
    for (int count = 0; count < mostSections; ++count) {
      const double rise = std::max(gapOf(left), gapOf(right)) - gapOf(middle);
      // A parabola through three such points dips by less than the larger rise.
      if (std::min(gapOf(left), gapOf(right)) <= gapOf(middle) + middle.noise || rise < gapOf(middle)) break;
      const double at = middle.point.value;
      if (std::abs(left.point.value - at) > std::abs(right.point.value - at)) std::swap(left, right);
      auto trial = measure({at + section * (right.point.value - at), middle.point.over}, middle);
      if (!trial || trial->grows() != middle.grows()) return trial;
      if (gapOf(*trial) < gapOf(middle)) {
        left = std::exchange(middle, *trial);
      } else {
        right = *trial;
      }
    }
    return std::nullopt;
  }

  std::optional<NeutralPoint> rootBetween(const Growth& one, const Growth& other) {
    // Empirical: a neutral point that a finer grid moves by more than this share of its unit belongs to the grid.
    constexpr double mostDrift = 0.5;
    auto neutral = one.grows() ? neutralBetween(meter_, other, one) : neutralBetween(meter_, one, other);
    if (!neutral) {
      if (jump_.empty()) {
        jump_ = "The rate changes its sign between " + shortNumber(one.point.value) + " and " +
                shortNumber(other.point.value) + ", but by a jump, as at a pole or where the grid loses a mode";
      }
      return std::nullopt;
    }
    const auto finer = meter_.finer().followed(neutral->point(), neutral->growth);
    if (!finer || std::abs(finer->rate.real() / neutral->slope) <= mostDrift * neutral->unit()) return neutral;
    if (unconfirmed_.empty()) unconfirmed_ = request_.describe(neutral->point());
    return std::nullopt;
  }

  std::optional<Growth> measure(const OnsetPoint& point, const Growth& nearby) {
    auto growth = meter_.leading(point, &nearby);
    if (growth) note(*growth);
    return growth;
  }

  void note(const Growth& growth) {
    least_ = std::min(least_, growth.point.value);
    most_ = std::max(most_, growth.point.value);
    std::optional<Growth>& kept = growth.grows() ? slowest_ : closest_;
    if (!kept || std::abs(growth.rate.real()) < std::abs(kept->rate.real())) kept = growth;
  }

  std::string account(const Growth& start) const {
    const Growth nearest = (start.grows() ? slowest_ : closest_).value_or(start);
    const std::string& name = request_.constant.name;
    if (!unconfirmed_.empty()) {
      return "the grid does not resolve the critical mode: its onset is at " + unconfirmed_ +
             ", and a finer grid has none near. Raise n. If the value only moves on with n, there may be no onset";
    }
    std::string text = "there is no onset for " + name + " from " + shortNumber(least_) + " to " + shortNumber(most_) +
                       (start.grows() ? ": it is unstable, and the least growth rate is "
                                      : ": it is stable, and the largest growth rate is ") +
                       shortNumber(nearest.rate.real()) + ", at " + request_.describe(nearest.point) +
                       (jump_.empty() ? "" : ". " + jump_);
    if (obstacle_.empty()) {
      return text +
             ". Check the signs in the equations, and that a mode grows where the real part of its "
             "eigenvalue is positive, or start from other values";
    }
    if (!start.base->steady.values.empty()) text += ". A steady state that ends in a fold needs `continuation`";
    return text + ". The search was cut short, since " + obstacle_;
  }

  GrowthMeter& meter_;
  const OnsetRequest& request_;
  double least_ = INFINITY;  // the range of the constant that has been seen
  double most_ = -INFINITY;
  std::optional<Growth> closest_;  // the largest rate that does not grow
  std::optional<Growth> slowest_;  // the least rate that grows
  std::string unconfirmed_;        // the first neutral point that a finer grid did not have
  std::string jump_;
  std::string obstacle_;
};

}  // namespace

NeutralPoint firstNeutralPoint(GrowthMeter& meter) { return Survey(meter).perform(); }

std::optional<NeutralPoint> oppositeEdge(GrowthMeter& meter, const NeutralPoint& edge) {
  // Empirical: a step of this share of the unit leaves the noise, and stays within most unstable ranges.
  constexpr double entry = 0.01;
  auto inside =
      meter.leading({edge.value + edge.direction() * entry * edge.unit(), edge.growth.point.over}, &edge.growth);
  if (!inside || !inside->grows()) return std::nullopt;
  const double value = inside->point.value;
  return Survey(meter).walk(*inside, ladderFrom(value, value * edge.slope > 0 ? 1 : -1));
}

}  // namespace lathe
