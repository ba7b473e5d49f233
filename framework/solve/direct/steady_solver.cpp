#include "lathe/solve/direct/steady_solver.hpp"

#include "lathe/solve/direct/forcing.hpp"

namespace lathe {
SteadySolver::SteadySolver(const Mesh& mesh, const Separation& separation)
    : operator_(mesh, separation),
      system_(operator_[0]),
      boundary_(system_),
      load_(system_.loadSize()),
      state_(system_.stateSize()) {
  if (annihilatesConstants(system_.scalar(), mesh.domain())) nullMode_.emplace(operator_, std::vector<std::size_t>{0});
  refuseResonance();
}

void SteadySolver::solveForState() {
  nullMode_ ? nullMode_->solve(steadyOperator, load_, state_) : operator_.solve(steadyOperator, load_, state_);
}

// A source of no particular shape shows how much the inverse can amplify.
void SteadySolver::refuseResonance() {
  const Mesh& mesh = system_.mesh();
  const ScalarProblem& scalar = system_.scalar();
  Vector values = arbitraryShape(mesh);
  system_.transform(Transform::project, values, load_);
  solveForState();
  system_.transform(Transform::synthesize, state_, values);

  // Empirical: a coefficient that vanishes somewhere counts with this share of its peak. Without a floor its term would
  // not count at all.
  constexpr double leastCoefficientShare = 1e-6;
  // The gain is measured against the weakest term of the equation, on a function as wide as the domain.
  double weakest = INFINITY;
  for (const auto& [orders, coefficient] : scalar.stiffness) {
    const Interval range = mesh.domain().rangeOf(call("abs", coefficient), {});
    double size = std::max(range.from, leastCoefficientShare * range.to);
    for (int a = 0; a < mesh.axisCount(); ++a)
      size /= std::pow(mesh[a].mapped.halfLength(), orderIn(orders, mesh.domain().axes[a].name));
    if (size > 0) weakest = std::min(weakest, size);
  }
  // Empirical: at this gain, round-off leaves about six digits. A lower limit would refuse sound problems, and a higher
  // one would pass resonances that round-off has detuned.
  constexpr double largestGain = 1e10;
  const double gain = team::maxAbs(values) * weakest;
  if (gain <= largestGain) return;
  refuse(scalar.place,
         "it is singular, resonant or too ill-conditioned: a change in the data at round-off could change " +
             scalar.name + " entirely. Move its coefficients off the eigenvalue, or change a condition");
}

void SteadySolver::solve(View source, Span solution) {
  projectChecked(system_, source, load_, system_.scalar().place, "the source", 0);
  boundary_.impose(0, state_);
  solveForState();
  mismatch_ = nullMode_ ? nullMode_->mismatches()[0] : 0;
  system_.transform(Transform::synthesize, state_, solution);
  if (!nullMode_) return;
  removeMean(system_.mesh(), solution);
  // Empirical: a correction below this share of the state is taken for round-off, and not for incompatible data.
  constexpr double negligibleMismatch = 1e-10;
  if (nullMode_->effectOf(0, mismatch_) <= negligibleMismatch * team::maxAbs(state_)) mismatch_ = 0;
}

}  // namespace lathe
