#pragma once

#include "lathe/interfaces/time_integrator.hpp"
#include "lathe/problem/read/scope.hpp"

namespace lathe {

/// Describes how a deck wants its time steps taken.
struct TimeMethod {
  Interval span;
  Chosen<TimeIntegrator> integrator;
  double step;     ///< the step size, or the first one if steps vary
  Index steps;     ///< the number of steps, of which the last may be shorter; 0 if they vary
  double longest;  ///< the upper limit of steps that vary
  std::optional<double> tolerance;
  std::optional<double> cfl;
  std::string place;  ///< the place in the deck of the key that decides the steps

  bool varies() const { return tolerance || cfl; }
};

/// A step below this share of |t| spans only some fifty units of round-off, and is lost in them.
inline constexpr double shortestShareOfTime = 1e-14;

/// Empirical: a remainder below this share of a step is round-off, and gets no step of its own.
inline constexpr double sliverShare = 1e-9;

/// Reads the `time` section.
TimeMethod readTimeMethod(const DeckNode& section, Scope& scope);

}  // namespace lathe
