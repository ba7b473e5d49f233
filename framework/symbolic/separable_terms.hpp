#pragma once

#include "lathe/expression/expression.hpp"

namespace lathe {

/// Sets of variables. A formula separates if it is a sum of products with one factor for each.
using VariableGroups = std::vector<std::vector<Expression>>;

struct SeparatedTerm {
  double scale;
  std::vector<Expression> factors;  ///< [groups]
};

/// The terms of f, or none if no short sum was found. `splitExponentials` allows exp(a + b) to
/// become exp(a) exp(b), which can overflow where f does not.
std::optional<std::vector<SeparatedTerm>> separate(const Expression& f, const VariableGroups& groups,
                                                   bool splitExponentials);

}  // namespace lathe
