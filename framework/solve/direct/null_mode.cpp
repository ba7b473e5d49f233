#include "lathe/solve/direct/null_mode.hpp"

#include "lathe/discrete/mesh/walls.hpp"

namespace lathe {
namespace {

// Returns the grid values of a product of one profile for each axis.
Vector productOf(const Mesh& mesh, const std::function<Expression(int axis)>& profile) {
  Vector values{1};
  for (int a = 0; a < mesh.axisCount(); ++a) {
    const View nodes = View(mesh[a].grid->points().nodes).subspan(slabStart(mesh.wholeShape(), a), mesh.shape()[a]);
    const Vector factors = mesh[a].mapped.profile(profile(a))(nodes);
    Vector longer(values.size() * factors.size());
    for (std::size_t i = 0; i < values.size(); ++i)
      addScaled(values[i], factors, Span(longer).subspan(i * factors.size()));
    values = std::move(longer);
  }
  return values;
}

// Returns a profile that is 1 on a finite axis, and falls towards infinity fast enough to have an integral.
Expression envelopeOf(const MeshAxis& axis) {
  // Empirical: a low power does not outweigh the growth of the volume element, and a high one needs more points.
  constexpr int power = 6;
  Expression envelope = 1;
  for (const int side : {0, 1}) {
    if (axis.mapped.physical().ends[side] == End::Kind::infinite)
      envelope = envelope * pow((1 - endOf(side) * Chart::reference()) / 2, power);
  }
  return envelope;
}

// What a constraint cannot meet leaves through an infinite end, so the source lies on the last finite points.
void moveFarOut(const Mesh& mesh, Span source) {
  for (int a = 0; a < mesh.axisCount(); ++a) {
    const Interval interval = mesh.domain().axes[a].interval;
    if (interval.isFinite()) continue;
    const View x = mesh[a].positions;
    const Index last = std::isinf(interval.to) ? std::ssize(x) - (std::isinf(x.back()) ? 2 : 1)
                       : std::isinf(x[0])      ? 1
                                               : 0;
    for (Index i = 0; i < std::ssize(source); ++i) source[i] = wholePosition(mesh.wholeShape(), i)[a] == last ? 1 : 0;
  }
}

}  // namespace

bool annihilatesConstants(const ScalarProblem& scalar, const Domain& domain) {
  const bool vanishesOnAxis = scalar.mode != 0 && domain.touchesAxis();
  return !scalar.stiffness.contains({}) && !vanishesOnAxis &&
         std::ranges::all_of(wallConditionsOf(scalar, domain),
                             [](const WallCondition& wall) { return wall.condition->weights[0].isZero(); });
}

Vector arbitraryShape(const Mesh& mesh, double variant) {
  // The phase scale is arbitrary. With the jump, it gives the shape a part of many modes, and no symmetry.
  constexpr int phaseScale = 7;
  const Expression s = Chart::reference();
  const Expression shape =
      1 + call("sin", phaseScale * call("exp", offCentre * s) + variant) + call("sign", s - offCentre) / 2;
  return productOf(mesh, [&](int a) { return envelopeOf(mesh[a]) * shape; });
}

void removeMean(const Mesh& mesh, Span values) {
  const double mean = mesh.mean(values);
  for (double& value : values) value -= mean;
}

std::string zeroMeanNote(const ScalarProblem& scalar) {
  return scalar.name + " is fixed only up to a constant, so this is the solution with zero mean";
}

// With one diagonal entry changed, the matrix is regular, and a solution that is zero at that entry
// solves the unchanged equations too. A uniform source is mixed in until that entry is zero.
NullMode::NullMode(ScalarSystem& system) : response_(system.stateSize()) {
  const Mesh& mesh = system.mesh();
  Vector constant(system.stateSize());
  system.transform(Transform::analyze, Vector(mesh.shape().size(), 1.0), constant);
  double integral = mesh.domain().hiddenAngle();
  for (int a = 0; a < mesh.axisCount(); ++a) {
    const Quadrature& rule = mesh[a].grid->points();
    integral *= dot(mesh[a].mapped.profile(envelopeOf(mesh[a]) * mesh[a].mapped.volume())(rule.nodes), rule.weights);
  }
  Vector uniform = productOf(mesh, [&](int a) { return envelopeOf(mesh[a]) / (a == 0 ? integral : 1); });
  if (system.scalar().role != Role::plain) moveFarOut(mesh, uniform);
  Vector load(system.loadSize());
  system.transform(Transform::project, uniform, load);

  // Under strong advection some equations hardly count, and pinning one of those loses digits.
  // Empirical: a later attempt wins only if its response is smaller by this factor, so that round-off does not decide.
  constexpr int clearImprovement = 100;
  int best = 0;
  double smallest = INFINITY;
  const int attempts = orderIn(system.scalar().stiffness, mesh.domain().axes.back().name) > 0 ? Block::pinAttempts : 1;
  for (int attempt = 0; attempt < attempts; ++attempt) {
    system.pin(constant, attempt);
    try {
      system.solve(steadyOperator, load, zeroed(response_));
    } catch (const InputError&) {
      continue;  // the pinned equation does not count at all
    }
    const double size = team::maxAbs(response_);
    if (size < smallest / clearImprovement) std::tie(best, smallest) = std::pair(attempt, size);
  }
  pinned_ = system.pin(constant, best);
  system.solve(steadyOperator, load, zeroed(response_));
}

double NullMode::removeMismatch(Span state) const {
  const double amount = team::sum(pinned_ ? state[*pinned_] / response_[*pinned_] : 0);
  addScaled(-amount, response_, state);
  return amount;
}

}  // namespace lathe
