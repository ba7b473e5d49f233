// These two functions list the checks that every analysis of given data makes. A new check of that kind is one more
// line in them.
#pragma once

#include "lathe/discrete/mesh/solution.hpp"

namespace lathe {

/// Runs the checks of the sources, coefficients, boundary data and initial values. They need no solution.
void diagnoseData(const Mesh& mesh, Warnings& warnings);

/// Runs the checks of a steady state, or of the end of an evolution.
void diagnoseSolution(const Solution& solution, Warnings& warnings);

}  // namespace lathe
