#pragma once

#include "lathe/solve/plan/plan.hpp"

namespace lathe {

/// Groups the scalars into subsystems for a CoupledSystem. Scalars that linear terms tie together in a cycle are solved
/// together, with as many of those terms as separate.
std::vector<SubsystemPlan> planSubsystems(const Mesh& mesh, Regime regime, double step);

/// Says which implicit term of a scalar, inside or at a wall, is the first that passes the test.
std::optional<Obstacle> findRest(const ScalarProblem& scalar, const std::function<bool(const Expression&)>& test);

}  // namespace lathe
