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
  constexpr double warnedSearchError = 1e-8;
  constexpr double leastError = 1e-11;
  const OnsetRequest& request = meter.request();
  const NeutralPoint& neutral = critical.neutral;
  const double unit = neutral.unit();
  const double drift = driftOnFinerGrid(meter, neutral);
  const std::string finding = "the grid does not resolve the critical mode: its onset is at " +
                              request.describe(neutral.point()) + ", and a finer grid " +
                              (std::isfinite(drift) ? "moves that by " + shortNumber(drift) : "has none near") +
                              ". Raise n";
  if (drift > refusedDrift * unit) request.fail(finding + ". If the value only moves on with n, there may be no onset");
  if (drift > warnedDrift * unit) warnings.add(request.place, finding);
  if (!neutral.isFlat && critical.searchError() > warnedSearchError * unit) {
    warnings.add(request.place,
                 "round-off in the growth rate ends the search at " + request.describe(neutral.point()) +
                     ", as it does where the least value is a limit of long waves. See the estimate of the error");
  }
  if (!neutral.growth.isExhaustive) {
    warnings.add(request.place,
                 "at this n not all eigenvalues were computed, so a fast oscillation may set in earlier. Check with a "
                 "smaller n");
  }
  return errorPerDrift * drift + critical.searchError() + leastError * unit;
}

}  // namespace lathe
