#include "lathe/study/comparison_sample.hpp"

#include <numbers>

#include "lathe/analysis/answer.hpp"
#include "lathe/study/portrait.hpp"

namespace lathe {
namespace {

// Returns positions that gather towards the walls, where layers are. On an infinite axis they reach out to a hundred or
// so.
Vector samplePositions(const DomainAxis& axis, int count) {
  const auto [from, to] = axis.interval;
  Vector positions;
  for (int j = 0; j < count; ++j) {
    const double even = (j + offCentre) / count;
    const double fraction = axis.isPeriodic() ? even : (1 - std::cos(std::numbers::pi * j / (count - 1))) / 2;
    const double far = even / (1 - even);
    if (axis.interval.isFinite()) {
      positions.push_back(from + fraction * (to - from));
    } else if (std::isfinite(from) || std::isfinite(to)) {
      positions.push_back(std::isfinite(from) ? from + far : to - far);
    } else {
      positions.push_back(far - 1 / far);
    }
  }
  return positions;
}

}  // namespace

ComparisonSample sampleOf(const Answer& answer, bool withPortrait) {
  // A field is compared at 64, 24^2 or 10^3 points, as docs/studies.md states. Empirical: more make each record larger.
  constexpr std::array pointsPerAxis{64, 24, 10};
  // This is near the least normal double, and only keeps a spectrum of zeros from giving 0 / 0.
  constexpr double leastRadius = 1e-300;
  if (!answer.solution) return {};
  const Solution& solution = *answer.solution;
  const Result& result = answer.result;
  const Mesh& mesh = solution.mesh();
  ComparisonSample sample;
  sample.timeOrder = answer.timeOrder;
  // The critical eigenvalue is zero on every grid, so onsets are compared by their critical values.
  if (result.onset) {
    sample.problem = answer.fingerprint;
    sample.names = {result.onset->constant};
    sample.samples = {{result.onset->value}};
    sample.unresolved = result.onset->error / answer.onset.unit;
    return sample;
  }
  // Growth rates come with a steady state, and that is what is compared.
  const bool isSpectrum = answer.spectrum && result.eigenvalues;
  if (isSpectrum) {
    sample.isSpectrum = true;
    sample.names.emplace_back("eigenvalues");
    Vector& parts = sample.samples.emplace_back();
    for (const auto value : *result.eigenvalues) parts.insert(parts.end(), {value.real(), value.imag()});
    sample.unresolved = maxAbs(result.eigenvalueErrors) / std::max(result.spectralRadius(), leastRadius);
  }
  std::vector<AxisPoints> points;
  for (const Field& field : mesh.problem().fields) {
    if (field.components[0].exact || isSpectrum) continue;
    const int count = pointsPerAxis[std::max(mesh.axisCount(), 1) - 1];
    for (int a = static_cast<int>(points.size()); a < mesh.axisCount(); ++a)
      points.push_back(solution.atPositions(a, samplePositions(mesh.domain().axes[a], count)));
    sample.names.push_back(field.name);
    Vector& samples = sample.samples.emplace_back();
    for (const Field::Component& component : field.components) {
      const Vector values = solution.evaluate(component.value, points);
      samples.insert(samples.end(), values.begin(), values.end());
    }
  }
  if (withPortrait && mesh.axisCount() == 2 && !isSpectrum && mesh.problem().hasFields())
    sample.portrait = portraitOf(solution, answer.fingerprint);
  if (sample.names.empty()) return sample;
  sample.problem = answer.fingerprint;
  for (std::size_t scalar = 0; scalar < mesh.problem().scalars.size() && !isSpectrum; ++scalar) {
    for (int a = 0; a < mesh.axisCount() && !mesh.problem().scalars[scalar].isHidden(); ++a)
      sample.unresolved = std::max(sample.unresolved, solution.unresolvedShare(scalar, a));
  }
  return sample;
}

}  // namespace lathe
