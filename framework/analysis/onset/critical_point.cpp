#include "lathe/analysis/onset/critical_point.hpp"

#include <algorithm>
#include <set>

#include "lathe/analysis/onset/first_neutral.hpp"

namespace lathe {
namespace {

// Returns the values, in ascending order, at which other modes and other minima are sought along a constant of `over`.
std::set<double> valuesAround(double centre, const OnsetRequest::Constant& constant) {
  // These are those of docs/onset.md: steps of a factor sqrt(2) up to a factor of 8, and the three nearest whole
  // numbers.
  constexpr int rungs = 6;
  constexpr int neighbours = 3;
  const double middle = constant.isZero(centre) ? constant.size() : centre;
  std::set<double> values{centre};
  for (int rung = -rungs; rung <= rungs; ++rung) {
    const double value = middle * std::exp2(rung / 2.0);
    values.insert(constant.isWhole ? std::round(value) : value);
    if (constant.isWhole && std::abs(rung) <= neighbours) values.insert(std::max(centre + rung, 0.0));
  }
  return values;
}

// Looks for a mode that grows at the critical value of the constant, which shows that it is not the critical one.
class RivalSearch {
 public:
  RivalSearch(GrowthMeter& meter, const NeutralPoint& critical)
      : meter_(meter),
        critical_(critical),
        threshold_(critical.growth.noise + tieShare * std::abs(critical.slope) * critical.unit()) {}

  std::optional<Growth> perform() {
    const auto centre = meter_.leading(critical_.point(), &critical_.growth);
    if (!centre) meter_.request().fail("the onset cannot be confirmed, since " + meter_.lastFailure());
    consider(*centre);
    for (std::size_t j = 0; j < centre->point.over.size() && !rival_; ++j) scanAlong(j, *centre);
    return rival_;
  }

 private:
  // Empirical: an onset that is earlier by less than this share of the unit is the same one, but for round-off.
  static constexpr double tieShare = 1e-8;

  void consider(const Growth& growth) {
    if (growth.grows() && growth.rate.real() > (rival_ ? rival_->rate.real() : threshold_)) rival_ = growth;
  }

  void scanAlong(std::size_t j, const Growth& centre) {
    const OnsetRequest::Constant& constant = meter_.request().over[j];
    std::vector<Growth> samples;
    for (const double value : valuesAround(centre.point.over[j], constant)) {
      OnsetPoint point = centre.point;
      point.over[j] = value;
      const auto growth = value == centre.point.over[j] ? centre : meter_.leading(point, &centre);
      if (!growth) continue;
      samples.push_back(*growth);
      consider(*growth);
    }
    // A peak between the samples may still grow, and so may the next whole number, once the others suit it.
    for (std::size_t k = 0; k < samples.size() && !rival_; ++k) {
      const double rate = samples[k].rate.real() - samples[k].noise;
      const double distance = std::abs(samples[k].point.over[j] - centre.point.over[j]);
      const bool isPeak =
          k > 0 && k + 1 < samples.size() && rate > std::max(samples[k - 1].rate.real(), samples[k + 1].rate.real());
      if (distance > 0 && (isPeak || (constant.isWhole && distance == 1)))
        consider(fastestFrom(meter_, samples[k], threshold_));
    }
  }

  GrowthMeter& meter_;
  const NeutralPoint& critical_;
  double threshold_;
  std::optional<Growth> rival_;
};

// Empirical: a curve that seems to go on by more than this share of the unit has no extremum nearby.
constexpr double mostRemaining = 1e-4;

// The first neutral point may be at the far end of the unstable range, on a branch of the curve that runs away.
CriticalPoint firstExtremum(GrowthMeter& meter) {
  const NeutralPoint first = firstNeutralPoint(meter);
  CriticalPoint critical = extremumFrom(meter, first);
  if (critical.remaining <= mostRemaining) return critical;
  const auto opposite = oppositeEdge(meter, first);
  if (!opposite) return critical;
  const CriticalPoint other = extremumFrom(meter, *opposite);
  return other.remaining <= mostRemaining ? other : critical;
}

}  // namespace

CriticalPoint findCriticalPoint(GrowthMeter& meter) {
  // Empirical: each switch goes to the fastest of a wide range of modes, so a few suffice unless there is no end.
  constexpr int mostSwitches = 20;
  // Empirical: a rival whose rate stands for less than this share of the unit may be the critical mode's own round-off.
  constexpr double noisyShare = 1e-5;
  const OnsetRequest& request = meter.request();
  CriticalPoint critical = firstExtremum(meter);
  for (int switches = 0; switches < mostSwitches; ++switches) {
    const NeutralPoint neutral = critical.neutral;
    const auto rival = RivalSearch(meter, neutral).perform();
    if (!rival && critical.remaining > mostRemaining) break;
    if (!rival) return critical;
    const auto earlier = neutralFrom(meter, *rival, neutral);
    if (earlier && (neutral.value - earlier->value) * neutral.direction() > 0) {
      critical = extremumFrom(meter, *earlier);
      if (std::isinf(critical.remaining)) break;
    } else if (rival->rate.real() < noisyShare * std::abs(neutral.slope) * neutral.unit() &&
               critical.remaining <= mostRemaining) {
      return critical;
    } else {
      request.fail("there is no onset in reach: a mode is neutral at " + request.describe(neutral.point()) +
                   ", but at " + request.describe(rival->point) + " one grows at the rate " +
                   shortNumber(rival->rate.real()) + ", and no value of " + request.constant.name +
                   " was found that stops it. Start from that point to see why");
    }
  }
  request.fail("there is no " + std::string(critical.neutral.slope > 0 ? "least " : "greatest ") +
               request.constant.name + " in reach: the neutral curve goes on beyond " +
               request.describe(critical.neutral.point()) +
               ". Start from there, raise n, or remove the constant that runs away from over");
}

}  // namespace lathe
