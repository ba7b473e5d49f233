#pragma once

#include "lathe/interfaces/time_integrator.hpp"

namespace lathe {

/// Takes a step by backward Euler in quarters (Rannacher 1984). That damps what a jump excites, which the trapezoidal
/// rule would keep for ever. It needs only `load`, which is M u at the start, where u may contradict the conditions.
/// For an order above one, the step is repeated in 8, 12, ... parts and extrapolated.
void dampedStep(int order, Evolution& system, View load, View guess, Step step, Span next);

}  // namespace lathe
