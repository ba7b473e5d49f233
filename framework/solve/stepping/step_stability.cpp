#include "lathe/solve/stepping/step_stability.hpp"

#include <array>
#include <cmath>
#include <complex>
#include <numbers>

#include "lathe/solve/stepping/time_history.hpp"

namespace lathe {
namespace {

using Complex = std::complex<double>;

// Models u' = rate u - share rate u, with the second term in F. A state is the two parts of a complex number.
class SingleMode final : public Evolution {
 public:
  SingleMode(Complex rate, double share) : rate_(rate), lagged_(-share * rate) {}

  Index loadSize() const override { return 2; }
  void apply(double mass, double stiffness, double /*t*/, View u, Span b) override {
    store((mass + stiffness * rate_) * joinedParts(u), b);
  }
  void addForcing(double scale, double /*t*/, View u, Span b) override {
    store(joinedParts(b) + scale * lagged_ * joinedParts(u), b);
  }
  void solve(double alpha, double /*t*/, View b, Span u) override { store(joinedParts(b) / (1.0 - alpha * rate_), u); }
  void solveImplicit(double alpha, double /*t*/, View b, Span u) override {
    store(joinedParts(b) / (1.0 - alpha * (rate_ + lagged_)), u);
  }

 private:
  static Complex joinedParts(View parts) { return {parts[0], parts[1]}; }
  static void store(Complex value, Span parts) {
    parts[0] = value.real();
    parts[1] = value.imag();
  }

  Complex rate_;
  Complex lagged_;
};

}  // namespace

double amplitudeAfter(int steps, TimeIntegrator& integrator, std::complex<double> rate, double laggedShare) {
  SingleMode system(rate, laggedShare);
  TimeHistory past(system, 2, std::max(2, integrator.levels()));
  past.startWith(0, Vector{1, 0});
  for (int k = 1; k <= steps; ++k) {
    const Step step{1, static_cast<double>(k)};
    past.predict(step, past.next());
    integrator.advance(system, past, step, past.next());
    past.push(step);
  }
  return std::hypot(past.state(0)[0], past.state(0)[1]);
}

bool toleratesStiffLag(TimeIntegrator& integrator) {
  // Above this order, a stiff explicit term would cost the integrator its order.
  constexpr int highestOrder = 2;
  if (integrator.order() > highestOrder) return false;
  // The shares span the range that Stepping::mayLagStiffTerms promises. Corners take the share above 0.8.
  constexpr std::array laggedShares{-0.3, 0.5, 0.9};
  // Empirical: the rates go from mildly to very stiff, and the steps are enough for a slow growth to show.
  constexpr std::array decayRates{3.0, 30.0, 1e4};
  constexpr int trialSteps = 400;
  for (const double share : laggedShares) {
    for (const double rate : decayRates) {
      if (!(amplitudeAfter(trialSteps, integrator, -rate, share) <= 1)) return false;
    }
  }
  return true;
}

}  // namespace lathe
