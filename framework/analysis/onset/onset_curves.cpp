#include "lathe/analysis/onset/onset_curves.hpp"

#include <algorithm>

namespace lathe {
namespace {

OnsetCurve growthCurve(GrowthMeter& meter, const NeutralPoint& critical) {
  // Empirical: these show the crossing, and a change of mode near it. The step is a share of the unit.
  constexpr int stepsToASide = 10;
  constexpr double step = 0.05;
  OnsetCurve curve{meter.request().constant.name, {{critical.value, 0}}};
  for (const int side : {-1, 1}) {
    Growth last = critical.growth;
    for (int k = 1; k <= stepsToASide; ++k) {
      const auto next = meter.leading({critical.value + side * k * step * critical.unit(), {}}, &last);
      if (!next) break;
      last = *next;
      curve.points.emplace_back(last.point.value, last.rate.real());
    }
  }
  return curve;
}

// Returns the neutral point of whichever mode is first to grow at these values of `over`.
std::optional<NeutralPoint> earliestNear(GrowthMeter& meter, const OnsetPoint& guess, const NeutralPoint& last) {
  const auto leading = meter.leading(guess, &last.growth);
  return leading ? neutralFrom(meter, *leading, last) : std::nullopt;
}

void addWholeSide(GrowthMeter& meter, const NeutralPoint& critical, std::size_t j, int side, OnsetCurve& curve) {
  // Empirical: so many neighbours show the trend.
  constexpr int mostPoints = 4;
  NeutralPoint last = critical;
  for (int count = 0; count < mostPoints; ++count) {
    OnsetPoint guess = last.point();
    guess.over[j] += side;
    const auto next = earliestNear(meter, guess, last);
    if (!next) return;
    last = *next;
    curve.points.emplace_back(guess.over[j], last.value);
  }
}

void addSide(GrowthMeter& meter, const NeutralPoint& critical, std::size_t j, int side, OnsetCurve& curve) {
  // Empirical: these give a smooth picture from few points. The steps and their sum are shares of the place, and the
  // rises are shares of the unit. A curve that turns back ends after the given number of shortened steps.
  constexpr double firstStep = 0.02;
  constexpr double longestStep = 0.1;
  constexpr double stepGrowth = 1.5;
  constexpr double longestWay = 1;
  constexpr double wantedRise = 0.15;
  constexpr double mostRise = 1;
  constexpr int mostFailures = 3;
  const double centre = critical.growth.point.over[j];
  const bool isAtZero = meter.request().over[j].isZero(centre);
  const double size = meter.request().over[j].sizeAt(centre);
  NeutralPoint last = critical;
  double step = firstStep;
  double trend = 0;
  double way = 0;
  for (int failures = 0; failures < mostFailures && way < longestWay;) {
    OnsetPoint guess = last.point();
    guess.value += trend * step;
    // Towards zero the steps are geometric, so that the curve stays on its side.
    guess.over[j] =
        !isAtZero && side * centre < 0 ? centre * std::exp(-way - step) : centre + side * (way + step) * size;
    const auto next = earliestNear(meter, guess, last);
    if (!next) {
      ++failures;
      step /= 2;
      continue;
    }
    curve.points.emplace_back(guess.over[j], next->value);
    if (std::abs(next->value - critical.value) > mostRise * critical.unit()) return;
    trend = (next->value - last.value) / step;
    way += step;
    last = *next;
    const double longest = failures > 0 ? step : std::min(stepGrowth * step, longestStep);
    step = std::min(longest, std::max(wantedRise * critical.unit() / std::abs(trend), step / 2));
    // A curve that steepens without bound would otherwise take ever shorter steps.
    if (step < firstStep * firstStep) return;
  }
}

}  // namespace

std::vector<OnsetCurve> curvesThrough(GrowthMeter& meter, const NeutralPoint& critical) {
  const std::vector<OnsetRequest::Constant>& over = meter.request().over;
  std::vector<OnsetCurve> curves;
  if (over.empty()) curves.push_back(growthCurve(meter, critical));
  for (std::size_t j = 0; j < over.size(); ++j) {
    OnsetCurve curve{over[j].name, {{critical.growth.point.over[j], critical.value}}};
    for (const int side : {-1, 1}) (over[j].isWhole ? addWholeSide : addSide)(meter, critical, j, side, curve);
    curves.push_back(std::move(curve));
  }
  for (OnsetCurve& curve : curves) std::ranges::sort(curve.points);
  return curves;
}

}  // namespace lathe
