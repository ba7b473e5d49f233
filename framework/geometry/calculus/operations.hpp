#pragma once

#include "lathe/geometry/calculus/vector_calculus.hpp"
#include "lathe/geometry/domain.hpp"

namespace lathe {

/// Returns the names by which formulas call the derivatives and the vector operations, in any domain.
const std::vector<std::string>& operationNames();

/// Applies the operation of this name in the domain's coordinates. Throws an InputError for wrong arguments.
Value applyOperation(const Domain& domain, const std::string& name, const std::vector<Value>& arguments,
                     const Differentiation& differentiate = {});

}  // namespace lathe
