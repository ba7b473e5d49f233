// Finds the steady state of scalars that are linear, separable and free of each other.

#include "lathe/analysis/steady/steady_state.hpp"
#include "lathe/diagnostics/regrid/mismatch.hpp"
#include "lathe/discrete/mesh/solution.hpp"
#include "lathe/runtime/stopwatch.hpp"
#include "lathe/solve/direct/steady_solver.hpp"
namespace lathe {
namespace {

Vector sourceOf(const Mesh& mesh, const ScalarProblem& scalar) {
  return GridFunction(scalar.source, mesh.domain(), mesh.points())(0);
}

double directMismatchOn(const Mesh& mesh, const ScalarProblem& scalar) {
  SteadySolver solver(mesh, requireSeparation(mesh, scalar));
  Vector values = sourceOf(mesh, scalar);
  solver.solve(values, values);
  return solver.mismatch();
}

// Adds the constant that gives the solution its value at infinity.
void anchorAtInfinity(const Mesh& mesh, const ScalarProblem& scalar, Vector& values, Warnings& warnings) {
  // Empirical: a gap below this share of the solution may be the error of the grid far out, and gets no warning.
  constexpr double mostGapShare = 1e-2;
  for (const auto& [axis, side, condition] : scalar.valuesAtInfinity) {
    std::vector<Vector> all(mesh.problem().scalars.size());
    all[&scalar - mesh.problem().scalars.data()] = values;
    const Solution solution(mesh, std::move(all), 0);
    std::vector<AxisPoints> points(mesh.axisCount());
    points[axis] = solution.atReference(axis, {endOf(side)});
    Vector gaps = solution.evaluateWhole(condition.data, points);
    addScaled(-1, solution.evaluateWhole(Expression::unknown(scalar.name), points), gaps);
    if (!allFinite(gaps)) failAsNotFinite(condition.place, "its data are", mesh.problem(), 0);
    const double shift = &condition == &scalar.valuesAtInfinity[0].condition ? gaps[0] : 0;
    for (double& value : values) value += shift;
    for (double& gap : gaps) gap -= shift;
    if (maxAbs(gaps) > mostGapShare * team::maxAbs(values))
      warnings.add(condition.place, scalar.name + " does not approach this value: the equation fixes another there");
  }
}

}  // namespace

SteadyState solveDirectly(const Mesh& mesh, const Plan& plan, Warnings& warnings) {
  SteadyState state;
  for (std::size_t i = 0; i < plan.parts.size(); ++i) {
    const ScalarProblem& scalar = mesh.problem().scalars[i];
    Vector& values = state.values.emplace_back(sourceOf(mesh, scalar));
    std::optional<double> mismatch;
    {
      SteadySolver solver(mesh, plan.parts[i].separation);
      const Stopwatch clock;
      solver.solve(values, values);
      state.solveSeconds += clock.seconds();
      if (solver.hasNullMode()) mismatch = solver.mismatch();
    }
    if (!team::allFinite(values))
      throw ComputationError(scalar.place + ": " + scalar.name + " overflowed and is not finite. Rescale the equation");
    if (!mismatch) continue;
    judgeMismatch(
        mesh, scalar, *mismatch,
        [&](const Mesh& other, Warnings& /*dropped*/) { return directMismatchOn(other, scalar); }, warnings);
    anchorAtInfinity(mesh, scalar, values, warnings);
    if (scalar.valuesAtInfinity.empty()) state.floating.push_back(scalar.name);
  }
  return state;
}

}  // namespace lathe
