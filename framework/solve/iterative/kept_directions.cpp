#include "lathe/solve/iterative/kept_directions.hpp"

#include <algorithm>
#include <cmath>

#include "lathe/numerics/passes.hpp"
#include "lathe/runtime/ranks/team.hpp"

namespace lathe {

void KeptDirections::prune() {
  // Empirical: beyond these, orthogonalizing costs more than the sweeps that it saves.
  constexpr double mostEntries = 2e7;
  constexpr double fewest = 20;
  constexpr double most = 400;
  if (directions_.empty()) return;
  const double limit = std::clamp(mostEntries / team::sum(static_cast<double>(directions_[0].x.size())), fewest, most);
  if (static_cast<double>(count()) >= limit) directions_.resize(static_cast<std::size_t>(limit / 2));
}

void KeptDirections::deflateAndKeep(View x, Span image, std::size_t known) {
  // Empirical: a smaller remainder is mostly round-off, and would spoil the pairs.
  constexpr double leastNewShare = 1e-8;
  Direction next{Vector(x.begin(), x.end()), Vector(image.begin(), image.end())};
  const double before = std::sqrt(team::dot(image, image));
  for (std::size_t k = 0; k < count(); ++k) {
    const double overlap = team::dot(directions_[k].image, next.image);
    addScaled(-overlap, directions_[k].image, next.image);
    addScaled(-overlap, directions_[k].x, next.x);
    if (k + 1 == known) copyInto(next.image, image);
  }
  const double norm = std::sqrt(team::dot(next.image, next.image));
  if (!(norm > leastNewShare * before)) return;
  for (Vector* part : {&next.x, &next.image}) {
    for (double& entry : *part) entry /= norm;
  }
  directions_.push_back(std::move(next));
}

void KeptDirections::improve(Span x, Span residual) const {
  for (const Direction& direction : directions_) {
    const double length = team::dot(direction.image, residual);
    addScaled(length, direction.x, x);
    addScaled(-length, direction.image, residual);
  }
}

}  // namespace lathe
