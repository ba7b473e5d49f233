#include "lathe/analysis/onset/over_search.hpp"

#include "lathe/analysis/onset/descent.hpp"

namespace lathe {
namespace {

// Gives each constant a variable that is its logarithm, but passes smoothly through zero.
class OverVariables {
 public:
  explicit OverVariables(const OnsetRequest& request) {
    // Empirical: the variable is linear below this share of the deck's value.
    constexpr double linearShare = 0.1;
    for (std::size_t j = 0; j < request.over.size(); ++j) {
      if (!request.over[j].isWhole) units_.emplace_back(j, linearShare * request.over[j].size());
    }
  }

  Vector of(const Vector& over) const {
    Vector x;
    for (const auto& [j, unit] : units_) x.push_back(std::asinh(over[j] / unit));
    return x;
  }

  // Returns `over` with the values of these variables, unless one is out of reach.
  std::optional<Vector> into(Vector over, const Vector& x) const {
    // This is a thousand times the deck's value, as docs/onset.md says.
    constexpr double reach = 1e4;
    if (maxAbs(x) > std::asinh(reach)) return std::nullopt;
    for (std::size_t i = 0; i < x.size(); ++i) over[units_[i].first] = units_[i].second * std::sinh(x[i]);
    return over;
  }

 private:
  std::vector<std::pair<std::size_t, double>> units_;
};

// A wavenumber and its opposite often give the same value. The deck's sign is then the one to report.
NeutralPoint withSignsOfDeck(GrowthMeter& meter, NeutralPoint neutral) {
  // Empirical: mirrored points agree to this share of the unit, and others do not.
  constexpr double mirrorShare = 1e-7;
  for (std::size_t j = 0; j < meter.request().over.size(); ++j) {
    OnsetPoint mirrored = neutral.point();
    if ((mirrored.over[j] < 0) == (meter.request().over[j].start < 0)) continue;
    mirrored.over[j] = -mirrored.over[j];
    const auto growth = meter.leading(mirrored, &neutral.growth);
    const auto other = growth ? neutralFrom(meter, *growth, neutral) : std::nullopt;
    if (other && std::abs(other->value - neutral.value) <= mirrorShare * neutral.unit() + 2 * neutral.roundOff())
      neutral = *other;
  }
  return neutral;
}

CriticalPoint descentFrom(GrowthMeter& meter, const NeutralPoint& start) {
  const OverVariables variables(meter.request());
  const double unit = start.direction() * start.leastUnit;
  const auto heightOf = [&](const NeutralPoint& neutral) { return std::asinh(neutral.value / unit); };
  NeutralPoint best = start;
  const auto objective = [&](const Vector& x, double expected) -> std::optional<double> {
    const auto over = variables.into(start.growth.point.over, x);
    const auto neutral = over ? neutralNear(meter, {unit * std::sinh(expected), *over}, best) : std::nullopt;
    if (!neutral) return std::nullopt;
    if (heightOf(*neutral) < heightOf(best)) best = *neutral;
    return heightOf(*neutral);
  };
  const double remaining = descend(objective, variables.of(start.growth.point.over), heightOf(start));
  return {withSignsOfDeck(meter, best), remaining};
}

}  // namespace

// A start far from the extremum leaves a unit far above the value, and so a tolerance that is too loose.
CriticalPoint extremumFrom(GrowthMeter& meter, const NeutralPoint& start) {
  // Empirical: a unit is too large if it is the first multiple of the value. Beyond the second, the value stands for
  // zero.
  constexpr double looseMultiple = 3;
  constexpr double zeroMultiple = 1e6;
  // Empirical: over this share of the lowest eigenvalues, a rate still changes by far more than its noise.
  constexpr double leastChange = 1e-3;
  CriticalPoint critical = descentFrom(meter, start);
  NeutralPoint tighter = critical.neutral;
  const double size = std::abs(tighter.value);
  const double unit = std::max(size, leastChange * tighter.growth.scale / std::abs(tighter.slope));
  if (tighter.leastUnit < looseMultiple * unit || tighter.leastUnit > zeroMultiple * size) return critical;
  tighter.leastUnit = unit;
  const auto again = neutralNear(meter, tighter.point(), tighter);
  return again ? descentFrom(meter, *again) : critical;
}

Growth fastestFrom(GrowthMeter& meter, const Growth& start, double enough) {
  const OverVariables variables(meter.request());
  const double unit = -std::max(start.scale, std::abs(start.rate));
  Growth best = start;
  const auto objective = [&](const Vector& x, double /*expected*/) -> std::optional<double> {
    const auto over = variables.into(start.point.over, x);
    const auto growth = over ? meter.followed({start.point.value, *over}, best) : std::nullopt;
    if (!growth) return std::nullopt;
    if (growth->rate.real() > best.rate.real()) best = *growth;
    return growth->rate.real() / unit;
  };
  descend(objective, variables.of(start.point.over), start.rate.real() / unit, enough / unit);
  return best;
}

}  // namespace lathe
