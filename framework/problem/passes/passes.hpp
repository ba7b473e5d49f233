// Declares the passes that rewrite equations between a statement and the solvers. formulate.cpp has their order.
#pragma once

#include "lathe/problem/components.hpp"
#include "lathe/problem/read/scope.hpp"

namespace lathe {

/// Lets a model restate the equations. The model's own fields join those of the problem, until the scalars are made.
void restate(const Chosen<Model>& model, Scope& scope, Problem& problem, Components& components);

/// Lets a model state the steady problem that corrects the initial values. Returns whether there is such a problem.
bool correctStart(const Chosen<Model>& model, Scope& scope, Problem& problem, Components& components);

/// Turns axisymmetric equations, with their derivatives by phi kept, into the eigenproblem of a small
/// wave on their solution. That solution is in further scalars, which have no equation of their own.
void disturb(int mode, Problem& problem, Components& components);

/// Replaces the components of each vector by the combinations that its coordinate system finds regular,
/// and writes the way back into its field.
void regularizeVectors(Problem& problem, Components& components);

/// Gives each component the equation that holds its highest derivatives, wherever the deck put it.
void pairEquations(Components& components);

/// Sorts the terms of an equation and its conditions into a ScalarProblem. The initial values of `all` components
/// supply a typical state for the nonlinear terms.
ScalarProblem arranged(const ComponentEquations& equations, const Problem& problem, const Components& all);
/// Splits a residual at one end of an axis into weights on the scalar `name`, data, and a coupling.
Condition conditionOf(const Residual& residual, const std::string& name, int axis, int side, const Problem& problem,
                      const Components& all);

/// Returns the derivatives of f by some `unknowns` of one scalar, at a constant state like the initial one. Of a few
/// such states it takes the first at which no derivative by a `needed` unknown vanishes. The result is empty if there
/// is no such state.
LinearOperator typicalLinearization(const Expression& f, const std::vector<Expression>& unknowns,
                                    const std::vector<Expression>& needed, const Problem& problem,
                                    const Components& all);

/// Moves conditions from scalars that have too many along an axis to those that lack some.
void shareConditions(Problem& problem);

/// Takes values at infinity out of the conditions, where nothing else fixes the constant in the solution. They are
/// applied after the solve.
void deferValuesAtInfinity(const Problem& problem, ScalarProblem& scalar);

}  // namespace lathe
