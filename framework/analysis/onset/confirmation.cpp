#include "lathe/analysis/onset/confirmation.hpp"

namespace lathe {
namespace {

// Returns how far a finer grid moves the neutral value. It starts from that grid's leading mode, which this one may
// miss.
double driftOnFinerGrid(const GrowthMeter& meter, const NeutralPoint& neutral) {
  GrowthMeter finer = meter.finer();
  auto growth = finer.leading(neutral.point(), &neutral.growth);
  if (!growth) meter.request().fail("a finer grid cannot confirm the onset, since " + finer.lastFailure());
  // A search that is not exhaustive may miss the critical mode itself.
  if (const auto own = growth->isExhaustive ? std::nullopt : finer.followed(neutral.point(), neutral.growth);
      own && own->rate.real() > growth->rate.real())
    growth = own;
  // Empirical: the slope is good for a drift below this share of the unit, which saves the search for a root.
  constexpr double linearShare = 1e-3;
  const double linear = std::abs(growth->rate.real() / neutral.slope);
  if (!neutral.isFlat && linear < linearShare * neutral.unit()) return linear;
  const auto moved = neutralFrom(finer, *growth, neutral);
  return moved ? std::abs(moved->value - neutral.value) : INFINITY;
}

}  // namespace

double confirmedError(const GrowthMeter& meter, const CriticalPoint& critical, Warnings& warnings) {
  // At first order the finer grid has two thirds of this grid's error, which is then 3 drifts. The rest is a margin.
  constexpr double errorPerDrift = 3.2;
  // These shares of the unit are those of docs/onset.md. The last is the accuracy of a root.
  constexpr double refusedDrift = 0.05;
  constexpr double warnedDrift = 1e-3;
  constexpr double warnedRemaining = 1e-7;
  constexpr double leastError = 1e-11;
  const OnsetRequest& request = meter.request();
  const NeutralPoint& neutral = critical.neutral;
  const double unit = neutral.unit();
  const double drift = driftOnFinerGrid(meter, neutral);
  const std::string finding = "the grid does not resolve the critical mode: its onset is at " +
                              request.describe(neutral.point()) + ", and a finer grid " +
                              (std::isfinite(drift) ? "moves that by " + shortNumber(drift) : "has none near") +
                              ". Raise n";
  if (drift > refusedDrift * unit) request.fail(finding);
  if (drift > warnedDrift * unit) warnings.add(request.place, finding);
  if (critical.remaining > warnedRemaining) {
    warnings.add(request.place, "the neutral curve goes on a little beyond " + request.describe(neutral.point()) +
                                    ", where it cannot be followed. The value is then a limit, as for long waves");
  }
  if (!neutral.growth.isExhaustive) {
    warnings.add(request.place,
                 "at this n not all eigenvalues were computed, so a fast oscillation may set in earlier. Check with a "
                 "smaller n");
  }
  // On a flat side the root lies where the rate leaves its noise.
  const double offset = neutral.isFlat ? neutral.growth.noise / std::abs(neutral.slope) : 0;
  return errorPerDrift * drift + offset + (std::max(critical.remaining, 0.0) + leastError) * unit;
}

}  // namespace lathe
