#include "lathe/analysis/resolution/change.hpp"

#include "lathe/discrete/arrays/thinning.hpp"
#include "lathe/discrete/spaces/drives.hpp"

namespace lathe {
namespace {

// Returns the points at which two solutions are compared: the finer grid's, or as many as can be interpolated cheaply.
std::vector<AxisPoints> sharedPoints(const Solution& coarse, const Solution& fine, int axis) {
  // Empirical: more weights or points along an axis make the comparison slow, and fewer points miss local changes.
  constexpr int mostWeights = 1'000'000;
  constexpr int fewestSamples = 32;
  constexpr int mostSamples = 20'000;
  const Index stencil = std::ssize(coarse.mesh()[axis].grid->interpolation(offCentre, 0, Parity::even).weights);
  const Index most = std::clamp<Index>(mostWeights / stencil, fewestSamples, mostSamples);
  std::vector<AxisPoints> points(fine.mesh().axisCount());
  for (int a = 0; a < fine.mesh().axisCount(); ++a) {
    const Vector& nodes = fine.mesh()[a].grid->points().nodes;
    if (a == axis || nodes != coarse.mesh()[a].grid->points().nodes)
      points[a] = fine.atReference(a, thinned(nodes, most));
  }
  return points;
}

double changeOfFields(const Solution& coarse, const Solution& fine, View earlierSizes, int axis) {
  // Empirical: below this share of the largest field, a field is taken for the round-off of the others.
  constexpr double roundOffShare = 1e-11;
  // A field may just pass through zero at the end, so it keeps this share of its earlier size (docs/resolution.md).
  constexpr double earlierShare = 0.1;
  const Problem& problem = fine.mesh().problem();
  const std::vector<AxisPoints> points = sharedPoints(coarse, fine, axis);
  Vector sizes(problem.fields.size());
  Vector gaps(problem.fields.size());
  for (std::size_t f = 0; f < sizes.size(); ++f) {
    for (const Field::Component& component : problem.fields[f].components) {
      Vector values = fine.evaluate(component.value, points);
      const Vector before = coarse.evaluate(component.value, points);
      sizes[f] = std::max({sizes[f], team::maxAbs(values), team::maxAbs(before)});
      addScaled(-1, before, values);
      gaps[f] = team::allFinite(values) ? std::max(gaps[f], team::maxAbs(values)) : INFINITY;
    }
  }
  // Empirical: a number that should vanish is measured against this share of what the fields could make of it.
  constexpr double driveShare = 1e-2;
  Vector magnitudes = sizes;
  magnitudes.resize(std::ranges::max_element(problem.scalars, {}, &ScalarProblem::field)->field + 1);
  Vector drives(sizes.size());
  if (problem.hasNumbers()) {
    Drives estimate(fine.mesh());
    copyInto(estimate.of(magnitudes, magnitudes, problem.span().to - problem.start()).first(sizes.size()), drives);
  }
  double largest = 0;
  for (std::size_t f = 0; f < sizes.size(); ++f) largest = std::max(largest, problem.fields[f].isNumber ? 0 : sizes[f]);
  double change = 0;
  for (std::size_t f = 0; f < sizes.size(); ++f) {
    const Field& field = problem.fields[f];
    // A field that should vanish holds the round-off of the others.
    if (sizes[f] <= (field.isNumber ? 0 : roundOffShare * largest)) continue;
    change =
        std::max(change, gaps[f] / std::max({sizes[f], earlierShare * earlierSizes[f], negligibleSizeOf(field, problem),
                                             field.isNumber ? driveShare * drives[f] : 0}));
  }
  return change;
}

// Each eigenvalue is compared with the nearest of the other answer, because round-off may reorder them.
double changeOfEigenvalues(const Answer& coarse, const Answer& fine) {
  if (!coarse.result.eigenvalues || !fine.result.eigenvalues) return 0;
  const auto& before = *coarse.result.eigenvalues;
  const auto& after = *fine.result.eigenvalues;
  if (before.size() != after.size()) return 1;
  const double scale = fine.spectrum && fine.spectrum->scale > 0 ? fine.spectrum->scale : fine.result.spectralRadius();
  double change = 0;
  for (const auto value : after) {
    double distance = INFINITY;
    for (const auto other : before) {
      // A list may end in the middle of a pair that ranks alike.
      distance = std::min({distance, std::abs(other - value), std::abs(std::conj(other) - value)});
    }
    if (distance > 0) change = std::max(change, distance / std::max(std::abs(value), scale));
  }
  return change;
}

double changeOfEvents(const Result& coarse, const Result& fine) {
  if (!fine.branch) return 0;
  if (coarse.events.size() != fine.events.size()) return 1;
  double scale = 0;
  for (const Result::Branch::Point& point : fine.branch->points) scale = std::max(scale, std::abs(point.value));
  double change = 0;
  for (std::size_t k = 0; k < fine.events.size() && scale > 0; ++k)
    change = std::max(change, std::abs(fine.events[k].value - coarse.events[k].value) / scale);
  return change;
}

}  // namespace

double changeBetween(const Answer& coarse, const Answer& fine, int axis) {
  // The rest of an onset's answer moves with the place of the minimum, which has only half the digits of its value.
  if (coarse.result.onset && fine.result.onset) {
    const double gap = std::abs(fine.result.onset->value - coarse.result.onset->value);
    // A gap within the error of the search tells nothing of the grids.
    return gap <= coarse.onset.searchError + fine.onset.searchError ? 0 : gap / fine.onset.unit;
  }
  // Branches that stop short end at different points, and only their events can be compared.
  const auto end = [](const Answer& answer) {
    return answer.result.branch ? answer.result.branch->points.back().value : 0;
  };
  if (end(coarse) != end(fine) && !fine.result.events.empty()) return changeOfEvents(coarse.result, fine.result);
  const bool comparesFields = coarse.solution && fine.solution && !fine.spectrum;
  const double fields =
      comparesFields ? changeOfFields(*coarse.solution, *fine.solution, fine.watch.earlierSizes(), axis) : 0;
  return std::max({fields, changeOfEigenvalues(coarse, fine), changeOfEvents(coarse.result, fine.result)});
}

}  // namespace lathe
