#pragma once

#include "lathe/problem/problem.hpp"

namespace lathe {

// These functions move terms between a scalar's operators and its rest, so that a direct solver can take the operators.
// The equation stays the same. The direct solver then solves it, or preconditions it.

/// Says whether the terms under dt count.
enum class Regime : std::uint8_t { steady, moving };

/// Returns the scalar with the terms that count in a regime. In an eigenproblem, only a real stiffness is left in its
/// operators.
ScalarProblem inRegime(ScalarProblem scalar, const Problem& problem, Regime regime);

/// Tells whether the scalar is fixed only up to a constant, which no equation feels.
bool floats(const ScalarProblem& scalar, const Problem& problem, Regime regime);

/// Returns the highest derivative of an operator on this scalar along each axis, with its mean coefficient, and its
/// mean term without derivatives. Along a radius, that power of the Laplacian stands for the derivative.
LinearOperator averagedOperator(const LinearOperator& term, const ScalarProblem& scalar, const Problem& problem);
/// Returns about the lowest eigenvalue of the stiffness that is not zero.
double lowestRate(const ScalarProblem& scalar, const Problem& problem);

/// Gives the scalar's operators constant coefficients, so that they are sure to separate.
void average(ScalarProblem& scalar, const Problem& problem);

/// Takes out of the stiffness what could make it singular, and adds a decay of at least `leastReaction`.
/// A floating scalar keeps its free constant.
void makeRegular(ScalarProblem& scalar, const Problem& problem, bool isFloating, double leastReaction);
/// Gives a multiplier that is absent from its equation a multiple of the identity, in the place of its Schur
/// complement.
void standInForConstraint(ScalarProblem& scalar, const Problem& problem, double step);
/// Returns the reaction that stands in for another scalar with whose dt this one makes a pair, in a solve with this
/// multiple of the stiffness. It is 0 if there is no such scalar.
double reactionOfPair(const ScalarProblem& scalar, const Problem& problem, double alpha);

}  // namespace lathe
