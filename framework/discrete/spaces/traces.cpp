#include "lathe/discrete/spaces/traces.hpp"

#include <cmath>
#include <ranges>

namespace lathe {

bool isModal(const BasisSpace& space) {
  // Empirical: a low polynomial has only round-off in its finest detail, and the function of one node far more than
  // this.
  constexpr double smoothShare = 1e-9;
  Vector first(space.space().size() + space.data());
  first[0] = 1;
  const Vector values = space.valuesOf(first);
  return space.piece().grid->finestAmplitude(values, space.parity()) <= smoothShare * maxAbs(values);
}

Vector traceOf(const BasisSpace& space, int side, Index derivative) {
  constexpr double roundOff = 1e-13;  // Empirical: a reading is right to this share of its largest weight.
  Vector weights(derivative + 1);
  weights.back() = 1;
  Vector reading = space.readingOf(side, weights);
  const double least = roundOff * maxAbs(reading);
  for (double& weight : reading | std::views::take(derivative)) weight = std::abs(weight) < least ? 0 : weight;
  return reading;
}

}  // namespace lathe
