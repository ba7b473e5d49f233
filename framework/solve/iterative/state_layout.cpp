#include "lathe/solve/iterative/state_layout.hpp"

#include <cmath>

namespace lathe {

void StateLayout::append(const BlockOperator& subsystem, const std::vector<std::size_t>& members) {
  subsystems_.push_back({{stateSize_, subsystem.stateSize()}, {loadSize_, subsystem.loadSize()}});
  for (std::size_t k = 0; k < members.size(); ++k) {
    scalars_.resize(std::max(scalars_.size(), members[k] + 1));
    scalars_[members[k]] = {
        {stateSize_, subsystem[k].stateSize()}, {loadSize_, subsystem[k].loadSize()}, &subsystem[k]};
    order_.push_back(members[k]);
    stateSize_ += subsystem[k].stateSize();
    loadSize_ += subsystem[k].loadSize();
  }
}

void StateLayout::appendNumbers(const std::vector<std::size_t>& members) {
  subsystems_.push_back({{stateSize_, std::ssize(members)}, {loadSize_, std::ssize(members)}});
  for (const std::size_t i : members) {
    scalars_.resize(std::max(scalars_.size(), i + 1));
    // The weight makes the copies of all ranks count once in a sum of squares.
    scalars_[i] = {{stateSize_++, 1}, {loadSize_++, 1}, nullptr, {1 / std::sqrt(team::size())}};
    order_.push_back(i);
  }
}

void StateLayout::appendWallLoad(std::size_t scalar, Index size) {
  scalars_[scalar].wallLoad = {loadSize_, size};
  loadSize_ += size;
}

View StateLayout::weightsOf(std::size_t scalar) const {
  const Place& place = scalars_[scalar];
  if (place.weights.empty()) place.weights = place.system->entrySizes();
  return place.weights;
}

double StateLayout::sizeOf(std::size_t scalar, View state) const {
  const View weights = weightsOf(scalar);
  const double* own = stateOf(scalar, state).data();
  const Index count = std::ssize(weights);
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (Index j = 0; j < count; ++j) sum += weights[j] * own[j] * (weights[j] * own[j]);
  return std::sqrt(team::sum(sum));
}

}  // namespace lathe
