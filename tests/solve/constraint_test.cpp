// Equations without dt, and constraints that lack the field which enforces them.
#include "support.hpp"

namespace lathe::tests {
namespace {

std::string stokesIn(const std::string& domain, const std::string& velocity, const std::string& pressure,
                     const std::string& inertia = "0") {
  return format(
      "domain: {{{}}}\nfields:\n"
      "  u: {{rank: vector, equation: '{} = lap(u) - grad(p)', manufactured: '{}', boundary: {{all: dirichlet}}}}\n"
      "  p: {{equation: div(u) = 0, manufactured: '{}'}}\n",
      domain, inertia, velocity, pressure);
}

const std::string solenoidal = "vec(sin(x)*exp(y), -cos(x)*exp(y))";
const std::string periodicChannel = "x: [0, 2*pi], y: [0, 1], periodic: [x]";

}  // namespace

TEST_CASE("Stokes flow needs no model, in any geometry or basis") {
  const std::string basis = GENERATE(from_range(spectralBases));
  const std::vector<std::pair<std::string, Assignments>> problems{
      {stokesIn(periodicChannel, solenoidal, "cos(x)*exp(-y) + y^2"),
       {exactly("x", "fourier", 8), exactly("y", basis, 20)}},
      {stokesIn("x: [0, 1], y: [0, 1]", solenoidal, "cos(x)*exp(-y)"),
       {exactly("x", basis, 16), exactly("y", basis, 17)}},
      {stokesIn("coordinates: cylindrical, r: [0, 1], phi: [0, 2*pi]", "cartesian(sin(x)*exp(y), -cos(x)*exp(y), x*y)",
                "cos(x)*exp(-y)"),
       {exactly("r", basis, 18), exactly("phi", "fourier", 36)}},
      {stokesIn("coordinates: cylindrical, r: [0, 1], z: [0, 1]", "vec(-r*cos(z)/2, r*z, sin(z))", "cos(r^2)*z"),
       {exactly("r", basis, 20), exactly("z", basis, 16)}}};
  for (const auto& [deck, method] : problems) {
    CAPTURE(deck, basis);
    const Result result = solve(deck, method);
    CHECK(result.errors[0].max < 1e-10);
    CHECK(result.errors[1].max < 1e-8);
    CHECK(result.warnings.empty());
  }
}

TEST_CASE("A vector about an axis is solved without iteration, however strong its coupling") {
  const std::string disk = "coordinates: cylindrical, r: [0, 1], phi: [0, 2*pi]";
  const std::string velocity = "cartesian(sin(x)*exp(y), -cos(x)*exp(y), 0)";
  const std::string deck = GENERATE_COPY(
      stokesIn(disk, velocity, "cos(x)*exp(-y)"),
      stokesIn("coordinates: cylindrical, r: [0.5, 1], phi: [0, 2*pi]", velocity, "x*y"),
      stokesIn(disk + ", z: [0, 2*pi], periodic: [z]", velocity + "*cos(z)", "x*y*sin(z)",
               "1000*cross(vec(0, 0, 1), u)") +
          "discretization: {z: {n: 4}}\n",
      deckOf(disk,
             "rank: vector, equation: lap(u) + 100*grad(div(u)) = 0, boundary: {all: dirichlet}, manufactured: '" +
                 velocity + "*x'"));
  const std::string basis = GENERATE(from_range(spectralBases));
  CAPTURE(deck, basis);
  const Result result = solve(deck, {exactly("r", basis, 20), exactly("phi", "fourier", 40)});
  CHECK(result.errors[0].max < 1e-9);
  CHECK(result.linearIterations == 0);
}

// A damped step of first order would leave an error of that order in the pressure.
TEST_CASE("The damped start of a constrained evolution costs no accuracy") {
  const Result result =
      solve(stokesIn("coordinates: cylindrical, r: [0, 1], phi: [0, 2*pi], z: [0, 2*pi], periodic: [z]",
                     "cartesian(sin(x)*exp(y), -cos(x)*exp(y), 0)*cos(z)*cos(t)", "x*y*sin(z)", "dt(u)"),
            {"discretization={r: {n: 20}, phi: {n: 36}, z: {n: 4}}", "time={step: 1e-3, end: 2e-3}"});
  CHECK(result.errors[0].max < 1e-10);
  CHECK(result.errors[1].max < 1e-5);
}

// The stream function cos(m z)/cos(m) - cosh(z)/cosh(1) has no slip if m tan(m) = -tanh(1), and decays at 1 + m^2.
TEST_CASE("Primitive variables have the Stokes spectrum, and no spurious mode") {
  double m = 3;
  for (int step = 0; step < 100; ++step) m = pi - std::atan(std::tanh(1) / m);
  const std::string basis = GENERATE(from_range(spectralBases));
  CAPTURE(basis);
  const Result result = solve(R"y(
domain: {z: [-1, 1]}
fields:
  u: {equation: 's*u = -i*p + dz(u, 2) - u', boundary: {all: u = 0}}
  w: {equation: 's*w = -dz(p) + dz(w, 2) - w', boundary: {all: w = 0}}
  p: {equation: i*u + dz(w) = 0}
eigen: {variable: s, count: all})y",
                              {exactly("z", basis, 24)});
  const std::vector<std::complex<double>> rates = result.eigenvalues.value_or(std::vector<std::complex<double>>());
  REQUIRE(rates.size() == 22);
  CHECK_THAT(std::ranges::max(rates, {}, [](auto rate) { return rate.real(); }).real(), near(-1 - m * m, 1e-9));
}

// Without a wave along the pipe, the stream function is J_m(k r) - r^m J_m(k), which has no slip if J_(m+1)(k) = 0.
TEST_CASE("Each basis has the Stokes modes of a disk, whose components differ on the axis") {
  const std::string basis = GENERATE(from_range(spectralBases));
  const auto [mode, zero] = GENERATE(table<int, double>({{1, 5.135622301840683}, {2, 6.380161895923984}}));
  CAPTURE(basis, mode);
  const Result result = solve(format(R"y(
domain: {{coordinates: cylindrical, r: [0, 1], mode: {}}}
fields:
  u: {{rank: vector, equation: s*u + lap(u) = grad(p), boundary: {{all: dirichlet}}}}
  p: {{equation: div(u) = 0}}
eigen: {{variable: s, count: 2, near: {}}})y",
                                     mode, zero * zero + 1),
                              {exactly("r", basis, 24)});
  CHECK(std::abs(result.eigenvalues.value_or(std::vector<std::complex<double>>(1))[0] - zero * zero) < 1e-8);
}

TEST_CASE("The pressure of an evolution starts right, and keeps the order of the trapezoidal rule") {
  const std::string deck = stokesIn(periodicChannel, solenoidal + "*cos(t)", "(cos(x)*exp(-y) + y^2)*exp(t)", "dt(u)") +
                           "discretization: {x: {n: 8}, y: {n: 16}}";
  const auto errorAt = [&](double step) {
    return solve(deck, {format("time={{step: {}, end: 0.4}}", step)}).errors[1].max;
  };
  CHECK(observedOrder(errorAt(0.02), errorAt(0.01)) > 1.9);
}

TEST_CASE("A mixed form takes its condition on either field") {
  const std::string darcy =
      "domain: {x: [0, 1], y: [0, 1]}\nfields:\n  u: {rank: vector, equation: u + grad(p) = 0}\n  p: {equation: div(u) "
      "= 2*pi^2*f, exact: f}";
  CHECK(errorOf(darcy, {"constants.f=sin(pi*x)*sin(pi*y)", "fields.p.boundary.all=p = 0"}) < 1e-9);
  CHECK(errorOf(darcy, {"constants.f=cos(pi*x)*cos(pi*y)",
                        "fields.u.boundary={x-min: u_x = 0, x-max: u_x = 0, y-min: u_y = 0, y-max: u_y = 0}"}) < 1e-9);
}

TEST_CASE("A stress on one wall fixes the pressure, and an inflow without one is refused") {
  const std::string deck = R"y(
domain: {x: [0, 1], y: [0, 1]}
fields:
  u: {rank: vector, equation: lap(u) = grad(p), boundary: {all: dirichlet, x-min: 'u = vec(y*(1 - y), 0)'}}
  p: {equation: div(u) = 0, exact: 2*(1 - x)})y";
  CHECK(errorOf(deck, {"fields.u.boundary.x-max=[dx(u_x) = p, u_y = 0]"}) < 1e-10);
  CHECK_THAT(refusalOf(deck), Contains("incompatible") && Contains("differ by 0.1666"));
}

// The flux through each wall is that of V, so u settles to a slope about its first mean.
TEST_CASE("A field without dt starts from its computed values") {
  CHECK(errorOf(R"y(
domain: {x: [0, 10]}
fields:
  u: {equation: 'dt(u) = dx(u, 2)', initial: 1, exact: 2 - x/5, boundary: {all: dx(u) + dx(V) = 0}}
  V: {equation: 'dx(V, 2) = 0', boundary: {x-min: V = -1, x-max: V = 1}}
time: {end: 200, step: 1})y") < 1e-6);
}

TEST_CASE("A field without dt meets its equation at the end of any integrator's step") {
  const std::string integrator = GENERATE("crank-nicolson", "cnab2", "sbdf", "ars443", "ark436");
  CAPTURE(integrator);
  CHECK(probeOf(R"y(
domain: {x: [0, 2*pi], periodic: [x]}
fields:
  c: {equation: dt(c) = lap(m), initial: cos(x)/2 + sin(2*x)/4}
  m: {equation: m = c^3 - c - lap(c)/4 + sin(5*t)*cos(x), initial: 7}
discretization: {x: {n: 96}}
time: {step: 0.01, end: 0.3})y",
                "maximum(abs(c^3 - c - lap(c)/4 + sin(5*t)*cos(x) - m))", {"time.integrator=" + integrator}) < 1e-11);
}

TEST_CASE("The pressure of the Taylor-Green vortex is as good as its velocity, with any integrator") {
  const std::string integrator = GENERATE("crank-nicolson", "sbdf", "ars443", "ark436");
  CAPTURE(integrator);
  const Result result = solve(R"y(
domain: {x: [0, 2*pi], y: [0, 2*pi], periodic: [x, y]}
fields:
  u:
    rank: vector
    equation: dt(u) + advect(u, u) = lap(u)/10 - grad(p)
    initial: vec(sin(x)*cos(y), -cos(x)*sin(y))
  p: {equation: div(u) = 0, exact: (cos(2*x) + cos(2*y))/4*exp(-0.4*t)}
discretization: {x: {n: 8}, y: {n: 8}}
time: {step: 0.02, end: 1}
)y",
                              {"time.integrator=" + integrator});
  CHECK(result.errors[0].max < 1e-4);
}

// Any mean flow may be added, with the shift of phase that it causes.
TEST_CASE("Kolmogorov flow is found, with a warning of its family") {
  const Result result = solve(R"y(
domain: {x: [0, 2*pi], y: [0, 2*pi], periodic: [x, y]}
fields:
  u: {rank: vector, equation: "advect(u, u) = lap(u) - grad(p) + vec(sin(y), 0)", exact: "vec(sin(y), 0)"}
  p: {equation: div(u) = 0}
discretization: {x: {n: 16}, y: {n: 16}}
)y");
  CHECK(result.errors[0].max < 1e-12);
  CHECK_THAT(warningsOf(result), Contains("family"));
}

}  // namespace lathe::tests
