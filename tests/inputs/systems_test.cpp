// The decks in inputs/10-systems, against closed forms and the values that reference/systems.py computes.
#include <cmath>
#include <complex>

#include "support.hpp"

namespace lathe::tests {

using Catch::WithinRel;

namespace {

Result solveSystemsDeck(const std::string& name, const Assignments& assignments = {}) {
  Result result = solve(input("10-systems/" + name + ".yaml"), assignments);
  CHECK(warningsOf(result).empty());
  return result;
}

}  // namespace

TEST_CASE("The shipped soliton breathes as its closed form does") {
  // At x = 0, the closed form has |u|^2 = 32 / (5 + 3 cos 4t).
  const Result result = solveSystemsDeck("soliton", {"time.end=1"});
  CHECK(result.errors.at(0).max < 1e-6);
  CHECK_THAT(probe(result, "peak"), WithinRel(std::sqrt(32 / (5 + 3 * std::cos(4.0))), 1e-6));
  CHECK_THAT(probe(result, "mass"), WithinRel(8.0, 1e-8));
}

TEST_CASE("The shipped spiral turns at the frequency of a rigid spiral") {
  // SciPy's solve_bvp finds the radial profile and its frequency. The step of the deck costs 3e-5.
  CHECK_THAT(probe(solveSystemsDeck("spiral"), "frequency"), near(0.90823645, 5e-5));
  const Result finer = solveSystemsDeck("spiral", {"time.step=0.02", "discretization.phi.n=16"});
  CHECK_THAT(probe(finer, "frequency"), near(0.90823645, 4e-6));
}

TEST_CASE("The shipped mixture keeps its mass and loses the known energy") {
  const Result result = solveSystemsDeck("cahn-hilliard");
  CHECK_THAT(probe(result, "mass"), WithinRel(0.4 * pi * pi, 1e-10));
  // Fourier collocation with Runge-Kutta steps of 1e-4 gives this energy on both 128^2 and 192^2 points.
  CHECK_THAT(probe(result, "energy"), WithinRel(6.54908, 5e-5));
}

TEST_CASE("The shipped cantilever vibrates at its natural frequencies") {
  // These are the first two roots of cos(b) cosh(b) = -1. The frequency is b^2.
  const double b = GENERATE(1.875104068711961, 4.694091132974175);
  const std::string root = format("constants.b={}", b);
  CHECK_THAT(probe(solveSystemsDeck("cantilever", {root}), "bending-energy"), WithinRel(std::pow(b, 4) / 8, 1e-8));
  // After whole periods the beam is straight, and any error in the frequency shows in full.
  const Result straight = solveSystemsDeck("cantilever", {root, "time.end=4*pi/frequency"});
  CHECK_THAT(probe(straight, "tip"), near(0, 1e-8));
  CHECK(straight.errors.at(0).max < 1e-8);
}

TEST_CASE("The shipped scattered wave is that of the Bessel series") {
  // Each azimuthal mode is the sum of two Hankel functions that meets both conditions.
  const Result result = solveSystemsDeck("scattering");
  CHECK_THAT(probe(result, "front"), near(1.514030997935, 1e-9));
  CHECK_THAT(probe(result, "shadow"), near(0.121821861230, 1e-9));
  CHECK_THAT(probe(result, "cross-section"), near(4.674089979071, 1e-9));
  // In the unbounded plane, the cross-section is 4/k times the sum of |J_m(k) / H_m(k)|^2.
  CHECK_THAT(probe(result, "cross-section"), WithinRel(4.674128359, 2e-5));
}

TEST_CASE("The shipped pipe flow has the known centre mode and wall mode") {
  // A Galerkin method without a pressure gives these digits with both 80 and 100 functions free of divergence.
  const std::complex<double> centre(-0.02270491455, -0.95148119473);
  const std::complex<double> wall(-0.04723219959, -0.27378870933);
  const Result result = solveSystemsDeck("pipe-stability");
  const std::vector<std::complex<double>> rates = result.eigenvalues.value_or(std::vector<std::complex<double>>());
  CHECK(std::abs(rates.at(0) - centre) < 1e-9);
  CHECK(std::abs(rates.at(1) - wall) < 1e-8);
}

}  // namespace lathe::tests
