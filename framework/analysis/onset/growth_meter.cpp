#include "lathe/analysis/onset/growth_meter.hpp"

#include "lathe/diagnostics/regrid/solve_again.hpp"
#include "lathe/diagnostics/regrid/spurious_eigenvalues.hpp"
#include "lathe/runtime/log.hpp"

namespace lathe {
namespace {

// Empirical: so many eigenvalues near the last one hold the mode that is followed, and any that is about to pass it.
constexpr Index followedCount = 4;

double noiseOf(Complex rate, double scale) {
  // Empirical: round-off leaves a neutral rate below this share of its size, or of that of the lowest eigenvalues.
  constexpr double noiseShare = 1e-8;
  return noiseShare * std::max(scale, std::abs(rate));
}

// Of a conjugate pair the upper one is taken, whatever round-off says.
bool outranks(const Growth& one, const Growth& other) {
  if (std::abs(one.rate - std::conj(other.rate)) <= conjugateGap * std::abs(one.rate))
    return one.rate.imag() > other.rate.imag();
  return one.rate.real() - one.noise > other.rate.real() - other.noise;
}

}  // namespace

GrowthMeter GrowthMeter::finer() const {
  return {subject_, request_, mesh_->resized(refinedSizes(*mesh_, finerGridFactor))};
}

std::optional<Growth> GrowthMeter::leading(const OnsetPoint& point, const Growth* nearby) {
  return measure(point, nearby, std::nullopt);
}

// The search heads for a neutral point, so a mode that decays is sought on the imaginary axis.
std::optional<Growth> GrowthMeter::followed(const OnsetPoint& point, const Growth& nearby) {
  return measure(point, &nearby, Complex(std::max(nearby.rate.real(), 0.0), nearby.rate.imag()));
}

std::optional<Growth> GrowthMeter::measure(const OnsetPoint& point, const Growth* nearby, std::optional<Complex> near) {
  std::string cause = "the grid resolves no mode. Raise n";
  try {
    if (auto growth = atOrBeside(point, nearby != nullptr ? nearby->base.get() : nullptr, near)) {
      logInfo("at {} the {} rate is {:.10g} {:+.10g}i", request_.describe(point), near ? "followed" : "leading",
              growth->rate.real(), growth->rate.imag());
      return growth;
    }
  } catch (const InputError& mistake) {
    if (nearby == nullptr) throw;
    cause = mistake.what();
  } catch (const ComputationError& failure) {
    cause = failure.what();
  }
  lastFailure_ = "at " + request_.describe(point) + " there is no growth rate: " + cause;
  logInfo("{}", lastFailure_);
  return std::nullopt;
}

// A solver may have to factor the very operator that is singular at the root, and refuses if it is exactly so.
std::optional<Growth> GrowthMeter::atOrBeside(const OnsetPoint& point, const BaseState* nearby,
                                              std::optional<Complex> near) const {
  // This share of the value is below the tolerance of a root, and far above round-off.
  constexpr double sidestep = 1e-12;
  const auto at = [&](const OnsetPoint& own) {
    const auto base = baseAt(own, nearby);
    const auto growth = rightmost(own, base, near);
    return growth || !near ? growth : rightmost(own, base, std::nullopt);
  };
  try {
    return at(point);
  } catch (const InputError&) {
    return at({point.value + sidestep * request_.constant.sizeAt(point.value), point.over});
  }
}

std::shared_ptr<const BaseState> GrowthMeter::baseAt(const OnsetPoint& point, const BaseState* nearby) const {
  return std::make_shared<BaseState>(
      subject_.baseOn(mesh_->withParameters(request_.parametersAt(point)), nearby, request_.constant));
}

std::optional<Growth> GrowthMeter::rightmost(const OnsetPoint& point, const std::shared_ptr<const BaseState>& base,
                                             std::optional<Complex> near) const {
  const Disturbances disturbances = subject_.disturbances(*base, near);
  EigenSolver& solver = *disturbances.solver;
  const bool isExhaustive = solver.isExhaustive();
  const double scale = solver.scale();
  std::optional<Growth> best;
  // Modes that the grid does not resolve are passed over, and then more of the rest must be precise.
  for (Index precise = 0, needed = near ? followedCount : 1; precise < needed;) {
    solver.setPreciseCount(precise = needed);
    const std::vector<EigenMode> modes = solver.leading(near ? followedCount : 1 + spareCandidates(solver), true);
    best.reset();
    for (Index k = 0; k < std::ssize(modes); ++k) {
      const Growth own{point, modes[k].value, scale, noiseOf(modes[k].value, scale), isExhaustive, base};
      if ((best && !outranks(own, *best)) || !isResolved(solver, modes[k]) || isSpurious(own)) continue;
      best = own;
      needed = k + 1;
    }
    if (isExhaustive) break;
  }
  return best;
}

// Round-off can turn the infinite eigenvalue of a constraint into a huge one with a smooth mode. Another grid has it
// elsewhere.
bool GrowthMeter::isSpurious(const Growth& growth) const {
  // Empirical: no such eigenvalue lies below this multiple of the lowest, and a true one drifts by less than this
  // share.
  constexpr double hugeMultiple = 1e4;
  constexpr double mostDrift = 0.2;
  if (growth.rate.real() < hugeMultiple * growth.scale) return false;
  const auto base = finer().baseAt(growth.point, growth.base.get());
  const std::vector<EigenMode> nearest = subject_.disturbances(*base, growth.rate).solver->leading(1, false);
  return nearest.empty() || std::abs(nearest[0].value - growth.rate) > mostDrift * std::abs(growth.rate);
}

}  // namespace lathe
