#pragma once

#include "lathe/problem/read/scope.hpp"

namespace lathe {

/// Takes the scope's statement, at the scope's parameters, through all passes and checks.
std::shared_ptr<const Problem> formulate(Scope& scope, const TimeDependence& dependence);

/// Returns the problem with other values for some of its constants. Whatever depends on them follows: other constants,
/// the domain, the arguments of boundary and model plugins, and the probes. No text is parsed and no file is read.
std::shared_ptr<const Problem> withParameters(const Problem& problem, ParameterValues values);

}  // namespace lathe
