#include "lathe/diagnostics/data/growing_waves.hpp"

#include <algorithm>
#include <numbers>

#include "lathe/solve/stepping/step_stability.hpp"

namespace lathe {
namespace {

// Returns the logarithm of the most that a step amplifies any nearly undamped wave along a periodic axis, with the
// coefficients at their means.
double fastestGrowth(const Mesh& mesh, const ScalarProblem& scalar, int axis, const TimeMethod& method) {
  // Empirical: each wavenumber that is tried is 5/6 of the last. Wider gaps could miss a band of growing waves.
  constexpr int thinningNumerator = 5;
  constexpr int thinningDenominator = 6;
  // Empirical: waves that turn by fewer or more radians in a step than these grow too little to be worth a trial.
  constexpr double leastFrequency = 0.01;
  constexpr int mostFrequency = 20;
  // A wave that the equation amplifies beyond round-off is no fault of the integrator. Empirical: one whose damping
  // exceeds this share of its frequency does not count as undamped.
  constexpr double roundOffGrowth = 1e-12;
  constexpr double mostDamping = 0.5;
  // Empirical: growth is measured over the second half of the trial, when the start of the integrator has died away.
  constexpr int trialSteps = 60;
  constexpr int halfOfTrial = 30;
  const DomainAxis& line = mesh.domain().axes[axis];
  Vector coefficients;
  for (int j = 0; j <= orderIn(scalar.stiffness, line.name); ++j) {
    const Expression coefficient = coefficientOf(scalar.stiffness, line.name, j) / scalar.mass.at({});
    coefficients.push_back(mesh.domain().meanOf(coefficient, mesh.problem().span()));
  }
  const double lowestWavenumber = 2 * std::numbers::pi / (line.interval.to - line.interval.from);
  double fastest = 0;
  for (Index waves = (mesh[axis].method.size() - 1) / 2; waves > 0;
       waves = waves * thinningNumerator / thinningDenominator) {
    std::complex<double> rate = 0;
    for (int j = 0; j < std::ssize(coefficients); ++j)
      rate += method.step * coefficients[j] *
              std::pow(std::complex<double>(0, lowestWavenumber * static_cast<double>(waves)), j);
    const double frequency = std::abs(rate.imag());
    if (frequency < leastFrequency || frequency > mostFrequency || rate.real() > roundOffGrowth ||
        rate.real() < -mostDamping * frequency)
      continue;
    const auto after = [&](int steps) { return amplitudeAfter(steps, *method.integrator.plugin, rate, 0); };
    fastest = std::max(fastest, std::log(after(trialSteps) / after(halfOfTrial)) / halfOfTrial);
  }
  return fastest;
}

}  // namespace

void warnOfGrowingWaves(const Mesh& mesh, const TimeMethod& method, Warnings& warnings) {
  // Empirical: growth by fewer powers of ten leaves a wave that starts from round-off far below the solution.
  constexpr int harmfulDecades = 6;
  for (const ScalarProblem& scalar : mesh.problem().scalars) {
    if (scalar.mass.size() != 1 || !scalar.mass.contains({}) || method.varies()) continue;
    for (int a = 0; a < mesh.axisCount() && mesh.domain().axes[a].isRing(); ++a) {
      const double decades =
          fastestGrowth(mesh, scalar, a, method) * static_cast<double>(method.steps) / std::numbers::ln10;
      if (decades < harmfulDecades) continue;
      warnings.add(method.integrator.place,
                   "at this step it amplifies some undamped waves of " + scalar.name + " along " +
                       mesh.domain().axes[a].name + " by 10^" + shortNumber(std::round(decades)) +
                       " during the run. Choose an integrator of lower order, or a Runge-Kutta one");
    }
  }
}

}  // namespace lathe
