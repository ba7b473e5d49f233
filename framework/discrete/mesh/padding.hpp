#pragma once

#include "lathe/problem/read/scope.hpp"

namespace lathe {

/// Holds what `discretization.dealias` says. With neither member set, only evolutions are dealiased.
struct Dealiasing {
  std::optional<bool> isOn = std::nullopt;
  std::optional<double> factor = std::nullopt;
};

Dealiasing readDealiasing(const DeckNode& node, Scope& scope);

/// Returns the factor on the number of points at which the problem's nonlinear terms are evaluated.
double paddingFor(const Problem& problem, const Dealiasing& dealiasing);

}  // namespace lathe
