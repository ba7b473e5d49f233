#include "lathe/solve/time/corrected_start.hpp"

#include "lathe/discrete/mesh/solution.hpp"
#include "lathe/solve/iterative/coupled_system.hpp"

namespace lathe {

std::map<std::string, Vector> correctedStart(const Mesh& mesh) {
  if (!mesh.problem().correctedStart) return {};
  const Mesh other(mesh.problem().correctedStart, mesh.methods());
  CoupledSystem system(other, planSystem(other, Regime::steady));
  Vector state(system.stateSize());

  system.sweep({}, {}, state);

  const Solution solution(other, system.separated(system.synthesized(state)), 0);
  std::map<std::string, Vector> corrected;
  for (const ScalarProblem& scalar : other.problem().scalars) {
    if (scalar.role == Role::plain)
      corrected.emplace(scalar.name, solution.onGridOf(mesh, Expression::unknown(scalar.name)));
  }
  return corrected;
}

}  // namespace lathe
