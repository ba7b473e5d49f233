// Which solver takes a problem, and the reason that is given.
#include "discretized.hpp"
#include "support.hpp"

namespace lathe::tests {
namespace {

std::string inSquare(const std::string& equation, const std::string& rest = "", const std::string& wall = "u = 0") {
  return deckOf("x: [0, 1], y: [0, 1]", "equation: '" + equation + "', boundary: {all: '" + wall + "'}", rest);
}

const std::string inTime = "time: {step: 0.1, end: 1}";
const std::string eigenproblem = "eigen: {variable: E}";

}  // namespace

TEST_CASE("The plan names the solver and the reason") {
  const auto [deck, solver, reason, isAveraged] = GENERATE(table<std::string, Solver, std::string, bool>({
      {inSquare("lap(u) = 1"), Solver::direct, "linear, separates", false},
      {inSquare("lap(u) + x*dx(u) - y*u = 1"), Solver::direct, "linear, separates", false},
      {inSquare("lap(u) = u^3 - 1"), Solver::iterative, "the equation for u is nonlinear", false},
      {inSquare("lap(u) = 1", "", "dx(u) + dy(u) = u^2"), Solver::iterative, "a condition for u is nonlinear", false},
      {inSquare("lap(u) - sin(x*y)*u = 1"), Solver::iterative, "sin(x*y) does not separate", true},
      {inSquare("lap(u) - (x*y + x^2*y^2)*u = 1"), Solver::iterative, "along both x and y", true},
      {inSquare("lap(u) = v", "  v: {equation: lap(v) = u + 1, boundary: {all: v = 0}}"), Solver::direct,
       "u and v are solved together", false},
      {inSquare("lap(u) = v", "  v: {equation: v = u + 1}"), Solver::iterative,
       "their conditions differ along both x and y", false},
      {inSquare("lap(u) = v^2", "  v: {equation: v = x}"), Solver::direct, "one after another", false},
      {inSquare("dt(u) = lap(u) + 1", "stability: {count: 1}"), Solver::direct, "linear, separates", false},
      {inSquare("lap(u) = E*u", eigenproblem), Solver::direct, "linear, separates", false},
      {inSquare("lap(u) = E*sin(x*y)*u", eigenproblem), Solver::iterative, "does not separate", false},
      {inSquare("dt(u) = lap(u)", inTime), Solver::direct, "linear, separates", false},
      {inSquare("dt(u, 2) = lap(u)", inTime), Solver::direct, "u and dt(u) are solved together", false},
      {inSquare("dt(u) = lap(u) - u^3", inTime), Solver::direct, "stepped explicitly", false},
      {inSquare("dt(u) = div((1 + u^2)*grad(u))", inTime), Solver::iterative, "is nonlinear", false},
      {inSquare("dt(u) = lap(u) - sin(x*y)*u", inTime), Solver::iterative, "does not separate", true},
      {inSquare("lap(u) = 1", "solver: {method: iterative}"), Solver::iterative, "the deck asks", false},
  }));
  CAPTURE(deck);
  const Discretized posed(deckWith(deck, {}));
  const Plan plan = posed.setup.analysis->plan(*posed.mesh);
  CHECK(plan.solver == solver);
  CHECK_THAT(joined(describe(plan, posed.mesh->domain())), Contains(reason));
  CHECK(plan.parts[0].whyAveraged.has_value() == isAveraged);
}

TEST_CASE("Coefficients that would fill a large matrix are iterated on, unless the deck asks otherwise") {
  const std::string ring = R"y(
domain: {x: [0, 2*pi], periodic: [x]}
fields:
  a: {equation: "dx(a, 2) - a = b/(1.01 + cos(x))", manufactured: sin(x)}
  b: {equation: "dx(b, 2) - b = -a", manufactured: cos(x)*(1.01 + cos(x))}
)y";
  const auto [n, method, solver] = GENERATE(table<int, std::string, Solver>(
      {{32, "auto", Solver::direct}, {256, "auto", Solver::iterative}, {256, "direct", Solver::direct}}));
  const Assignments choice{exactly("x", "fourier", n), "solver.method=" + method};
  const Discretized posed(deckWith(ring, choice));
  CHECK(posed.setup.analysis->plan(*posed.mesh).solver == solver);
  CHECK(errorOf(ring, choice) < 1e-10);
}

// With three terms an axis cannot be diagonalized, but waves decouple any number of constant ones.
TEST_CASE("Whether a problem separates can depend on the basis") {
  const std::string torus = deckOf("x: [0, 2*pi], y: [0, 2*pi], periodic: [x, y]",
                                   "equation: 'lap(u) + dx(dy(u)) - u = 0', manufactured: sin(x + 2*y)");
  const auto [basis, solver] =
      GENERATE(table<std::string, Solver>({{"fourier", Solver::direct}, {"gauss-lobatto", Solver::iterative}}));
  const Assignments method{exactly("x", basis, 28), exactly("y", basis, 32)};
  const Discretized posed(deckWith(torus, method));
  CHECK(posed.setup.analysis->plan(*posed.mesh).solver == solver);
  CHECK(errorOf(torus, method) < 1e-9);
}

TEST_CASE("lathe check prints the plan, and so does a verbose run") {
  const TemporaryFolder folder;
  folder.write("deck.yaml", inSquare("lap(u) - sin(x*y)*u = 1", "discretization: {x: {n: 8}, y: {n: 8}}"));
  for (const std::string& printed :
       {shell(folder, "lathe check deck.yaml").out, shell(folder, "lathe run deck.yaml --verbose").err}) {
    CHECK_THAT(printed, Contains("an iteration on direct solves") &&
                            Contains("use the means of coefficients, since the coefficient"));
  }
}

}  // namespace lathe::tests
