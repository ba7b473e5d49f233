#include "support.hpp"

namespace lathe::tests {
namespace {

using Catch::WithinRel;

const std::string navierStokes = "dt(u) + advect(u, u) = -grad(p) + nu*lap(u)";

// Each argument is the inside of a YAML map.
std::string flowIn(const std::string& domain, const std::string& velocity, const std::string& rest,
                   const std::string& equation = navierStokes) {
  return format(
      "model: incompressible-flow\nconstants: {{nu: 1}}\ndomain: {{{}}}\nfields:\n"
      "  u: {{rank: vector, equation: '{}', {}}}\n  p: {{equation: div(u) = 0{}}}\n{}",
      domain, equation, velocity, velocity.starts_with("manufactured") ? ", manufactured: 0" : "", rest);
}

const std::string stirredBox =
    flowIn("x: [0, 1], y: [-1, 1]",
           "manufactured: 'vec(dy(sin(2*x + 0.3)*cos(y + t)*exp(y/2)), -dx(sin(2*x + 0.3)*cos(y + t)*exp(y/2)))', "
           "boundary: {all: dirichlet}",
           "discretization: {x: {n: 16}, y: {n: 16}}\ntime: {integrator: sbdf, step: 0.01, end: 1}");

const std::string heatedCylinder = R"yaml(
model: incompressible-flow
constants: {Ra: 5000}
domain: {coordinates: cylindrical, r: [0, 0.5], z: [0, 1]}
fields:
  u: {rank: vector, equation: "dt(u) + advect(u, u) = -grad(p) + lap(u) + Ra*vec(0, 0, T)", boundary: {all: dirichlet}}
  p: {equation: div(u) = 0}
  T: {equation: "dt(T) + advect(u, T) = lap(T)", initial: 0.5 - z, boundary: {r-max: neumann, all: T = 0.5 - z}}
discretization: {r: {basis: jacobi-galerkin, n: 12}, z: {n: 18}}
)yaml";

}  // namespace

TEST_CASE("Kovasznay flow and its pressure come out with every basis") {
  const std::string basis = GENERATE(from_range(accurateBases()));
  CAPTURE(basis);
  const bool isSpectral = std::ranges::count(spectralBases, basis) > 0;
  const Result result = solve(input("9-flows/kovasznay.yaml"),
                              {exactly("x", basis, isSpectral ? 20 : 40), exactly("y", basis, isSpectral ? 30 : 64)});
  CHECK(result.errors[0].max < (isSpectral ? 1e-8 : 1e-4));
  CHECK(result.errors[1].max < (isSpectral ? 1e-7 : 1e-4));
  CHECK(result.constraints.at(0).second < (isSpectral ? 1e-7 : 1e-4));
  CHECK(result.warnings.empty());
}

TEST_CASE("Each integrator keeps its order in a flow with corners") {
  const auto [integrator, order] = GENERATE(table<std::string, int>({{"sbdf", 2},
                                                                     {"{type: sbdf, order: 3}", 3},
                                                                     {"{type: sbdf, order: 4}", 4},
                                                                     {"cnab2", 2},
                                                                     {"cnab3", 2},
                                                                     {"crank-nicolson", 2}}));
  CAPTURE(integrator);
  const std::string choice = "time.integrator=" + integrator;
  CHECK(observedOrder(errorOf(stirredBox, {choice, "time.step=0.02"}), errorOf(stirredBox, {choice})) > order - 0.35);
}

TEST_CASE("The pressure at the walls leaves every integrator stable") {
  const std::string integrator = GENERATE("sbdf", "{type: sbdf, order: 4}", "cnab2", "cnab3", "ars443", "ark436");
  const std::string basis = GENERATE("gauss-lobatto", "ultraspherical");
  CAPTURE(integrator, basis);
  CHECK(errorOf(stirredBox, {"time.integrator=" + integrator, "time.end=3", exactly("x", basis, 16),
                             exactly("y", basis, 16)}) < 3e-4);
}

TEST_CASE("A Taylor-Green vortex decays between walls that slip") {
  const std::string deck = flowIn(
      "x: [0, pi], y: [0, pi]",
      "initial: 'vec(sin(x)*cos(y), -cos(x)*sin(y))', exact: 'exp(-2*t)*vec(sin(x)*cos(y), -cos(x)*sin(y))', boundary: "
      "{x-min: [u_x = 0, dx(u_y) = 0], x-max: [u_x = 0, dx(u_y) = 0], all: [dy(u_x) = 0, u_y = 0]}",
      "discretization: {x: {n: 20}, y: {n: 20}}\ntime: {integrator: {type: sbdf, order: 3}, step: 0.002, end: 0.3}");
  const Result result =
      solve(deck, {"fields.p.exact=exp(-4*t)*(cos(2*x) + cos(2*y))/4", "output.probes.mean=integral(p)"});
  CHECK(result.errors[0].max < 1e-7);
  CHECK(result.errors[1].max < 1e-7);
  CHECK_THAT(probe(result, "mean"), near(0, 1e-12));
}

TEST_CASE("Flows in a box, a periodic pipe and a cylinder large enough to be streamed") {
  const std::string stepping = "time: {integrator: sbdf, step: 0.002, end: 0.02}\n";
  CHECK(errorOf(flowIn("x: [0, 1], y: [0, 1], z: [0, 1]",
                       "manufactured: 'cos(t)*vec(sin(y + z), cos(x - z), sin(x*y))', boundary: {all: dirichlet}",
                       stepping + "discretization: {x: {n: 10}, y: {n: 10}, z: {n: 10}}")) < 1e-5);
  CHECK(errorOf(flowIn("coordinates: cylindrical, r: [0, 1], z: [0, 2], periodic: [z]",
                       "exact: 'vec(0, 0, 1 - r^2)', boundary: {all: dirichlet}",
                       "discretization: {r: {n: 10}, z: {n: 4}}", navierStokes + " + vec(0, 0, 4)")) < 1e-12);
  CHECK(errorOf(flowIn("coordinates: cylindrical, r: [0, 1], phi: [0, 2*pi], z: [-1, 1]",
                       "manufactured: 'cartesian(sin(y + z), cos(x - z), sin(x*y + 1))', boundary: {all: dirichlet}",
                       stepping + "discretization: {r: {basis: jacobi-galerkin, n: 23}, phi: {n: 44}, z: {basis: "
                                  "jacobi-galerkin, n: 23}}")) < 1e-10);
}

TEST_CASE("A flow over a wall stays accurate for long on the half-line") {
  const std::string basis = GENERATE(from_range(spectralBases));
  CAPTURE(basis);
  const std::string psi = "(sin(x + t)*(1 + z) + cos(2*x)*z + cos(t))*exp(-z)";
  const std::string deck = flowIn("x: [0, 2*pi], z: [0, inf], periodic: [x]",
                                  format("manufactured: 'vec(dz({0}), -dx({0}))', boundary: {{all: dirichlet}}", psi),
                                  "discretization: {x: {n: 12}}\ntime: {integrator: sbdf, step: 0.01, end: 6}");
  CHECK(errorOf(deck, {"constants.nu=0.1", exactly("z", basis, 40, "{type: algebraic, scale: 4}")}) < 3e-4);
}

TEST_CASE("A surface stress from a second field drives the Stokes flow that it should") {
  // T = cos(x) exp(z), and the stream function is z exp(z) sin(x) / 2.
  const std::string deck =
      flowIn("x: [0, 2*pi], z: [-1, 0], periodic: [x]",
             "exact: 'exp(z)*vec((1 + z)*sin(x), -z*cos(x))/2', boundary: {z-max: [dz(u_x) = -dx(T), u_z = 0], z-min: "
             "'u = vec(0, cos(x)/2/exp(1))'}",
             "  T: {equation: lap(T) = 0, boundary: {all: T = cos(x)*exp(z)}}\ndiscretization: {x: {n: 6}, z: {n: 14}}",
             "grad(p) = lap(u)");
  CHECK(errorOf(deck) < 1e-11);
}

TEST_CASE("A start with a divergence is projected") {
  const std::string deck =
      flowIn("x: [0, 2*pi], y: [0, 2*pi], periodic: [x, y]",
             "initial: 'vec(sin(y) + sin(x), cos(y))', exact: 'vec(exp(-t)*sin(y), 0)'",
             "discretization: {x: {n: 8}, y: {n: 8}}\ntime: {integrator: sbdf, step: 0.001, end: 0.1}");
  CHECK(errorOf(deck) < 1e-6);
}

TEST_CASE("What is no incompressible flow is refused") {
  const std::string deck =
      flowIn("x: [0, 1], y: [0, 1]", "boundary: {all: dirichlet}", "discretization: {x: {n: 8}, y: {n: 8}}");
  CHECK_THAT(refusalOf(deck, {"fields.u.boundary.x-min=u = vec(y*(1 - y), 0)"}), Contains("net inflow"));
  CHECK_THAT(refusalOf(deck, {"fields.u.boundary.x-min=u = vec(y*(1 - y)*(0 - t), 0)", "time={step: 0.1, end: 1}"}),
             Contains("net outflow"));
  CHECK_THAT(refusalOf(deck, {"fields.p.boundary.all=neumann"}), Contains("takes no condition"));
  CHECK_THAT(refusalOf(deck, {"fields.u.boundary.x-max=neumann"}), Contains("no open boundaries"));
  CHECK_THAT(refusalOf(deck, {"fields.p.equation=div(u) = x"}), Contains("free of divergence"));
  CHECK_THAT(refusalOf(deck, {"constants.nu=1 + x"}), Contains("needs a constant"));
  CHECK_THAT(refusalOf(deck, {"stability.mode=1"}), Contains("axisymmetric"));
}

TEST_CASE("The rate of an azimuthal wave is that at which it grows in three dimensions") {
  const double rate = solve(heatedCylinder, {"stability.mode=1"})
                          .eigenvalues.value_or(std::vector<std::complex<double>>())
                          .at(0)
                          .real();
  const auto amplitudeAt = [](double end) {
    return probeOf(
        heatedCylinder, "at(u_z, r=0.3, phi=0, z=0.5)",
        {"domain.phi=[0, 2*pi]", "discretization.phi.n=8", "fields.T.initial=0.5 - z + 1e-9*x*(0.75 - r^2)*sin(pi*z)",
         format("time={{integrator: sbdf, step: 5e-4, end: {}}}", end)});
  };
  CHECK(rate > 1);
  CHECK_THAT(std::log(amplitudeAt(0.4) / amplitudeAt(0.3)) / 0.1, WithinRel(rate, 2e-3));
}

TEST_CASE("A wave in pipe flow decays at the rate of Meseguer and Trefethen (2003)") {
  const std::string deck =
      flowIn("coordinates: cylindrical, r: [0, 1], z: [0, 2*pi], periodic: [z]", "boundary: {all: dirichlet}",
             "discretization: {r: {basis: jacobi-galerkin, n: 44}, z: {n: 3}}\nstability: {mode: 1, count: 24}",
             navierStokes + " + vec(0, 0, 4*nu)");
  const auto rates = solve(deck, {"constants.nu=1/9600"}).eigenvalues.value_or(std::vector<std::complex<double>>());
  const auto distanceTo = [&](std::complex<double> wanted) {
    double least = INFINITY;
    for (const std::complex<double> rate : rates) least = std::min(least, std::abs(rate - wanted));
    return least;
  };
  CHECK(distanceTo({-0.023170795764, 0.950481396668}) < 1e-8);
  CHECK(distanceTo(-std::pow(3.831705970207512, 2) / 9600) < 1e-9);
}

TEST_CASE("A large flow has the growth rates of Stokes's eigenproblem in a square") {
  const std::string deck = flowIn("x: [0, 1], y: [0, 1]", "boundary: {all: dirichlet}",
                                  "discretization: {x: {n: 32}, y: {n: 32}}\nstability: {count: 3}");
  const auto rates = solve(deck).eigenvalues.value_or(std::vector<std::complex<double>>());
  // The buckling loads of a clamped plate (Bjorstad and Tjostheim 1999).
  CHECK_THAT(rates.at(0).real(), WithinRel(-52.344691168, 1e-7));
  CHECK_THAT(rates.at(1).real(), WithinRel(-92.124393972, 1e-7));
  CHECK_THAT(rates.at(2).real(), WithinRel(-92.124393972, 1e-7));
}

TEST_CASE("A flow restarts under another integrator") {
  const TemporaryFolder folder;
  run(deckWith(stirredBox, {"time.end=0.5", "output={checkpoint: 1, formats: []}"}), {folder.path()});
  for (const std::string integrator : {"sbdf", "cnab3"}) {
    const Result result = run(deckWith(stirredBox, {"time.integrator=" + integrator}),
                              {.output = std::nullopt, .restart = folder.path() / "checkpoint.nc"});
    CHECK(result.errors[0].max < 2 * errorOf(stirredBox, {"time.integrator=" + integrator}) + 1e-6);
  }
}

}  // namespace lathe::tests
