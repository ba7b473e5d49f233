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

/// Reads the `time` section.
TimeMethod readTimeMethod(const DeckNode& section, Scope& scope);

}  // namespace lathe
