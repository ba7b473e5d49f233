#include "lathe/solve/iterative/scales.hpp"

namespace lathe {
namespace {

constexpr double nothing = 1e-150;

}  // namespace

Scales::Scales(const CoupledSystem& system)
    : system_(&system), points_(system.mesh().shape().size()), wholeSize_(system.wholeSize()) {
  const std::vector<ScalarProblem>& scalars = system.mesh().problem().scalars;
  for (const ScalarProblem& scalar : scalars) fields_.push_back(scalar.field);
  for (const ScalarProblem& scalar : scalars) {
    if (scalar.role != Role::plain && scalar.role != Role::rate) followers_.insert(scalar.field);
    if (scalar.isNumber) numbers_.insert(scalar.field);
  }
  sizes_.assign(std::ranges::max(fields_) + 1, nothing);
}

void Scales::include(View values, Vector& sizes) const {
  for (std::size_t i = 0; i < fields_.size(); ++i)
    sizes[fields_[i]] = std::max(sizes[fields_[i]], team::maxAbs(ofScalar(i, values)));
}

// A field that should vanish holds the round-off of those that drive it.
void Scales::allowForRoundOff(View magnitudes, View state) {
  const Interval span = system_->mesh().problem().span();
  const View drives = system_->drives().of(magnitudes, state, span.to - span.from);
  for (std::size_t f = 0; f < sizes_.size(); ++f)
    sizes_[f] = std::max({sizes_[f], 1e-4 * magnitudes[f],
                          (followers_.contains(f) || numbers_.contains(f) ? 1e-2 : 1e-6) * drives[f], nothing});
}

void Scales::set(std::initializer_list<View> states) {
  Vector magnitudes(sizes_.size());
  Vector first;
  for (const View state : states) {
    for (std::size_t i = 0; i < fields_.size(); ++i)
      magnitudes[fields_[i]] = std::max(magnitudes[fields_[i]], system_->layout().sizeOf(i, state));
    if (first.empty()) first = magnitudes;
  }
  sizes_ = magnitudes;
  allowForRoundOff(magnitudes, first);
}

void Scales::setToVariation(View values, View guess) {
  Vector magnitudes(sizes_.size());
  include(values, magnitudes);
  include(guess, magnitudes);
  zeroed(sizes_);
  for (std::size_t i = 0; i < fields_.size(); ++i) {
    const View own = ofScalar(i, values);
    sizes_[fields_[i]] =
        std::max(sizes_[fields_[i]], numbers_.contains(fields_[i]) ? std::abs(own[0]) : team::spread(own));
  }
  allowForRoundOff(magnitudes, magnitudes);
  for (const std::size_t field : followers_) sizes_[field] = INFINITY;
}

void Scales::raise(View values, double least) {
  include(values, sizes_);
  for (const std::size_t field : followers_) sizes_[field] = 0;
  const double floor = least * maxAbs(sizes_);
  for (double& size : sizes_) size = std::max(size, floor);
  for (const std::size_t field : followers_) sizes_[field] = INFINITY;
}

double Scales::dot(View x, View y) const {
  double sum = 0;
  for (std::size_t i = 0; i < fields_.size(); ++i)
    sum += lathe::dot(ofScalar(i, x), ofScalar(i, y)) / (*this)[i] / (*this)[i];
  return team::sum(sum) / static_cast<double>(wholeSize_);
}

double Scales::norm(View state) const {
  double sum = 0;
  for (std::size_t i = 0; i < fields_.size(); ++i) sum += std::pow(system_->layout().sizeOf(i, state) / (*this)[i], 2);
  return std::sqrt(sum / static_cast<double>(fields_.size()));
}

}  // namespace lathe
