#pragma once

#include "lathe/interfaces/time_integrator.hpp"

namespace lathe {

/// Backward Euler in quarters (Rannacher 1984). It damps what a jump excites, which the trapezoidal
/// rule would keep for ever, and it needs only M u at its start, where u may contradict the conditions.
/// For an order above one, it is repeated in 8, 12, ... parts and extrapolated.
void dampedStep(int order, Evolution& system, View load, View guess, Step step, Span next);

}  // namespace lathe
