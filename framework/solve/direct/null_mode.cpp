#include "lathe/solve/direct/null_mode.hpp"

#include "lathe/discrete/mesh/walls.hpp"
#include "lathe/expression/evaluator.hpp"
#include "lathe/numerics/passes.hpp"

namespace lathe {
namespace {

// Returns a profile that is 1 on a finite piece, and falls towards infinity fast enough to have an integral.
Expression envelopeOf(const MappedPiece& piece) {
  // Empirical: a low power does not outweigh the growth of the volume element, and a high one needs more points.
  constexpr int power = 6;
  Expression envelope = 1;
  for (const int side : {0, 1}) {
    if (piece.physical().ends[side] == End::Kind::infinite)
      envelope = envelope * pow((1 - endOf(side) * Chart::reference()) / 2, power);
  }
  return envelope;
}

// Returns the grid values of the product, over the axes, of the envelope times a function of s.
Vector productOf(const Mesh& mesh, const Expression& shape) {
  Vector values{1};
  for (int a = 0; a < mesh.axisCount(); ++a) {
    const View nodes = View(mesh[a].grid->points().nodes).subspan(slabStart(mesh.wholeShape(), a), mesh.shape()[a]);
    Vector factors = mesh[a].mapped.valuesOf(envelopeOf, nodes);
    multiplyEntries(sample(shape, Chart::reference(), nodes), factors, factors);
    Vector longer(values.size() * factors.size());
    for (std::size_t i = 0; i < values.size(); ++i)
      addScaled(values[i], factors, Span(longer).subspan(i * factors.size()));
    values = std::move(longer);
  }
  return values;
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

Vector arbitraryShape(const Mesh& mesh, double variant) {
  // The phase scale is arbitrary. With the jump, it gives the shape a part of many modes, and no symmetry.
  constexpr int phaseScale = 7;
  const Expression s = Chart::reference();
  const Expression shape =
      1 + call("sin", phaseScale * call("exp", offCentre * s) + variant) + call("sign", s - offCentre) / 2;
  return productOf(mesh, shape);
}

void removeMean(const Mesh& mesh, Span values) {
  const double mean = mesh.mean(values);
  for (double& value : values) value -= mean;
}

std::string zeroMeanNote(const ScalarProblem& scalar) {
  return scalar.name + " is fixed only up to a constant, so this is the solution with zero mean";
}

// With one entry changed for each constant, the matrix is regular, and a solution that is zero at the pinned unknowns
// solves the unchanged equations too. Uniform sources are mixed in until it is.
NullModes::NullModes(BlockOperator& system, std::vector<std::size_t> floating)
    : system_(system),
      floating_(std::move(floating)),
      responses_(floating_.size(), Vector(system.stateSize())),
      pinned_(floating_.size()),
      mismatches_(floating_.size()) {
  const Mesh& mesh = system.mesh();
  double integral = mesh.domain().hiddenAngle();
  for (int a = 0; a < mesh.axisCount(); ++a) {
    const Quadrature& rule = mesh[a].grid->points();
    const auto density = [](const MappedPiece& piece) { return envelopeOf(piece) * piece.volume(); };
    integral *= dot(mesh[a].mapped.valuesOf(density, rule.nodes), rule.weights);
  }
  for (const std::size_t i : floating_) {
    Vector uniform = productOf(mesh, 1);
    for (double& value : uniform) value /= integral;
    if (system[i].scalar().isAuxiliary()) moveFarOut(mesh, uniform);
    system[i].transform(Transform::project, uniform, system.loadOf(i, Span(sources_.emplace_back(system.loadSize()))));
  }
}

// An operator that only stands in for a constraint is regular as it is.
void NullModes::pin(int attempt) {
  for (std::size_t k = 0; k < floating_.size(); ++k)
    pinned_[k] = system_.fixConstant(floating_[k], attempt, !system_[floating_[k]].scalar().stiffness.contains({}));
}

// Computes the responses, and returns their size.
double NullModes::respond(OperatorWeights weights) {
  double size = 0;
  for (std::size_t k = 0; k < floating_.size(); ++k) {
    system_.solve(weights, sources_[k], zeroed(responses_[k]));
    size = std::max(size, team::maxAbs(responses_[k]));
  }
  return size;
}

void NullModes::prepare(OperatorWeights weights) {
  if (!system_.changesInTime()) weights.t = 0;
  if (weights_ && weights_->mass == weights.mass && weights_->stiffness == weights.stiffness &&
      weights_->t == weights.t)
    return;
  if (!weights_) {
    // Under strong advection some equations hardly count, and pinning one of those loses digits.
    // Empirical: a later attempt wins only if its response is smaller by this factor, so that round-off does not
    // decide.
    constexpr int clearImprovement = 100;
    const bool hasChoice =
        orderIn(system_[floating_[0]].scalar().stiffness, system_.mesh().domain().axes.back().name) > 0;
    int best = 0;
    double smallest = INFINITY;
    for (int attempt = 0; hasChoice && attempt < Block::pinAttempts; ++attempt) {
      pin(attempt);
      try {
        if (const double size = respond(weights); size < smallest / clearImprovement)
          std::tie(best, smallest) = std::pair(attempt, size);
      } catch (const InputError&) {
        continue;  // the pinned equation does not count at all
      }
    }
    pin(best);
  }
  respond(weights);
  const Index count = std::ssize(floating_);
  Matrix atPins = Matrix::dense(count, count);
  for (Index k = 0; k < count; ++k) {
    for (Index l = 0; l < count; ++l) {
      if (const auto& place = pinned_[k]) atPins.at(k, l) = responses_[l][*place];
    }
  }
  team::sum(atPins.entries());
  factors_ = factor(atPins.compressed());
  weights_ = weights;
}

void NullModes::solve(OperatorWeights weights, View load, Span state) {
  prepare(weights);
  system_.solve(weights, load, state);
  std::ranges::transform(pinned_, mismatches_.begin(),
                         [&](std::optional<Index> place) { return place ? state[*place] : 0; });
  team::sum(mismatches_);
  factors_->solve(mismatches_);
  for (std::size_t k = 0; k < floating_.size(); ++k) {
    addScaled(-mismatches_[k], responses_[k], state);
    mismatches_[k] /= -weights.stiffness;
  }
}

double NullModes::effectOf(std::size_t k, double mismatch) const {
  const double alpha = weights_ ? weights_->stiffness : 0;
  return std::abs(alpha * mismatch) * team::maxAbs(system_.stateOf(floating_[k], View(responses_[k])));
}

}  // namespace lathe
