#include "lathe/diagnostics/regrid/resonance.hpp"

#include "lathe/diagnostics/regrid/solve_again.hpp"

namespace lathe {
namespace {

// Tells whether a term of lower order, or a condition, works against the highest derivative along some axis.
bool canResonate(const ScalarProblem& scalar, const Domain& domain) {
  for (int a = 0; a < domain.axisCount(); ++a) {
    const std::string& axis = domain.axes[a].name;
    const int order = orderIn(scalar.stiffness, axis);
    for (int lower = 0; lower < order && order % 2 == 0; lower += 2) {
      const Expression ratio =
          coefficientOf(scalar.stiffness, axis, lower) / coefficientOf(scalar.stiffness, axis, order);
      if (domain.rangeOf((order - lower) % 4 == 2 ? ratio : -ratio, {}).to > 0) return true;
    }
    for (const int side : {0, 1}) {
      for (const Condition& condition : scalar.conditions[a][side]) {
        const Expression gain = condition.order() == 1 ? condition.weights[0] / condition.weights[1] : 0;
        if ((side == 0 ? 1 : -1) * gain.number().value_or(0) > 0) return true;
      }
    }
  }
  return false;
}

double sizeOf(const Mesh& mesh, const std::vector<Vector>& values) {
  double sum = 0;
  for (Vector squares : values) {
    for (double& value : squares) value *= value;
    sum += mesh.mean(squares);
  }
  return std::sqrt(sum);
}

// Returns the size of the solution on a grid with `factor` times the points along each axis.
double sizeWith(double factor, const Mesh& mesh, const SteadySolve& solve) {
  return measureAgain(mesh, scaledSizes(mesh, [&](int /*axis*/, double n) { return factor * n; }),
                      [&](const Mesh& other, Warnings& dropped) { return sizeOf(other, solve(other, dropped)); });
}

}  // namespace

void warnOfResonance(const Mesh& mesh, const std::vector<Vector>& values, const SteadySolve& solve,
                     Warnings& warnings) {
  // Empirical: sizes within this ratio agree. A lower one would take ordinary errors of the grid for resonance.
  constexpr double mostSizeRatio = 1.3;
  // Empirical: the other grids must differ enough to move the eigenvalues. The warning below states the finer factor.
  constexpr double coarserFactor = 0.6;
  constexpr double finerFactor = 1.5;
  const std::vector<ScalarProblem>& scalars = mesh.problem().scalars;
  const auto suspect = std::ranges::find_if(
      scalars, [&](const ScalarProblem& scalar) { return !scalar.isHidden() && canResonate(scalar, mesh.domain()); });
  const auto isLinear = [&](const ScalarProblem& scalar) {
    return std::ranges::all_of(scalar.gridTerms(),
                               [&](const Expression& rest) { return mesh.problem().reductions.isLinear(rest); });
  };
  if (suspect == scalars.end() || !std::ranges::all_of(scalars, isLinear)) return;
  const double size = sizeOf(mesh, values);
  const auto agrees = [&](double other) { return other <= mostSizeRatio * size && size <= mostSizeRatio * other; };
  try {
    if (agrees(sizeWith(coarserFactor, mesh, solve))) return;
  } catch (const Error&) {          // NOLINT(bugprone-empty-catch): the coarser grid only saves the cost of the finer
  } catch (const team::TooMany&) {  // NOLINT(bugprone-empty-catch)
  }
  std::string finding;
  try {
    const double finer = sizeWith(finerFactor, mesh, solve);
    if (agrees(finer)) return;
    finding = "is " + shortNumber(finer / size) + " times as large";
  } catch (const Error& failure) {
    finding = std::string("fails (") + failure.what() + ")";
  }
  warnings.add(suspect->place,
               "it may be resonant, or nearer to an eigenvalue than this grid can tell: with half as "
               "many points again, the solution " +
                   finding + ". Raise n until the solution settles, or move the coefficients off the eigenvalue");
}

}  // namespace lathe
