#include "lathe/solve/iterative/wave_factors.hpp"

#include "lathe/expression/evaluator.hpp"

namespace lathe {

WaveFactors::WaveFactors(const CoupledSystem& system, std::vector<std::size_t> scalars)
    : system_(system), scalars_(std::move(scalars)) {
  if (!system.mesh().domain().azimuth()) return;
  for (const Field& field : system.mesh().problem().fields) addTurns(field);
}

void WaveFactors::addTurns(const Field& field) {
  const Mesh& mesh = system_.mesh();
  for (const Field::Component& component : field.components) {
    std::vector<std::size_t> held;
    for (std::size_t k = 0; k < scalars_.size(); ++k) {
      if (holds(component.value, system_[scalars_[k]].scalar().name)) held.push_back(k);
    }
    if (held.size() != 2) continue;
    if (turns_.empty() || turns_.back().parts[0] != held[0]) turns_.push_back({{held[0], held[1]}, {}});
    for (const std::size_t k : held) {
      const Expression slope = derivative(component.value, Expression::unknown(system_[scalars_[k]].scalar().name));
      turns_.back().matrix.push_back(sample(slope, mesh.domain().axes[0].coordinate, mesh[0].positions));
    }
  }
}

// The matrix is orthogonal, so its transpose turns the components back.
void WaveFactors::turn(Span values, bool isBack) const {
  for (const auto& [parts, matrix] : turns_) {
    const Span first = system_.valuesOf(parts[0], values);
    const Span second = system_.valuesOf(parts[1], values);
    const std::size_t perAngle = first.size() / matrix[0].size();
    for (std::size_t j = 0; j < first.size(); ++j) {
      const auto entry = [&](int k) { return matrix[k][j / perAngle]; };
      std::tie(first[j], second[j]) = std::pair(entry(0) * first[j] + entry(isBack ? 2 : 1) * second[j],
                                                entry(isBack ? 1 : 2) * first[j] + entry(3) * second[j]);
    }
  }
}

Vector WaveFactors::toGrid(View x) const {
  Vector values(scalars_.size() * system_.mesh().shape().size());
  std::size_t next = 0;
  for (std::size_t k = 0; k < scalars_.size(); ++k) {
    Vector state;
    for (const double weight : system_.layout().weightsOf(scalars_[k])) state.push_back(x[next++] / weight);
    system_[scalars_[k]].system().transform(Transform::synthesize, state, system_.valuesOf(k, Span(values)));
  }
  turn(values, false);
  return values;
}

Vector WaveFactors::fromGrid(Vector values) const {
  turn(values, true);
  Vector x;
  for (std::size_t k = 0; k < scalars_.size(); ++k) {
    const View weights = system_.layout().weightsOf(scalars_[k]);
    Vector state(weights.size());
    system_[scalars_[k]].system().transform(Transform::analyze, system_.valuesOf(k, View(values)), state);
    for (std::size_t j = 0; j < state.size(); ++j) x.push_back(state[j] * weights[j]);
  }
  return x;
}

// Only the departure from the identity passes between states and grid values, since neither need hold all of the other.
std::unique_ptr<Factorization> WaveFactors::of(const CoupledSystem& system, std::vector<std::size_t> scalars,
                                               const Map& apply) {
  const Mesh& mesh = system.mesh();
  auto own = std::make_unique<WaveFactors>(system, std::move(scalars));
  const auto onGrid = [&](View values, Span image) {
    const Vector x = own->fromGrid({values.begin(), values.end()});
    Vector y(x.size());
    apply(x, y);
    addScaled(-1, x, y);
    std::ranges::transform(own->toGrid(y), values, image.begin(), std::plus());
  };
  PeriodicMap map{std::ssize(own->scalars_), {}, mesh[mesh.axisCount() - 1].points(), onGrid};
  for (int a = 0; a + 1 < mesh.axisCount(); ++a) map.periods.push_back(static_cast<int>(mesh[a].points()));
  if (!map.isCirculant(View(system.arbitraryValues()).first(map.parts * mesh.shape().size()))) return nullptr;
  own->factors_ = factorCirculant(map);
  return own;
}

void WaveFactors::solve(Span x) const {
  const Vector right = toGrid(x);
  Vector change = right;
  factors_->solve(change);
  addScaled(-1, right, change);
  addScaled(1, fromGrid(std::move(change)), x);
}

}  // namespace lathe
