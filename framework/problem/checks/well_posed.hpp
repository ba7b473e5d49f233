#pragma once

#include "lathe/problem/problem.hpp"

namespace lathe {

/// Refuses too few or too many conditions, and time running the wrong way.
void requireWellPosed(const Problem& problem, ScalarProblem& scalar);

/// Returns whether all solutions of a steady equation of second order are bounded at this infinite end.
bool needsValueAtInfinity(const Problem& problem, ScalarProblem& scalar, int axis, int side);

/// Refuses a system in time whose short waves grow the faster, the shorter they are.
void requireBoundedGrowth(const Problem& problem);

/// Refuses unknown numbers that cannot each be given an equation on which they act, directly or through fields.
void requireDeterminedNumbers(const Problem& problem);

/// Refuses an evolution without a dt, and an eigenproblem without its eigenvalue.
void requireRate(const Problem& problem);

}  // namespace lathe
