#pragma once

#include <array>

#include "lathe/expression/expression.hpp"

namespace lathe {

/// Returns the symbol t.
const Expression& timeSymbol();

/// These functions have a jump or a kink.
inline constexpr std::array roughFunctions{"step", "sign", "abs", "min", "max"};

/// A linear operator along one axis x: the coefficients of u, du/dx, ... They may also depend on t.
using AxisTerm = std::vector<Expression>;

/// Returns the order of the operator's highest derivative.
inline int orderOf(const AxisTerm& term) { return static_cast<int>(term.size()) - 1; }

/// A linear differential operator: the coefficient of each derivative.
using LinearOperator = std::map<Expression::Orders, Expression>;

/// An expression as a sum of three parts: linear operators on the unknowns, a source, and a nonlinear rest.
struct LinearForm {
  std::map<std::string, LinearOperator> operators;  ///< the linear part, by the unknown that each operator acts on
  Expression source;                                ///< the terms without an unknown
  Expression nonlinear;
};

/// Sorts the terms of f by how they depend on the unknowns.
LinearForm split(const Expression& f);

/// Adds scale * term to `target`, and removes the coefficients that cancel.
void addOperator(const Expression& scale, const LinearOperator& term, LinearOperator& target);

/// Returns the derivative of a linear f by a parameter in its coefficients.
Expression derivativeByParameter(const Expression& f, const Expression& parameter);

/// Returns the result of the operator acting on f.
Expression applied(const LinearOperator& term, const Expression& f);
/// Returns the derivative of f that has the given order in each variable.
Expression differentiated(const Expression& f, const Expression::Orders& orders);

/// Puts a function in the place of each named unknown, under all its derivatives.
Expression withUnknownsReplaced(const Expression& f, const std::map<std::string, Expression>& functions);

/// Returns the order of a derivative in this variable, which is 0 if the variable does not occur.
int orderIn(const Expression::Orders& orders, const std::string& variable);
/// Returns the order of the operator's highest derivative by this variable.
int orderIn(const LinearOperator& term, const std::string& variable);
/// Returns the order of the highest derivative of one unknown in f by this variable.
int orderIn(const Expression& f, const std::string& unknown, const std::string& variable);
/// Returns the highest total order of the derivatives in space that any unknown in f has.
int spatialOrder(const Expression& f);
/// Returns whether f holds this unknown, or a derivative of it.
bool holds(const Expression& f, const std::string& unknown);
/// Returns f with every time derivative of an unknown set to zero.
Expression withoutTimeDerivatives(const Expression& f);
/// Puts the rate of each named unknown in the place of its first derivative in time.
Expression withRates(const Expression& f, const std::map<std::string, Expression>& rates);
/// Returns the operator's coefficient of a derivative by one variable alone, or 0 if it has no such term.
Expression coefficientOf(const LinearOperator& term, const std::string& variable, int order);

/// Returns the operands of a sum. Any other formula is its own only term.
std::vector<Expression> termsOf(const Expression& f);
/// Returns the unknowns in f. Each derivative of an unknown counts as a separate one.
std::vector<Expression> unknownsOf(const Expression& f);

/// Tells whether a number within f is infinite or has no value.
bool hasNonFinitePart(const Expression& f);

}  // namespace lathe
