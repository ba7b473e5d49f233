#pragma once

#include <array>

#include "lathe/expression/expression.hpp"

namespace lathe {

/// The symbol t.
const Expression& timeSymbol();

/// The functions that have a jump or a kink.
inline constexpr std::array roughFunctions{"step", "sign", "abs", "min", "max"};

/// A linear operator along one axis x: the coefficients of u, du/dx, ... They may also depend on t.
using AxisTerm = std::vector<Expression>;

inline int orderOf(const AxisTerm& term) { return static_cast<int>(term.size()) - 1; }

/// A linear differential operator: the coefficient of each derivative.
using LinearOperator = std::map<Expression::Orders, Expression>;

/// An expression, sorted by how it depends on the unknowns.
struct LinearForm {
  std::map<std::string, LinearOperator> operators;  ///< by the unknown that they act on
  Expression source;
  Expression nonlinear;
};

LinearForm split(const Expression& f);

/// target += scale * term, without the coefficients that cancel.
void addOperator(const Expression& scale, const LinearOperator& term, LinearOperator& target);

/// The derivative of a linear f by a parameter in its coefficients.
Expression slopeIn(const Expression& f, const Expression& parameter);

/// The operator acting on f.
Expression applied(const LinearOperator& term, const Expression& f);
Expression differentiated(const Expression& f, const Expression::Orders& orders);

/// Puts a function in the place of each named unknown, under all its derivatives.
Expression withUnknownsReplaced(const Expression& f, const std::map<std::string, Expression>& functions);

int orderIn(const Expression::Orders& orders, const std::string& variable);
/// The highest derivative by this variable.
int orderIn(const LinearOperator& term, const std::string& variable);
/// The highest derivative of one unknown in f by this variable.
int orderIn(const Expression& f, const std::string& unknown, const std::string& variable);
/// The most derivatives in space that any unknown in f has.
int spatialOrder(const Expression& f);
/// Whether f holds this unknown, or a derivative of it.
bool holds(const Expression& f, const std::string& unknown);
Expression withoutTimeDerivatives(const Expression& f);
/// The coefficient of a derivative by one variable alone.
Expression coefficientOf(const LinearOperator& term, const std::string& variable, int order);

/// The operands of a sum; anything else is its own only term.
std::vector<Expression> termsOf(const Expression& f);
std::vector<Expression> unknownsOf(const Expression& f);

}  // namespace lathe
