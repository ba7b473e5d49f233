// Conditions that hold dt.
#include "support.hpp"

namespace lathe::tests {
namespace {

// This is the first root of k tan(k) = 1.
const std::string root = "constants: {k: 0.8603335890193797}\n";

const std::string rod = deckOf("x: [0, 1]",
                               "equation: 'dt(u) = dx(u, 2)', initial: sin(k*x), exact: sin(k*x)*exp(-k^2*t), "
                               "boundary: {x-min: u = 0, x-max: dt(u) = -dx(u)}",
                               root + "discretization: {x: {n: 16}}\ntime: {integrator: ark436, step: 0.02, end: 1}\n");

}  // namespace

TEST_CASE("A wall with a heat capacity is solved directly, in every basis") {
  const std::string basis = GENERATE(from_range(accurateBases()));
  CAPTURE(basis);
  const Result result = solve(rod, {along("x", basis, 16)});
  CHECK(result.errors.at(0).max < 1e-9);
  CHECK(result.linearIterations == 0);
}

TEST_CASE("A wall with a heat capacity keeps the order of each integrator") {
  const auto [integrator, order] = GENERATE(table<std::string, int>(
      {{"crank-nicolson", 2}, {"cnab2", 2}, {"{type: sbdf, order: 3}", 3}, {"ars443", 3}, {"ark436", 4}}));
  const auto errorAt = [&, name = integrator](double step) {
    return errorOf(rod, {"time.integrator=" + name, format("time.step={}", step)});
  };
  CHECK_THAT(observedOrder(errorAt(0.05), errorAt(0.025)), near(order, 0.3));
}

TEST_CASE("A condition with dt may be nonlinear, or hold only the rate of a number") {
  CHECK(errorOf(rod, {"fields.u.boundary.x-max=(1 + u^2)*dt(u) = -dx(u)*(1 + (sin(k)*exp(-k^2*t))^2)"}) < 1e-8);
  CHECK(errorOf(rod, {"fields.u.boundary.x-max=dx(u) = -dt(T)",
                      "unknowns.T={equation: 'T = at(u, x=1)', initial: sin(k)}"}) < 1e-8);
}

TEST_CASE("A wall whose capacity vanishes gives the condition without it") {
  CHECK(errorOf(deckOf("x: [0, 1]",
                       "equation: 'dt(u) = dx(u, 2)', initial: exp(x), exact: exp(x + t), "
                       "boundary: {x-min: u = exp(t), x-max: 1e-12*dt(u) + dx(u) = exp(1 + t)}",
                       "discretization: {x: {n: 16}}\ntime: {step: 1e-3, end: 0.1}")) < 1e-7);
}

TEST_CASE("Walls with dt serve in every geometry") {
  const auto [domain, boundary, sizes] = GENERATE(table<std::string, std::string, std::string>({
      {"x: [0, 1], y: [0, 1]",
       "x-max: dt(u) = -dx(u), y-min: neumann, y-max: 2*dt(u) + dy(u) + u^3 = 0, x-min: dirichlet",
       "x: {n: 12}, y: {n: 12}"},
      {"coordinates: cylindrical, r: [0, 1], phi: [0, 2*pi]", "r-max: 'dt(u) = -dr(u) + dphi(u, 2)'",
       "r: {n: 12}, phi: {n: 20}"},
      {"coordinates: cylindrical, r: [0, 1], phi: [0, 2*pi], z: [0, 1]",
       "r-max: dt(u) = -dr(u), z-min: dt(u) = dz(u), z-max: dirichlet", "r: {n: 12}, phi: {n: 20}, z: {n: 6}"},
  }));
  CAPTURE(domain);
  CHECK(errorOf(deckOf(domain,
                       "equation: dt(u) = lap(u), manufactured: exp(x/2)*(2 + y)*(1 + t), boundary: {" + boundary + "}",
                       "discretization: {" + sizes + "}\ntime: {step: 0.05, end: 0.2}")) < 1e-8);
}

TEST_CASE("A condition may be all that evolves, and may be of second order") {
  const std::string wave =
      deckOf("x: [0, 2*pi], y: [-1, 0], periodic: [x]",
             "equation: lap(u) = 0, initial: cos(x)*cosh(1), exact: cos(x)*cosh(y + 1)*exp(-tanh(1)*t), "
             "boundary: {y-min: neumann, y-max: dt(u) = -dy(u)}",
             "discretization: {x: {n: 8}, y: {n: 14}}\ntime: {integrator: ark436, step: 0.02, end: 1}");
  CHECK(errorOf(wave) < 1e-8);
  CHECK(errorOf(wave, {"fields.u.boundary.y-max='dt(u, 2) = -dy(u)'", "fields.u.initial=cos(x)*cosh(y + 1)",
                       "fields.u.exact=cos(x)*cosh(y + 1)*cos(sqrt(tanh(1))*t)"}) < 1e-8);
  CHECK(errorOf(rod, {"fields.u.equation='dt(u, 2) = dx(u, 2)'", "fields.u.boundary.x-max='dt(u, 2) = -dx(u)'",
                      "fields.u.exact=sin(k*x)*cos(k*t)"}) < 1e-8);
}

TEST_CASE("Growth rates feel the dt of a condition, and a steady state does not") {
  const std::string basis = GENERATE(from_range(spectralBases));
  CAPTURE(basis);
  const Result result = solve(
      deckOf("x: [0, 1]", "equation: 'dt(u) = dx(u, 2)', exact: x, boundary: {x-min: u = 0, x-max: dt(u) = 1 - dx(u)}",
             "stability: {count: 1}"),
      {along("x", basis, 20)});
  CHECK(result.errors.at(0).max < 1e-12);
  CHECK(std::abs(result.eigenvalues.value_or(std::vector<std::complex<double>>()).at(0) +
                 std::pow(0.8603335890193797, 2)) < 1e-10);
}

}  // namespace lathe::tests
