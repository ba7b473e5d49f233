#include "lathe/discrete/mesh/conditioning.hpp"

namespace lathe {
namespace {

// Between insulated walls, the mean over a cross-section obeys an equation that fades out at
// infinity. Round-off counts for much there, and at a node at infinity nothing is left.
void checkInsulatedChannel(const Mesh& mesh, const ScalarProblem& scalar, int axis, Warnings& warnings) {
  const Domain& domain = mesh.domain();
  if (!scalar.mass.empty() || !scalar.gridTerms().empty() || scalar.isComplex() || scalar.stiffness.contains({}) ||
      domain.axes[axis].interval.isFinite())
    return;
  bool hasWalls = false;
  for (int a = 0; a < domain.axisCount(); ++a) {
    if (a == axis || domain.axes[a].isPeriodic()) continue;
    if (scalar.fixesValueAlong(a)) return;
    hasWalls = hasWalls || scalar.orderIn(domain.axes[a].name) > 0;
  }
  if (!hasWalls) return;
  for (const int side : {0, 1}) {
    const double last = side == 0 ? mesh[axis].positions.front() : mesh[axis].positions.back();
    if (std::isfinite(last) || !scalar.conditions[axis][side].empty()) continue;
    refuse((side == 0 ? mesh[axis].method.pieces.front() : mesh[axis].method.pieces.back()).basis.place,
           "it has a node at infinity, where this equation does not fix " + scalar.name + ". Give a value at " +
               domain.axes[axis].sideName(side) + ", or choose a basis without a node there");
  }
  warnings.add(
      scalar.place,
      "nothing holds " + scalar.name + " at the sides of this unbounded domain, so its mean across " +
          domain.axes[axis].name +
          " is ill-conditioned, the more so the larger n. Compare with another n, or end that axis at a distant wall");
}

// In a plane of two axes, the second derivatives must have one sign in every direction.
void checkEllipticity(const Problem& problem, const ScalarProblem& scalar, const std::string& x, const std::string& y,
                      Warnings& warnings) {
  const auto mixed = scalar.stiffness.find({{x, 1}, {y, 1}});
  if (problem.eigenvalue || scalar.orderIn(x) != 2 || scalar.orderIn(y) != 2 ||
      scalar.stiffness.contains({{x, 2}, {y, 2}}))
    return;
  const Expression across = mixed == scalar.stiffness.end() ? 0 : mixed->second * mixed->second;
  const Expression along = 4 * coefficientOf(scalar.stiffness, x, 2) * coefficientOf(scalar.stiffness, y, 2);
  constexpr double margin = 1e-9;  // Empirical: it keeps round-off from making a zero discriminant positive.
  if (!(problem.domain.rangeOf((1 - margin) * across - along, problem.span()).to > 0)) return;
  if (problem.time && scalar.mass.size() == 1 && scalar.mass.contains({})) {
    refuse(scalar.place, "it diffuses backward along a diagonal of " + x + " and " + y +
                             ", so the finest ripples grow without bound. Check the size of the mixed derivative");
  }
  warnings.add(scalar.place, "it is hyperbolic in " + x + " and " + y +
                                 ", so conditions on all sides need not fix one solution. Check the signs, or make "
                                 "one of the two the time");
}

}  // namespace

void checkConditioning(const Mesh& mesh, const ScalarProblem& scalar, Warnings& warnings) {
  const std::vector<std::string> names = mesh.domain().axisNames();
  for (int a = 0; a < mesh.axisCount(); ++a) {
    checkInsulatedChannel(mesh, scalar, a, warnings);
    for (int b = 0; b < a; ++b) checkEllipticity(mesh.problem(), scalar, names[b], names[a], warnings);
  }
}

}  // namespace lathe
