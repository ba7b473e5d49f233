#include "lathe/diagnostics/data/growing_waves.hpp"

#include <algorithm>
#include <numbers>

#include "lathe/solve/stepping/step_stability.hpp"

namespace lathe {
namespace {

// The logarithm of the most that a step amplifies any such wave, with the coefficients at their means.
double fastestGrowth(const Mesh& mesh, const ScalarProblem& scalar, int axis, const TimeMethod& method) {
  const DomainAxis& line = mesh.domain().axes[axis];
  Vector coefficients;
  for (int j = 0; j <= orderIn(scalar.stiffness, line.name); ++j) {
    const Expression coefficient = coefficientOf(scalar.stiffness, line.name, j) / scalar.mass.at({});
    coefficients.push_back(mesh.domain().meanOf(coefficient, mesh.problem().span()));
  }
  const double longest = 2 * std::numbers::pi / (line.interval.to - line.interval.from);
  double fastest = 0;
  for (Index waves = (mesh[axis].method.n - 1) / 2; waves > 0; waves = waves * 5 / 6) {
    std::complex<double> rate = 0;
    for (int j = 0; j < std::ssize(coefficients); ++j)
      rate +=
          method.step * coefficients[j] * std::pow(std::complex<double>(0, longest * static_cast<double>(waves)), j);
    const double frequency = std::abs(rate.imag());
    if (frequency < 0.01 || frequency > 20 || rate.real() > 1e-12 || rate.real() < -0.5 * frequency) continue;
    const auto after = [&](int steps) { return amplitudeAfter(steps, *method.integrator.plugin, rate, 0); };
    fastest = std::max(fastest, std::log(after(60) / after(30)) / 30);
  }
  return fastest;
}

}  // namespace

void warnOfGrowingWaves(const Mesh& mesh, const TimeMethod& method, Warnings& warnings) {
  for (const ScalarProblem& scalar : mesh.problem().scalars) {
    if (scalar.mass.size() != 1 || !scalar.mass.contains({}) || method.varies()) continue;
    for (int a = 0; a < mesh.axisCount() && mesh.domain().axes[a].isPeriodic(); ++a) {
      const double decades =
          fastestGrowth(mesh, scalar, a, method) * static_cast<double>(method.steps) / std::numbers::ln10;
      if (decades < 6) continue;
      warnings.add(method.integrator.place,
                   "at this step it amplifies some undamped waves of " + scalar.name + " along " +
                       mesh.domain().axes[a].name + " by 10^" + shortNumber(std::round(decades)) +
                       " during the run. Choose an integrator of lower order, or a Runge-Kutta one");
    }
  }
}

}  // namespace lathe
