#pragma once

#include "lathe/expression/expression.hpp"

namespace lathe {

/// Sets of variables. A formula separates if it is a sum of products that have one factor for each set.
using VariableGroups = std::vector<std::vector<Expression>>;

/// One product of a separated formula: a number times one factor for each group of variables.
struct SeparatedTerm {
  double scale;
  std::vector<Expression> factors;  ///< [group]; each depends only on the variables of its group
};

/// Returns f as a sum of separated terms, or nothing if no short sum was found. `splitExponentials` allows exp(a + b)
/// to become exp(a) exp(b), which can overflow where f does not.
std::optional<std::vector<SeparatedTerm>> separate(const Expression& f, const VariableGroups& groups,
                                                   bool splitExponentials);

}  // namespace lathe
