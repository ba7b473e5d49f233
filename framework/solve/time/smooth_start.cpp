#include "lathe/solve/time/smooth_start.hpp"

#include <numbers>

#include "lathe/discrete/arrays/grid_function.hpp"
#include "lathe/discrete/mesh/scalar_regularity.hpp"
#include "lathe/discrete/mesh/walls.hpp"
#include "lathe/problem/roughness.hpp"

namespace lathe {
namespace {

// Initial values count as resolved if their finest detail is at most this share of their range. Empirical: a lower
// limit treats smooth starts as rough, and a higher one leaves ripples undamped.
constexpr double mostUnresolved = 2e-3;

// Returns whether the initial value behaves on the axis of symmetry as a smooth function must.
bool isRegularOnAxis(const Mesh& mesh, const ScalarProblem& scalar, int axis) {
  const Expression& u = scalar.initial;
  const Expression slope = derivative(u, mesh.domain().axes[axis].coordinate);
  const auto differs = [&](const Expression& gap, const Expression& f) {
    return isSignificant(mesh, {{nullptr, axis, 0, 0}}, gap, f, mesh.problem().start());
  };
  if (regularityOf(scalar, mesh.problem()).exponent() > 0) return !differs(u, u);
  // The scalar must have one value on the axis, and no kink across it.
  const Domain& domain = mesh.domain();
  const auto variesRound = [&](const Expression& angle) { return differs(derivative(u, angle), u); };
  return std::ranges::none_of(domain.angles(), variesRound) &&
         !differs(slope + domain.system->acrossAxis(slope), slope);
}

// A scalar without dt starts from its computed values, which only the grid has.
bool missesCondition(const Solution& initial, const WallCondition& wall, const Expression& reading) {
  // Empirical: a smaller share of the condition's terms may be the error of the grid.
  constexpr double mostGapShare = 1e-6;
  std::vector<AxisPoints> points(initial.mesh().axisCount());
  points[wall.axis] = initial.atReference(wall.axis, {endOf(wall.side)});
  const Expression gap = reading - wall.condition->data - wall.condition->coupling;
  return maxAbs(initial.evaluateWhole(gap, points)) >
         mostGapShare * maxAbs(initial.evaluateWhole(sizeOfTerms(gap), points));
}

// The trapezoidal rule turns over what would decay by twice its size in a step, however well the grid resolves it.
bool ringsAtOnce(const Solution& initial, const ScalarProblem& scalar, double step) {
  if (scalar.mass.size() != 1 || !scalar.mass.contains({})) return false;
  const Expression u = Expression::unknown(scalar.name);
  Vector rates = initial.onGrid(applied(scalar.stiffness, u) / scalar.mass.at({}));
  std::erase_if(rates, [](double rate) { return !std::isfinite(rate); });
  return step * team::maxAbs(rates) > 2 * team::maxAbs(initial.onGrid(u));
}

bool startsSmoothly(const Solution& initial, std::size_t index, double step) {
  const Mesh& mesh = initial.mesh();
  const ScalarProblem& scalar = mesh.problem().scalars[index];
  const Expression& u = scalar.initial;
  const double t = initial.time();
  // A damped step would only take energy from waves.
  const bool mayCarryWaves =
      !mesh.problem().rates.empty() || std::ranges::any_of(mesh.problem().fields, &Field::isComplex);
  for (const char* rough : roughFunctions) {
    if (calls(u, rough)) return false;
  }
  for (int a = 0; a < mesh.axisCount(); ++a) {
    const DomainAxis& axis = mesh.domain().axes[a];
    // Values hardly ever suit a seam, and a thin piece resolves detail that decays within a small part of a step.
    if (axis.isCut && !mayCarryWaves) return false;
    if (scalar.orderIn(axis.name) < 2) continue;  // Without diffusion there is nothing to damp.
    if (!(initial.unresolvedShare(index, a) <= mostUnresolved)) return false;
    if (std::ranges::any_of(roughnessOf(mesh.problem()).layers[a], &ThinLayer::isOfStart) &&
        ringsAtOnce(initial, scalar, step))
      return false;
    if (axis.startsOnAxis() && !isRegularOnAxis(mesh, scalar, a)) return false;
    if (axis.isPeriodic() &&
        (jumpsAcrossPeriod(mesh, {}, a, u, t) || jumpsAcrossPeriod(mesh, {}, a, derivative(u, axis.coordinate), t)))
      return false;
  }
  return std::ranges::none_of(wallConditionsOf(scalar, mesh.domain()), [&](const WallCondition& wall) {
    if (wall.condition->isDynamic) return false;
    // Only the solver can evaluate a reduction, and a damped start is safe either way.
    if (mesh.problem().reductions.occurIn(wall.condition->coupling)) return true;
    const Expression reading = wall.condition->appliedTo(u, mesh.domain().axes[wall.axis].coordinate);
    const auto follows = [&](const Expression& unknown) { return !mesh.problem().evolves(unknown.name()); };
    if (std::ranges::any_of(unknownsOf(wall.condition->coupling), follows))
      return missesCondition(initial, wall, reading);
    const Expression coupling = atStart(wall.condition->coupling, mesh.problem());
    return isSignificant(mesh, {wall}, reading - wall.condition->data - coupling, reading, t);
  });
}

}  // namespace

bool startsSmoothly(const Solution& initial, double step) {
  // A multiplier is as large as the highest derivatives, which seldom suit the walls at the start even if the values
  // do.
  if (initial.mesh().problem().hasAbsentScalar()) return false;
  for (std::size_t i = 0; i < initial.mesh().problem().scalars.size(); ++i) {
    if (initial.mesh().problem().evolves(initial.mesh().problem().scalars[i].name) && !startsSmoothly(initial, i, step))
      return false;
  }
  return true;
}

}  // namespace lathe
