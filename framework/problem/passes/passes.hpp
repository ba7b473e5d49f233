// Declares the passes that rewrite equations between a statement and the solvers. formulate.cpp has their order.
#pragma once

#include "lathe/problem/components.hpp"
#include "lathe/problem/read/scope.hpp"

namespace lathe {

/// Lets a model restate the equations. The model's own fields join those of the problem, until the scalars are made.
void restate(const Chosen<Model>& model, Scope& scope, Problem& problem, Components& components);

/// Lets a model state the steady problem that corrects the initial values. Returns whether there is such a problem.
bool correctStart(const Chosen<Model>& model, Scope& scope, Problem& problem, Components& components);

/// Gives the problem the scope's reductions, once no formula is left to be read.
void adoptReductions(const Scope& scope, Problem& problem, Components& components);

/// Adds hidden numbers, so that what a few numbers carry is solved for directly. One stands for each reduction to a
/// number that the equation of a field holds linearly, or that is nonlinear under dt. On a line, one stands for the
/// boundary value of each condition that holds only such reductions.
void addBorders(Problem& problem, Components& components);

/// Marks the numbers that only enforce a constraint.
void markMultipliers(const Problem& problem, Components& components);

/// Adds a hidden number for the constant in each scalar whose own equation leaves it free, if a number's equation
/// feels that constant.
void addLevels(Problem& problem);

/// Turns axisymmetric equations, with their derivatives by phi kept, into the eigenproblem of a small
/// wave on their solution. That solution is in further scalars, which have no equation of their own.
void disturb(int mode, Problem& problem, Components& components);

/// Replaces the components of each vector by the combinations that its coordinate system finds regular,
/// and writes the way back into its field.
void regularizeVectors(Problem& problem, Components& components);

/// Adds a hidden field for the rate of each field that has a second derivative in time, so that only first ones remain.
void addRates(Problem& problem, Components& components);

/// Finds the fluxes: components that their own equation gives by first derivatives of others, and that another equation
/// of first order differentiates. Their values replace them in such equations and in all conditions, and their
/// conditions go to the components in those values.
void substituteFluxes(Problem& problem, Components& components);

/// Adds hidden scalars for the products of scalars with powers of the eigenvalue, so that only its first power remains.
void linearizePolynomial(Problem& problem, Components& components);

/// Finds the components that are the rate of another and have no conditions. Each gets those of the other,
/// differentiated in time. The problem gets the rates that were found.
void shareSpacesWithRates(Problem& problem, Components& components);

/// Returns whether f has a derivative in time, or the eigenvalue that stands for one.
bool hasRate(const Expression& f, const Problem& problem);

/// Returns whether f has such a derivative of the component with this name.
bool hasRateOf(const std::string& name, const Expression& f, const Problem& problem);

/// Returns whether any equation has a derivative of this component along the axis.
bool isDifferentiated(const std::string& name, const DomainAxis& axis, const Components& all);

/// Gives each component the equation that holds its highest derivatives, wherever the deck put it. The multiplier of a
/// constraint keeps that constraint.
void pairEquations(const Problem& problem, Components& components);

/// Sorts the terms of an equation and its conditions into a ScalarProblem. The initial values of `all` components
/// supply a typical state for the nonlinear terms.
ScalarProblem arranged(const ComponentEquations& equations, const Problem& problem, const Components& all);
/// Divides an equation or a condition by a varying coefficient of dt, since integrators need a mass that is linear and
/// constant.
Expression withConstantMass(const Expression& f);

/// Splits a residual at one end of an axis into weights on the scalar `name`, data, and a coupling.
Condition conditionOf(const Residual& residual, const std::string& name, int axis, int side, const Problem& problem,
                      const Components& all);

/// Does the same for a formula of the limits at a seam. One that lacks the scalar becomes a condition on the jump of
/// its derivative of this order.
Condition seamConditionOf(const Residual& residual, const std::string& name, int axis, int order,
                          const Problem& problem, const Components& all);

/// Gives each scalar as many conditions at each seam as its order along that axis.
void addSeamConditions(const Components& components, Problem& problem);

/// Returns the derivatives of f by some `unknowns` of one scalar, at a constant state like the initial one. Of a few
/// such states it takes the first at which no derivative by a `needed` unknown vanishes. The result is empty if there
/// is no such state.
LinearOperator typicalLinearization(const Expression& f, const std::vector<Expression>& unknowns,
                                    const std::vector<Expression>& needed, const Problem& problem,
                                    const Components& all);

/// Moves conditions from scalars that have too many along an axis to those that lack some.
void shareConditions(const Components& components, Problem& problem);

/// Takes values at infinity out of the conditions, where nothing else fixes the constant in the solution. They are
/// applied after the solve.
void deferValuesAtInfinity(const Problem& problem, ScalarProblem& scalar);

}  // namespace lathe
