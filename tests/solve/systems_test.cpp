// Several fields that are solved as one system.
#include "discretized.hpp"
#include "domains.hpp"
#include "support.hpp"

namespace lathe::tests {
namespace {

std::vector<std::string> planLines(const std::string& deck, const Assignments& assignments = {}) {
  const Discretized posed(deckWith(deck, assignments));
  return describe(posed.setup.analysis->plan(*posed.mesh), posed.mesh->domain());
}

const std::string ekmanLayer = R"y(
constants: {s: z/sqrt(2e-6)}
domain: {z: [0, 1]}
fields:
  u: {equation: '-v = 1e-6*dz(u, 2)', exact: 1 - exp(-s)*cos(s), boundary: {z-min: u = 0, z-max: u = 1}}
  v: {equation: 'u - 1 = 1e-6*dz(v, 2)', exact: exp(-s)*sin(s), boundary: {all: v = 0}}
discretization: {z: {basis: ultraspherical, n: 400}})y";

const std::string outgoingPair = R"y(
domain: {x: [0, 1]}
fields:
  a: {equation: 'dx(a, 2) + 100*a = 0', exact: cos(10*x), boundary: {x-min: a = 1, x-max: dx(a) = -10*b}}
  b: {equation: 'dx(b, 2) + 100*b = 0', exact: sin(10*x), boundary: {x-min: b = 0, x-max: dx(b) = 10*a}})y";

}  // namespace

TEST_CASE("A strongly coupled pair is solved directly") {
  const Result result = solve(ekmanLayer);
  CHECK(worstError(result) < 1e-11);
  CHECK(result.linearIterations == 0);
  CHECK_THAT(joined(planLines(ekmanLayer)), Contains("a direct solve") && Contains("u and v are solved together"));
}

TEST_CASE("A pair that is coupled only at a wall is solved directly, in every basis") {
  const std::string basis = GENERATE(from_range(accurateBases()));
  CAPTURE(basis);
  const Result result = solve(outgoingPair, {along("x", basis, 40)});
  CHECK(worstError(result) < 1e-8);
  CHECK(result.linearIterations == 0);
}

// Dense matrices of this size would need 300 GB.
TEST_CASE("A banded basis keeps a system banded, with coupled conditions too") {
  const auto [basis, tolerance] =
      GENERATE(table<std::string, double>({{"ultraspherical", 1e-11}, {differences(4), 1e-4}}));
  CHECK(worstError(solve(outgoingPair, {exactly("x", basis, 100'000)})) < tolerance);
}

TEST_CASE("Random systems have their manufactured solutions, in any units") {
  const std::vector<std::array<std::string, 3>> domains{
      {"x: [0, L]", "x", ""},
      {"x: [0, 2*pi*L], y: [0, L], periodic: [x]", "y", "x"},
      {"x: [0, L], y: [0, L]", "x", "y"},
      {"coordinates: cylindrical, r: [0, L], phi: [0, 2*pi]", "r", "phi"}};
  const std::vector<std::string> walls{"dirichlet", "neumann", "{type: robin, a: 1, b: L}"};
  Dice dice;
  for (int trial = 0; trial < 40; ++trial) {
    const auto& [domain, first, second] = domains[trial % domains.size()];
    const std::string& basis = spectralBases[dice.whole(0, 4)];
    const double unit = std::pow(10.0, dice.whole(-6, 6));
    const std::string across = second.empty() ? "" : "*exp(y/L/2)";
    const std::string deck = format(
        "constants: {{L: {}, S: {}, c: {}, w: {}}}\ndomain: {{{}}}\nfields:\n"
        "  u: {{equation: L^2*lap(u + c*v/S) - u + w*v/S = 0, manufactured: cos(x/L){}, boundary: {{all: {}}}}}\n"
        "  v: {{equation: L^2*lap(c*u + v/S) - v/S - w*u = 0, manufactured: S*sin(x/L + 1){}, boundary: {{all: {}}}}}",
        std::pow(10.0, dice.whole(-6, 3)), unit, dice.real(-0.9, 0.9), dice.real(0, 100), domain, across,
        walls[dice.whole(0, 2)], across, walls[dice.whole(0, 2)]);
    Assignments method{exactly(first, basis, 20)};
    if (!second.empty()) method.push_back(second == "y" ? exactly(second, basis, 18) : exactly(second, "fourier", 32));
    CAPTURE(deck, basis);
    const Result result = solve(deck, method);
    CHECK(result.errors[0].max < 1e-8);
    CHECK(result.errors[1].max < 1e-8 * unit);
  }
}

TEST_CASE("A bar on rollers stretches evenly, though two walls give the shear at their corner") {
  const std::string basis = GENERATE(from_range(spectralBases));
  CHECK(errorOf(R"y(
constants: {shear: dy(u_x) + dx(u_y)}
domain: {x: [0, 1], y: [0, 0.5]}
fields:
  u:
    rank: vector
    equation: lap(u) + 5*grad(div(u)) = 0
    exact: vec(x, -2*y/3)
    boundary:
      x-min: [u_x = 0, shear = 0]
      x-max: [u_x = 1, shear = 0]
      y-min: [u_y = 0, shear = 0]
      y-max: [4*div(u) + 2*dy(u_y) = 0, shear = 0])y",
                {exactly("x", basis, 12), exactly("y", basis, 12)}) < 1e-9);
}

TEST_CASE("A singular system is refused with the fields that it leaves open") {
  CHECK_THAT(refusalOf(R"y(
domain: {x: [0, 1]}
fields:
  c: {equation: 'dx(c, 2) = 1', boundary: {all: dirichlet}}
  a: {equation: 'dx(a, 2) = a - b + c', boundary: {all: neumann}}
  b: {equation: 'dx(b, 2) = b - a', boundary: {all: neumann}})y"),
             Contains("singular") && Contains("change a and b entirely"));
}

TEST_CASE("A system is ill-posed in time if the whole of it is") {
  const std::string deck = R"y(
constants: {p: 1, q: 2, r: 2, s: 1}
domain: {x: [0, 1]}
fields:
  a: {equation: 'dt(a) = dx(p*a + q*b, 2)', manufactured: (1 + t)*cos(x), boundary: {all: dirichlet}}
  b: {equation: 'dt(b) = dx(r*a + s*b, 2)', manufactured: t*exp(x), boundary: {all: dirichlet}}
time: {step: 0.01, end: 0.2})y";
  // The matrix of diffusivities has the eigenvalues 3 and -1, and then 1 and 2.
  CHECK_THAT(refusalOf(deck), Contains("a, b is ill-posed") && Contains("backward along x"));
  CHECK(errorOf(deck, {"constants={p: -1, q: 2, r: -3, s: 4}"}) < 1e-10);
  CHECK_THAT(refusalOf(deckOf("x: [0, 1]", "equation: 'dt(u, 2) = -dx(u, 2)', boundary: {all: dirichlet}",
                              "time: {step: 0.1, end: 1}")),
             Contains("ill-posed"));
}

TEST_CASE("The solver section chooses the method and limits an iteration") {
  const std::string deck =
      deckOf("x: [0, 1], y: [0, 1]",
             "equation: div(exp(4*sin(3*x*y))*grad(u)) = 0, manufactured: sin(x + 2*y), boundary: {all: dirichlet}",
             "discretization: {x: {n: 24}, y: {n: 24}}");
  const Result direct = solve(deck, {"solver.method=direct"});
  const Result iterative = solve(deck, {"solver.method=iterative"});
  const Result rough = solve(deck, {"solver={method: iterative, tolerance: 1e-4}"});
  CHECK(direct.linearIterations == 0);
  CHECK(worstError(direct) < 1e-11);
  CHECK(worstError(iterative) < 1e-11);
  CHECK(worstError(rough) < 1e-4);
  CHECK(rough.linearIterations > 0);
  CHECK(rough.linearIterations < iterative.linearIterations);
  CHECK_THROWS_WITH(solve(deck, {"solver.iterations=3"}), Contains("raise solver.iterations"));
  CHECK_THAT(refusalOf(deck, {"solver.method=dirct"}), Contains("Did you mean 'direct'"));
  CHECK_THAT(refusalOf(deck, {"solver.tolerance=0"}), Contains("1e-15"));
  CHECK_THAT(refusalOf(deck, {"solver.iterations=0"}), Contains("whole number"));
}

TEST_CASE("A system whose factors would not fit in memory is planned as an iteration") {
  const std::string deck = R"y(
domain: {x: [0, 1], y: [0, 1], z: [0, 1], periodic: [x, y]}
fields:
  a: {equation: 'lap(a) = dx(b) + dy(b) + 1', boundary: {all: dirichlet}}
  b: {equation: 'lap(b) = a', boundary: {z-min: dirichlet, z-max: neumann}})y";
  const auto planAt = [&](int across) {
    return joined(planLines(deck, {format("discretization={{x: {{n: 32}}, y: {{n: 32}}, z: {{n: {}}}}}", across)}));
  };
  CHECK_THAT(planAt(16), Contains("solved together"));
  // The factors would take half a terabyte.
  CHECK_THAT(planAt(2000), Contains("an iteration") && Contains("would not fit in memory"));
}

// The matrix is that of the second difference, with the eigenvalues -d of that, plus a rotation by w.
TEST_CASE("A system has the condition number of its block matrix") {
  const Result result = solve(R"y(
domain: {x: [0, 1]}
fields:
  a: {equation: 'dx(a, 2) + 50*b = 1', boundary: {all: dirichlet}}
  b: {equation: 'dx(b, 2) - 50*a = 0', boundary: {all: dirichlet}}
discretization: {x: {basis: finite-difference, n: 21}}
output: {condition: true})y");
  const auto modulus = [](int k) { return std::hypot(1600 * std::pow(std::sin(pi * k / 40), 2), 50); };
  CHECK_THAT(result.condition.value_or(0), near(modulus(19) / modulus(1), 1e-9));
}

// Two waves run against each other, and each wall turns one into the other.
TEST_CASE("A basis that makes modes grow gets a warning, or is refused if round-off would spoil the run") {
  const std::string deck = R"y(
domain: {x: [0, 1]}
fields:
  a: {equation: dt(a) + dx(a) = 0, boundary: {x-min: a = b}, initial: cos(pi*x), exact: cos(pi*(x - t))}
  b: {equation: dt(b) - dx(b) = 0, boundary: {x-max: b = a}, initial: cos(pi*x)}
discretization: {x: {basis: jacobi-galerkin, n: 24}}
time: {step: 0.01, end: 20}
)y";
  const Result result = solve(deck);
  CHECK(result.errors[0].max < 1e-2);
  CHECK_THAT(warningsOf(result), Contains("modes of its own making"));
  CHECK_THAT(refusalOf(deck, {"time.end=100"}), Contains("modes of its own making"));
  CHECK(solve(deck, {"discretization.x.basis=gauss-lobatto"}).warnings.empty());
}

}  // namespace lathe::tests
