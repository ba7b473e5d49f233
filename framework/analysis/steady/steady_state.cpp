#include "lathe/analysis/steady/steady_state.hpp"

namespace lathe {

SteadyState solveSteady(const Mesh& mesh, const Plan& plan, Warnings& warnings) {
  SteadyState state = plan.isWhole ? solveDirectly(mesh, plan, warnings) : solveCoupledSteady(mesh, plan, {}, warnings);
  warnings.add(state.ofFamily);
  return state;
}

Vector joinedValues(const SteadyState& state) {
  Vector all;
  for (const Vector& values : state.values) all.insert(all.end(), values.begin(), values.end());
  return all;
}

}  // namespace lathe
