// Systems whose fields differ widely in size, or hold nothing but the round-off of the others.
#include "support.hpp"

namespace lathe::tests {
namespace {

// The pressure of water at rest takes up its whole weight.
std::string waterAtRest(const std::string& domain) {
  return format(R"y(
domain: {{{}}}
fields:
  u:
    rank: vector
    equation: dt(u) + advect(u, u) = 1e-6*lap(u) - grad(p)/1000 + vec(0, -9.8)
    boundary: {{all: dirichlet}}
    exact: vec(0, 0)
  p: {{equation: div(u) = 0, exact: 9800*(0.5 - y)}}
discretization: {{x: {{n: 12}}, y: {{n: 12}}}}
)y",
                domain);
}

}  // namespace

// Ions at a charged wall follow Boltzmann's law, c = c0 exp(-V/Vt).
TEST_CASE("A nonlinear system has the same solution in any units") {
  const double density = GENERATE(1e-20, 1.0, 6e23);
  CAPTURE(density);
  const Result result = solve(R"y(
constants: {c0: 1}
domain: {x: [0, 1e-7]}
fields:
  c:
    equation: dx(dx(c) + c*dx(V)/0.025) = 0
    boundary: {x-min: dx(c) + c*dx(V)/0.025 = 0, x-max: c = c0}
    initial: c0
  n:
    equation: dx(dx(n) - n*dx(V)/0.025) = 0
    boundary: {x-min: dx(n) - n*dx(V)/0.025 = 0, x-max: n = c0}
    initial: c0
  V:
    equation: 7e-10*dx(V, 2) = 96000*(n - c)/c0
    boundary: {x-min: V = 0.05, x-max: V = 0}
output: {probes: {c: "at(c, x=0)/c0", n: "at(n, x=0)/c0"}}
)y",
                              {format("constants.c0={}", density)});
  CHECK_THAT(probe(result, "c"), near(std::exp(-2), 1e-9));
  CHECK_THAT(probe(result, "n"), near(std::exp(2), 1e-8));
}

TEST_CASE("Stokes flow in a box has the same solution at any viscosity") {
  const double viscosity = GENERATE(1e-18, 1.0, 1e18);
  CAPTURE(viscosity);
  const Result result = solve(R"y(
constants: {mu: 1}
domain: {x: [0, 1], y: [0, 1]}
fields:
  u: {rank: vector, equation: mu*lap(u) = grad(p), boundary: {all: "u = vec(y^2, 0)"}, exact: "vec(y^2, 0)"}
  p: {equation: div(u) = 0, exact: mu*(2*x - 1)}
discretization: {x: {n: 16}, y: {n: 16}}
)y",
                              {format("constants.mu={}", viscosity)});
  CHECK(result.errors[0].max < 1e-12);
  CHECK(result.errors[1].max < 1e-10 * viscosity);
}

TEST_CASE("A fluid at rest under gravity stays at rest") {
  const std::string domain = GENERATE("x: [0, 1], y: [0, 1]", "x: [0, 1], y: [0, 1], periodic: [x]");
  const Assignments time =
      GENERATE(Assignments{}, Assignments{"time={tolerance: 1e-4, end: 1}"}, Assignments{"time={step: 0.1, end: 1}"});
  CAPTURE(domain, time);
  const Result result = solve(waterAtRest(domain), time);
  // The round-off of the weight drives a flow of about epsilon g L^2 / nu.
  CHECK(result.errors[0].max < 1e-8);
  CHECK(result.errors[1].max < 1e-6 * 9800);
  CHECK(result.warnings.empty());
}

// With u = sin(pi x) exp(-pi^2 t), the small field must be followed to its own tolerance.
TEST_CASE("The step control follows a field that is far smaller than another") {
  const Result result = solve(R"y(
domain: {x: [0, 1]}
fields:
  u: {equation: dt(u) = lap(u), initial: sin(pi*x), boundary: {all: dirichlet}, exact: sin(pi*x)*exp(-pi^2*t)}
  c: {equation: dt(c) = lap(c), initial: 1e20, boundary: {all: neumann}}
discretization: {x: {n: 16}}
time: {tolerance: 1e-7, end: 0.1}
)y");
  CHECK(result.errors[0].max < 1e-5);
}

}  // namespace lathe::tests
