#pragma once

#include "lathe/solve/direct/block_operator.hpp"

namespace lathe {

/// Refuses an operator whose solution round-off could change entirely, and names the scalars that it leaves open.
/// `solve` solves with those weights, and fixes any free constants.
void refuseIfSingular(BlockOperator& system, OperatorWeights weights,
                      const std::function<void(View load, Span state)>& solve);

/// Returns the refusal of equations that leave these scalars open.
std::string singularityMessage(const std::vector<std::string>& names);

}  // namespace lathe
