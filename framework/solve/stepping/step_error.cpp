#include "lathe/solve/stepping/step_error.hpp"

namespace lathe {
namespace {

// Empirical: a scalar below this share of its peak is measured against that level, or its decay would keep the steps
// short for digits that no longer matter.
constexpr double decayedShare = 1e-3;
// Empirical: an error below this share of what drives a scalar is round-off, which is all that a field at rest holds.
constexpr double roundOff = 1e-13;

// A multiplier follows from the rates of the others, so a shorter step would not lower its estimate.
bool limitsStep(const ScalarProblem& scalar) { return scalar.role == Role::plain && !scalar.isAbsent; }

}  // namespace

StepError::StepError(EvolutionSystem& system, const Mesh& mesh, double tolerance)
    : system_(system),
      scalars_(mesh.problem().scalars),
      tolerance_(tolerance),
      values_(mesh.problem().scalars.size(), Vector(mesh.shape().size())),
      sizes_(values_.size()),
      peaks_(values_.size()) {}

double StepError::between(View state, Span other, double step) {
  system_.valuesOf(state, values_);
  std::ranges::transform(values_, sizes_.begin(), team::maxAbs);
  const View drives = system_.drivesOf(sizes_, step);
  // A weak component is judged beside the strongest, and what a model derives is left to follow.
  for (std::size_t i = 0; i < sizes_.size(); ++i) {
    if (!limitsStep(scalars_[i])) sizes_[i] = 0;
    for (std::size_t j = 0; j < i; ++j) {
      if (scalars_[j].field == scalars_[i].field) sizes_[i] = sizes_[j] = std::max(sizes_[i], sizes_[j]);
    }
  }
  addScaled(-1, state, other);
  if (!team::allFinite(other) || !allFinite(sizes_)) return INFINITY;
  system_.valuesOf(other, values_);

  double largest = 0;
  for (std::size_t i = 0; i < values_.size(); ++i) {
    const double error = limitsStep(scalars_[i]) ? team::maxAbs(values_[i]) : 0;
    // What rises from zero has the same relative error however short the step, so the first try sets its scale.
    if (peaks_[i] == 0) peaks_[i] = decayedShare * std::max(sizes_[i], error);
    const double share =
        error == 0 ? 0
                   : error / std::max(tolerance_ * std::max(sizes_[i], decayedShare * peaks_[i]), roundOff * drives[i]);
    if (share <= largest) continue;
    largest = std::isnan(share) ? INFINITY : share;
    worst_ = i;
  }
  return largest;
}

void StepError::accept() {
  for (std::size_t i = 0; i < peaks_.size(); ++i) peaks_[i] = std::max(peaks_[i], sizes_[i]);
}

}  // namespace lathe
