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

/// Splits f into its real and imaginary parts, taking every symbol but i as real. Throws an InputError for a function
/// that cannot take a complex argument.
ComplexParts complexParts(const Expression& f);

}  // namespace lathe
