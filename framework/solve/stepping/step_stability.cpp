#include "lathe/solve/stepping/step_stability.hpp"

#include <cmath>
#include <complex>
#include <numbers>

#include "lathe/solve/stepping/time_history.hpp"

namespace lathe {
namespace {

using Complex = std::complex<double>;

// u' = rate u - share rate u, with the second term in F. A state is the two parts of a complex number.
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

// Corners take the share above 0.8.
bool toleratesStiffLag(TimeIntegrator& integrator) {
  if (integrator.order() > 2) return false;  // a stiff explicit term would cost it its order
  for (const double share : {-0.3, 0.5, 0.9}) {
    for (const double rate : {3.0, 30.0, 1e4}) {
      if (!(amplitudeAfter(400, integrator, -rate, share) <= 1)) return false;
    }
  }
  return true;
}

}  // namespace lathe
