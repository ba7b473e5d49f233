#pragma once

#include "lathe/expression/expression.hpp"

namespace lathe {

/// The symbol i.
const Expression& imaginaryUnit();

struct ComplexParts {
  Expression real;
  Expression imaginary;
};

/// All other symbols are taken as real. Throws an InputError for a function that cannot take a complex argument.
ComplexParts complexParts(const Expression& f);

}  // namespace lathe
