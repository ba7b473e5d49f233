#pragma once

#include "lathe/discrete/mesh/solution.hpp"

namespace lathe {

/// Returns the root mean square of each constraint of a model, by its name. Warns of a constraint that is badly met.
std::vector<std::pair<std::string, double>> measureConstraints(const Solution& solution, Warnings& warnings);

}  // namespace lathe
