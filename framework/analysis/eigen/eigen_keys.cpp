#include "lathe/analysis/eigen/eigen_keys.hpp"

#include <cmath>

namespace lathe {

Shift::Shift(const std::optional<DeckNode>& node) {
  if (!node) return;
  for (const DeckNode& part : node->items().size() == 2 ? node->items() : std::vector{*node}) parts_.emplace_back(part);
}

std::complex<double> Shift::valueIn(Scope& scope) const {
  if (parts_.empty()) return 0;
  if (parts_.size() == 2) return {scope.finiteNumber(parts_[0]), scope.finiteNumber(parts_[1])};
  const Formula& whole = parts_[0];
  const auto [real, imaginary] =
      located(whole.place(), [&] { return complexParts(scope.complexValue(whole).scalar()); });
  const std::complex<double> value(real.number().value_or(NAN), imaginary.number().value_or(NAN));
  if (!std::isfinite(std::abs(value))) whole.fail("a finite number belongs here, such as 2 or 0.2 + 0.1*i");
  return value;
}

Index readEigenvalueCount(const Formula& formula, Scope& scope, const std::string& alternative) {
  // The limit is arbitrary, and the refusal below states it.
  constexpr int mostEigenvalues = 1'000'000;
  return scope.wholeNumber(formula, 1, mostEigenvalues, "give a whole number from 1 to a million" + alternative);
}

}  // namespace lathe
