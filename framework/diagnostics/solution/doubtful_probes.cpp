#include "lathe/diagnostics/solution/doubtful_probes.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "lathe/measure/probes.hpp"

namespace lathe {

namespace {

// No break can lie where a field passes a level, so a quadrature has only the first order there.
void warnOfJumpsOfFields(const Probe& probe, Warnings& warnings) {
  for (const auto& [name, reduction] : probe.reductions.all()) {
    const auto isJump = [&](const Expression& part) {
      const auto isField = [&](const Expression& unknown) { return probe.reductions.find(unknown.name()) == nullptr; };
      return isStepCall(part) && std::ranges::any_of(unknownsOf(part), isField);
    };
    const std::vector<Expression> jumps = collect(reduction.operand, isJump);
    if (reduction.along.empty() || jumps.empty()) continue;
    warnings.add(probe.place, toString(jumps[0]) +
                                  " jumps where no break can lie, so its integral is right only to about the spacing "
                                  "of the grid. Raise n, or smooth it with tanh");
    return;
  }
}

// Returns the factors that add a rounding to the values in those pieces whose derivatives of this order magnify it
// much.
Vector roundingsInThinPieces(const MeshAxis& axis, int order) {
  constexpr double leastMagnification = 1e6;  // Empirical: with less, a derivative keeps about six digits.
  Vector roundings(axis.points());
  for (std::size_t p = 0; p < axis.pieces.size(); ++p) {
    if (std::pow(axis.mapped.halfLength() / axis.mapped.pieces()[p].halfLength(), order) < leastMagnification) continue;
    for (Index j = 0; j < axis.pieces[p].points(); ++j)
      roundings[axis.pieces[p].first + j] = (j % 2 == 0 ? 1 : -1) * std::numeric_limits<double>::epsilon();
  }
  return roundings;
}

}  // namespace

void warnOfDoubtfulProbe(const Probe& probe, double value, const Solution& solution, const Solution* imaginary,
                         Warnings& warnings) {
  constexpr double mostChange = 1e-4;  // Empirical: the roundings are the worst possible, and most do far less.
  warnOfJumpsOfFields(probe, warnings);
  const Mesh& mesh = solution.mesh();
  for (int a = 0; a < mesh.axisCount(); ++a) {
    if (!mesh.domain().axes[a].isCut) continue;
    const std::string& name = mesh.domain().axes[a].name;
    int order = 0;
    for (const auto& [key, reduction] : probe.reductions.all()) {
      for (const Expression& unknown : unknownsOf(reduction.operand))
        order = std::max(order, orderIn(unknown.orders(), name));
    }
    const Vector roundings = roundingsInThinPieces(mesh[a], order);
    if (maxAbs(roundings) == 0) continue;
    std::vector<Vector> values;
    for (const ScalarProblem& scalar : mesh.problem().scalars) {
      Vector& own = values.emplace_back(solution.onGrid(Expression::unknown(scalar.name)));
      for (Index i = 0; i < std::ssize(own) && !scalar.isNumber; ++i)
        own[i] += own[i] * roundings[wholePosition(mesh.shape(), i)[a]];
    }
    const double change = std::abs(evaluateProbe(probe, {mesh, std::move(values), solution.time()}, imaginary) - value);
    if (!(change > mostChange * std::abs(value))) continue;
    warnings.add(probe.place, "it takes a derivative by " + name +
                                  " in a very thin piece, where round-off alone may change it by " +
                                  shortNumber(change) +
                                  ". Take it with `at` beside that piece, or join breaks that nearly coincide");
  }
}

}  // namespace lathe
