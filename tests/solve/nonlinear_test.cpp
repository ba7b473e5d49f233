// Steady problems that no direct solver takes alone.
#include "domains.hpp"
#include "support.hpp"

namespace lathe::tests {
namespace {

const std::string bratu =
    deckOf("x: [0, 1]", "equation: lap(u) + lambda*exp(u) = 0, boundary: {all: u = 0}", "constants: {lambda: 1}");

}  // namespace

TEST_CASE("Newton's method finds both of Bratu's solutions") {
  const std::string basis = GENERATE(from_range(accurateBases()));
  CAPTURE(basis);
  CHECK_THAT(probeOf(bratu, "at(u, x=0.5)", {along("x", basis, 48)}), near(0.1405392144004718, 1e-11));
  CHECK_THAT(probeOf(bratu, "at(u, x=0.5)", {along("x", basis, 48), "fields.u.initial=4*sin(pi*x)"}),
             near(4.0914672462, 1e-8));
}

TEST_CASE("Without a solution, Newton's method shows its residuals and a remedy") {
  const std::string basis = GENERATE(from_range(spectralBases));
  CHECK_THAT(failureOf(bratu, {along("x", basis, 48), "constants.lambda=4"}),
             Contains("deck.yaml:3") && Contains("residuals were") && Contains("initial") && Contains("continuation"));
}

TEST_CASE("Newton's method is not misled by a zero guess, an offset or a field that runs away") {
  const std::string basis = along("x", "gauss-lobatto", 32);
  // The flux 1 leaves by radiation alone, so the wall is at 1.
  CHECK_THAT(probeOf(deckOf("x: [0, 1]", "equation: lap(u) = 0, boundary: {x-min: dx(u) = -1, x-max: radiation}"),
                     "at(u, x=0)", {basis}),
             near(2, 1e-11));
  CHECK_THAT(probeOf(deckOf("x: [0, 1]", "equation: lap(u) + exp(u - 1e4) = 0, initial: 1e4, boundary: {all: u = 1e4}"),
                     "at(u, x=0.5) - 1e4", {basis}),
             near(0.1405392144004718, 1e-8));
  CHECK_THAT(failureOf(deckOf("x: [0, 1]", "equation: lap(u) + exp(u) = 0, boundary: {all: neumann}"), {basis}),
             Contains("did not converge"));
}

TEST_CASE("A vorticity without conditions in a box is not to be trusted") {
  CHECK_THAT(warningsOf(solve(R"(
domain: {x: [0, 1], y: [0, 1]}
fields:
  s: {equation: lap(s) = -w, boundary: {all: [dirichlet, neumann]}}
  w: {equation: lap(w) = 1}
discretization: {x: {n: 16}, y: {n: 16}})")),
             Contains("trust only the first"));
}

TEST_CASE("Nonlinear equations and conditions are solved in every geometry") {
  const std::string basis = GENERATE(from_range(spectralBases));
  CAPTURE(basis);
  // Liouville's solution in a disk, and Schuster's polytrope in a ball.
  CHECK(errorOf(
            deckOf(disk, "equation: lap(u) + exp(u) = 0, exact: log(2/(1 + r^2/4)^2), boundary: {all: u = log(1.28)}"),
            {along("r", basis, 24), along("phi", "fourier", 8)}) < 1e-11);
  CHECK(errorOf(deckOf("coordinates: spherical, r: [0, 1]",
                       "equation: lap(u) + u^5 = 0, exact: (1 + r^2/3)^-0.5, boundary: {all: u = sqrt(0.75)}"),
                {along("r", basis, 24)}) < 1e-11);
  // Scherk's minimal surface.
  CHECK(errorOf(deckOf("x: [-1, 1], y: [-1, 1]",
                       "equation: 'div(grad(u)/sqrt(1 + dot(grad(u), grad(u)))) = 0', exact: log(cos(x)/cos(y)), "
                       "boundary: {all: u = log(cos(x)/cos(y))}"),
                {along("x", basis, 24), along("y", basis, 24)}) < 1e-8);
  CHECK(errorOf(deckOf(square,
                       "equation: div((1 + u^2)*grad(u)) = 0, manufactured: 1 + sin(x + y)/2, initial: 1, boundary: "
                       "{x-max: {type: radiation, coefficient: 2}, all: dirichlet}"),
                {along("x", basis, 20), along("y", basis, 20)}) < 1e-10);
}

TEST_CASE("What does not separate converges spectrally") {
  const std::string basis = GENERATE(from_range(spectralBases));
  const auto [equation, wall] = GENERATE(table<std::string, std::string>({{"lap(u) = sin(x*y)*u", "dirichlet"},
                                                                          {"lap(u) + dx(dy(u)) = 1", "dirichlet"},
                                                                          {"div(exp(3*x*y)*grad(u)) = u", "neumann"},
                                                                          {"lap(u) = 1", "{type: robin, a: 2 + y}"}}));
  CAPTURE(basis, equation);
  CHECK(errorOf(deckOf(square, format("equation: {}, manufactured: exp(x)*sin(x + 2*y), boundary: {{all: {}}}",
                                      equation, wall)),
                {along("x", basis, 24), along("y", basis, 24)}) < 1e-10);
}

TEST_CASE("The iterations of GMRES do not grow with n") {
  const std::string deck = deckOf(square,
                                  "equation: div((2 + sin(3*x*y))*grad(u)) + dx(dy(u)) = 0, manufactured: sin(x + "
                                  "2*y), boundary: {all: dirichlet}");
  const auto iterations = [&](int n) {
    return static_cast<double>(
        solve(deck, {format("discretization={{x: {{n: {0}}}, y: {{n: {0}}}}}", n)}).linearIterations.value_or(0));
  };
  CHECK(iterations(32) > 0);
  CHECK(iterations(128) <= 1.2 * iterations(32));
}

TEST_CASE("Fields may be coupled through equations and through conditions") {
  const std::string basis = GENERATE(from_range(spectralBases));
  CAPTURE(basis);
  // Two walls in contact, folded onto one interval.
  CHECK(errorOf(R"(
domain: {x: [0, 1]}
fields:
  u: {equation: lap(u) = 0, exact: 1 - 3*x/4, boundary: {x-min: u = 1, x-max: u = v}}
  v: {equation: lap(v) = 0, boundary: {x-min: v = 0, x-max: 3*dx(v) = -dx(u)}})",
                {along("x", basis, 8)}) < 1e-12);
  CHECK(errorOf(R"(
domain: {x: [0, 1]}
fields:
  u: {equation: dx(u) = v, exact: sin(x), boundary: {x-min: u = 0, x-max: u = sin(1)}}
  v: {equation: dx(v) = -u})",
                {along("x", basis, 16)}) < 1e-12);
  CHECK(errorOf(deckOf(disk,
                       "rank: vector, equation: lap(u) + 2*grad(div(u)) = 0, manufactured: 'cartesian(sin(x + y), "
                       "exp(x)*y, 0)', boundary: {all: dirichlet}"),
                {along("r", basis, 20), along("phi", "fourier", 40)}) < 1e-10);
}

TEST_CASE("Null modes and resonance are told in coupled problems too") {
  const auto insulated = [](const std::string& source) {
    return deckOf(square, "equation: div((2 + x*y)*grad(u)) = " + source + ", boundary: {all: neumann}",
                  "discretization: {x: {n: 16}, y: {n: 16}}");
  };
  CHECK_THAT(warningsOf(solve(insulated("y"))), Contains("zero mean"));
  CHECK_THAT(refusalOf(insulated("1")), Contains("incompatible"));
  CHECK_THAT(refusalOf(R"(
domain: {x: [0, pi]}
fields:
  u: {equation: lap(u) + v = 1, boundary: {all: dirichlet}}
  v: {equation: lap(v) + u = 0, boundary: {all: dirichlet}})",
                       {along("x", "ultraspherical", 32)}),
             Contains("resonant"));
  CHECK_THAT(refusalOf(bratu, {"output.condition=true"}), Contains("never assembled"));
}

TEST_CASE("Coupled eigenproblems have their published values") {
  const auto first = [](const std::string& deck, const Assignments& assignments) {
    return solve(deck, assignments).eigenvalues.value_or(std::vector<std::complex<double>>()).at(0);
  };
  const std::string basis = GENERATE("gauss-lobatto", "jacobi-galerkin", "ultraspherical");
  CAPTURE(basis);
  // Free plates: Rayleigh (1916).
  CHECK_THAT(first(R"(
domain: {z: [0, 1]}
constants: {k: pi/sqrt(2)}
fields:
  w: {equation: lap(w) - k^2*w = s, boundary: {all: dirichlet}}
  s: {equation: lap(s) - k^2*s = Ra*k^2*T, boundary: {all: dirichlet}}
  T: {equation: lap(T) - k^2*T + w = 0, boundary: {all: dirichlet}}
eigen: {variable: Ra})",
                   {along("z", basis, 20)})
                 .real(),
             near(27 * std::pow(pi, 4) / 4, 1e-8));
  // A string with a mass at its end: k tan k = 1.
  CHECK_THAT(first(deckOf("x: [0, 1]", "equation: -lap(u) = E*u, boundary: {x-min: u = 0, x-max: dx(u) = E*u}",
                          "eigen: {variable: E}"),
                   {along("x", basis, 20)})
                 .real(),
             near(std::pow(0.8603335890193798, 2), 1e-11));
  // Two coupled oscillators, with the frequencies sqrt(1 +- 1/2). At this n, they are sought in a subspace.
  CHECK_THAT(
      first(deckOf("x: [-7, 7], y: [-7, 7]",
                   "equation: -lap(u) + (x^2 + y^2 + x*y)*u = E*u, boundary: {all: dirichlet}", "eigen: {variable: E}"),
            {along("x", basis, 44), along("y", basis, 44)})
          .real(),
      near(std::sqrt(1.5) + std::sqrt(0.5), 1e-7));
}

}  // namespace lathe::tests
