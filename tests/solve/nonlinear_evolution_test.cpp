// Evolutions with nonlinear terms, several fields and constraints.
#include "support.hpp"

namespace lathe::tests {
namespace {

double orderOf(const std::string& deck, Assignments assignments, double step) {
  assignments.push_back(format("time.step={}", step));
  const double coarse = errorOf(deck, assignments);
  assignments.push_back(format("time.step={}", step / 2));
  return observedOrder(coarse, errorOf(deck, assignments));
}

const std::string ring = "x: [0, 2*pi], periodic: [x]";

}  // namespace

TEST_CASE("Integrators keep their order with nonlinear terms, walls and constraints") {
  const auto [integrator, order] = GENERATE(table<std::string, int>(
      {{"crank-nicolson", 2}, {"cnab2", 2}, {"{type: sbdf, order: 3}", 3}, {"{type: sbdf, order: 4}", 4}}));
  CAPTURE(integrator);
  const Assignments method{along("x", "gauss-lobatto", 20), format("time={{integrator: {}, end: 1}}", integrator)};
  CHECK(orderOf(deckOf("x: [0, 1]",
                       "equation: dt(u) = dx((1 + u^2)*dx(u)), manufactured: 1 + sin(x + 2*t)/2, boundary: {x-min: "
                       "dirichlet, x-max: radiation}"),
                method, 0.02) > order - 0.2);
  CHECK(orderOf(R"(
domain: {x: [0, 1]}
fields:
  u: {equation: dt(u) + dx(v)*dx(u) = lap(u) + 3*v, manufactured: sin(x + 2*t), boundary: {all: dirichlet}}
  v: {equation: lap(v) = u, manufactured: cos(x - t), initial: 0, boundary: {all: dirichlet}})",
                method, 0.01) > order - 0.2);
}

TEST_CASE("Nonlinear diffusion is stable at long steps") {
  const std::string integrator = GENERATE("cnab2", "sbdf", "ars443");
  // The explicit limit on this grid is below 1e-6.
  CHECK(orderOf(deckOf("x: [0, 1]",
                       "equation: dt(u) = dx(u*dx(u)), manufactured: 2 + sin(3*x + t), boundary: {all: dirichlet}"),
                {along("x", "ultraspherical", 64), format("time={{integrator: {}, end: 2}}", integrator)}, 0.1) > 1.7);
}

TEST_CASE("A field may start at zero in implicit steps") {
  const std::string integrator = GENERATE("crank-nicolson", "ars443", "sbdf");
  CAPTURE(integrator);
  // The soliton of the cubic Schroedinger equation, as two real fields.
  CHECK(orderOf(R"(
domain: {x: [-24, 24], periodic: [x]}
fields:
  u: {equation: dt(u) = -lap(v) - 2*(u^2 + v^2)*v, initial: sech(x), exact: sech(x)*cos(t)}
  v: {equation: dt(v) = lap(u) + 2*(u^2 + v^2)*u})",
                {along("x", "fourier", 192), format("time={{integrator: {}, end: 0.5}}", integrator)}, 0.0125) > 1.8);
}

TEST_CASE("The equation of Cahn and Hilliard works as two fields") {
  // A small ripple of wavenumber 3 grows at the rate k^2 (1 - k^2/50).
  CHECK_THAT(probeOf(R"(
domain: {x: [0, 2*pi], periodic: [x]}
fields:
  c: {equation: dt(c) = lap(m), initial: 1e-4*cos(3*x)}
  m: {equation: m = c^3 - c - lap(c)/50}
discretization: {x: {n: 32}}
time: {integrator: ars443, step: 0.002, end: 0.1})",
                     "1e4*at(c, x=0)"),
             near(std::exp(0.738), 1e-5));
}

TEST_CASE("Steps that ring get a warning") {
  const std::string deck = deckOf("x: [0, 1]", "equation: dt(u) = lap(u) - 1e4*u, initial: 1, boundary: {all: neumann}",
                                  "discretization: {x: {n: 8}}\ntime: {integrator: crank-nicolson, step: 0.1, end: 1}");
  CHECK_THAT(warningsOf(solve(deck)), Contains("jumps from step to step"));
  CHECK(solve(deck, {"time.integrator=sbdf"}).warnings.empty());
}

TEST_CASE("A wave equation works in its first-order form") {
  const std::string basis = GENERATE(from_range(spectralBases));
  CAPTURE(basis);
  CHECK(errorOf(R"(
domain: {x: [0, pi]}
fields:
  u: {equation: dt(u) = v, initial: sin(2*x), exact: sin(2*x)*cos(2*t), boundary: {all: dirichlet}}
  v: {equation: dt(v) = lap(u)}
time: {integrator: ark436, step: 0.02, end: 2})",
                {along("x", basis, 24)}) < 1e-7);
}

TEST_CASE("Dealiased products conserve the energy of Burgers' equation past its shock") {
  const std::string deck = deckOf(ring, "equation: dt(u) + u*dx(u) = 0, initial: sin(x)",
                                  "time: {integrator: ark436, step: 0.002, end: 1.5}\ndiscretization: {x: {n: 32}}");
  CHECK_THAT(probeOf(deck, "integral(u^2)"), near(pi, 1e-8));
  CHECK(std::abs(probeOf(deck, "integral(u^2)", {"discretization.dealias=false"}) - pi) > 1e-3);
}

TEST_CASE("The step follows a speed that depends on the field") {
  const auto steps = [](int mean) {
    const Result result =
        solve(deckOf(ring, format("equation: dt(u) + u*dx(u) = lap(u), initial: {} + sin(x)/100", mean),
                     "time: {integrator: ars443, cfl: 0.5, end: 1}\ndiscretization: {x: {n: 32}}"));
    return static_cast<double>(result.time.value_or(Result::Time()).steps);
  };
  for (const int speed : {10, 40}) {
    const double least = speed / (0.5 * 2 * pi / 32);
    CHECK(steps(speed) >= least);
    CHECK(steps(speed) < 1.5 * least);
  }
}

TEST_CASE("A resumed run with constraints equals an unbroken one") {
  const TemporaryFolder folder;
  const std::string deck = R"(
domain: {x: [0, 2*pi], y: [0, 2*pi], periodic: [x, y]}
fields:
  w: {equation: dt(w) + dy(s)*dx(w) - dx(s)*dy(w) = lap(w)/10, initial: sin(x)*cos(y) + cos(2*x + y)}
  s: {equation: lap(s) = -w}
discretization: {x: {n: 24}, y: {n: 24}}
time: {integrator: {type: sbdf, order: 3}, step: 0.02, end: 1}
output: {formats: [], probes: {w: 'at(w, x=1, y=2)'}})";
  run(deckWith(deck, {"time.end=0.5", "output.checkpoint=0.5"}), {folder.path()});
  RunOptions options;
  options.restart = folder.path() / "checkpoint.nc";
  CHECK(probe(run(deckWith(deck, {"fields.w.initial=0"}), options), "w") == probe(solve(deck), "w"));
}

}  // namespace lathe::tests
