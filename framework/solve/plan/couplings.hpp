#pragma once

#include "lathe/discrete/spaces/subsystem.hpp"

namespace lathe {

/// Says which of the linear terms between the scalars of a subsystem become its couplings.
enum class Taking : std::uint8_t {
  all,       ///< all of them, with the scalars' own terms under dt, and with imaginary parts
  real,      ///< the real stiffness, and the mass of an evolution
  plain,     ///< the same, but of a term whose coefficients are not plain only its average
  averages,  ///< only the averages, and nothing of the conditions
};

/// Tells whether the coefficients of an operator separate, and stay the same along the periodic axes.
bool isPlain(const LinearOperator& term, const Domain& domain);

/// Moves the linear terms between the scalars out of their rests and conditions, and returns the subsystem. The terms
/// of a condition can be moved only if it is linear, and if its axis is the only one that is not periodic.
Subsystem withCouplings(std::vector<ScalarProblem> scalars, const Problem& problem, Taking taking);

/// Returns the terms of a scalar that are evaluated on a grid and are never stepped explicitly.
std::vector<Expression> implicitRests(ScalarProblem scalar);

}  // namespace lathe
