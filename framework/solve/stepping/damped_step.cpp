#include "lathe/solve/stepping/damped_step.hpp"

#include <algorithm>

#include "lathe/numerics/limits.hpp"

namespace lathe {

void dampedStep(int order, Evolution& system, View load, View guess, Step step, Span next) {
  // Rannacher's method takes the step in quarters. Multiples of this count give the results that are extrapolated.
  constexpr int fewestParts = 4;
  std::ranges::fill(next, 0.0);
  for (int k = 1; k <= order; ++k) {
    const int parts = fewestParts * k;
    Vector state(guess.begin(), guess.end());
    Vector mass(load.begin(), load.end());
    for (int part = 1; part <= parts; ++part) {
      const double t = step.at(static_cast<double>(part) / parts);
      system.solveImplicit(step.size / parts, t, mass, state);
      if (part < parts) system.apply(1, 0, t, state, mass);
    }
    addScaled(richardsonWeight(k, order), state, next);
  }
}

}  // namespace lathe
