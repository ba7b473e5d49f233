#pragma once

#include "lathe/expression/expression.hpp"

namespace lathe {

/// Returns the symbol i.
const Expression& imaginaryUnit();

/// A complex formula, held as the two real formulas of real + i imaginary.
struct ComplexParts {
  Expression real;
  Expression imaginary;
};

/// The unknowns that are complex, by name, each with the two real unknowns that are its parts.
using ComplexUnknowns = std::map<std::string, ComplexParts>;

/// Splits f into its real and imaginary parts, taking all but i and the given unknowns as real. Throws an InputError
/// for a function that cannot take a complex argument.
ComplexParts complexParts(const Expression& f, const ComplexUnknowns& unknowns = {});

/// Returns the real part if the imaginary terms cancel, and nothing otherwise.
std::optional<Expression> asReal(const ComplexParts& z);

}  // namespace lathe
