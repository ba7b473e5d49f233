// The passes that rewrite equations, on their way from a statement to the solvers. formulate.cpp has their order.
#pragma once

#include "lathe/problem/components.hpp"
#include "lathe/problem/read/scope.hpp"

namespace lathe {

/// Hands the equations to a model. Its own fields join those of the problem, until the scalars are made.
void restate(const Chosen<Model>& model, Scope& scope, Problem& problem, Components& components);

/// The same for the steady problem that corrects the initial values. Returns whether there is one.
bool correctStart(const Chosen<Model>& model, Scope& scope, Problem& problem, Components& components);

/// Turns axisymmetric equations, with their derivatives by phi kept, into the eigenproblem of a small
/// wave on their solution. That solution is in further scalars, which have no equation of their own.
void disturb(int mode, Problem& problem, Components& components);

/// Replaces the components of each vector by the combinations that its coordinate system finds regular,
/// and writes the way back into its field.
void regularizeVectors(Problem& problem, Components& components);

/// Gives each component the equation that holds its highest derivatives, wherever the deck put it.
void pairEquations(Components& components);

/// Splits an equation and its conditions. `all` supply typical values for what is nonlinear.
ScalarProblem arranged(const ComponentEquations& equations, const Problem& problem, const Components& all);
Condition conditionOf(const Residual& residual, const std::string& name, int axis, int side, const Problem& problem,
                      const Components& all);

/// The derivatives of f by some `unknowns` of one scalar, at a constant state like the initial one.
/// It is the first of a few states at which none of those by the `needed` ones vanishes; empty if there is none.
LinearOperator typicalSlopes(const Expression& f, const std::vector<Expression>& unknowns,
                             const std::vector<Expression>& needed, const Problem& problem, const Components& all);

/// Moves conditions from scalars that have too many along an axis to those that lack some.
void shareConditions(Problem& problem);

/// Takes values at infinity out of the conditions, where nothing else fixes the constant in the solution. They are
/// applied after the solve.
void deferValuesAtInfinity(const Problem& problem, ScalarProblem& scalar);

}  // namespace lathe
