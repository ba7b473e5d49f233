// Turns the equations and conditions of a deck with complex fields into real ones.
#pragma once

#include "lathe/problem/read/scope.hpp"

namespace lathe {

/// Splits the equation of a complex unknown. It is first divided by any complex weight of the unknown's highest
/// derivative in time. A complex-linear operator A + iB becomes exactly [[A, -B], [B, A]].
ComplexParts splitEquation(const Expression& f, const std::string& unknown, const Scope& scope);

/// Splits a condition into one for the real part of the unknown, and one for its imaginary part. Each has a real weight
/// on its own highest normal derivative. One of them is zero if the condition is real.
ComplexParts splitCondition(const Expression& f, const std::string& unknown, const DomainAxis& normal, int side,
                            const Scope& scope);

/// Returns an equation or condition of a field that is not split. It must be real, or in an eigenproblem
/// complex-linear.
Expression unsplitResidual(const Expression& f, const std::string& field, const Scope& scope, const Problem& problem);

/// Returns what to do about a complex formula under a real field.
std::string remedyForRealField(const std::string& field);

/// Returns the name of an unknown, followed by those of its parts if it is complex.
std::vector<std::string> withNamesOfParts(const std::string& unknown, const Scope& scope);

}  // namespace lathe
