// Second derivatives in time, and powers of an eigenvalue.
#include "support.hpp"

namespace lathe::tests {
namespace {

const std::string hingedEnds = "boundary: {all: [u = 0, 'dx(u, 2) = 0']}";

std::complex<double> firstEigenvalue(const Result& result) {
  return result.eigenvalues.value_or(std::vector<std::complex<double>>{NAN}).at(0);
}

}  // namespace

// The trapezoidal rule turns a mode by 2 atan(w h / 2) in each step, and keeps its size.
TEST_CASE("A beam vibrates for long without growing, typed in either order") {
  const std::string basis = GENERATE("gauss-lobatto", "jacobi-galerkin");
  const std::string start = "initial: sin(pi*x), exact: 'sin(pi*x)*cos(2000*atan(pi^2/2000)*t)', " + hingedEnds;
  for (const std::string& deck :
       {deckOf("x: [0, 1]", "equation: 'dt(u, 2) = -dx(u, 4)', " + start),
        deckOf("x: [0, 1]", "equation: dt(u) = v, " + start, "  v: {equation: 'dt(v) = -dx(u, 4)'}")})
    CHECK(errorOf(deck, {exactly("x", basis, 48), "time={step: 0.001, end: 10}"}) < 1e-8);
}

TEST_CASE("A second derivative in time keeps each integrator's order under moving walls") {
  const auto [integrator, order] =
      GENERATE(table<std::string, double>({{"crank-nicolson", 2}, {"{type: sbdf, order: 2}", 2}}));
  const std::string deck = deckOf("x: [0, 1]",
                                  "equation: 'dt(u, 2) + dt(u)/2 = dx(u, 2) - sin(u)', manufactured: cos(x - 2*t), "
                                  "boundary: {x-min: dirichlet, x-max: neumann}");
  const auto errorAt = [&, name = integrator](double step) {
    return errorOf(deck, {"discretization.x.n=16", format("time={{integrator: {}, step: {}, end: 1}}", name, step)});
  };
  CHECK(observedOrder(errorAt(0.01), errorAt(0.005)) > order - 0.15);
}

TEST_CASE("A struck string keeps its energy, which a probe can see") {
  const std::string deck =
      deckOf("x: [0, 1]", "equation: 'dt(u, 2) = dx(u, 2)', initial-rate: 2*sin(pi*x), boundary: {all: dirichlet}",
             "time: {step: 0.01, end: 1.3}");
  CHECK_THAT(probeOf(deck, "integral(dt(u)^2 + dx(u)^2)"), near(2, 1e-9));
}

TEST_CASE("A pulse leaves through a wall whose condition holds the rate") {
  CHECK(probeOf(deckOf("x: [-4, 4]",
                       "equation: 'dt(u, 2) = dx(u, 2)', initial: exp(-2*x^2), boundary: {x-min: dt(u) = dx(u), x-max: "
                       "dt(u) = -dx(u)}",
                       "discretization: {x: {n: 80}}\ntime: {step: 0.01, end: 10}"),
                "maximum(abs(u))") < 1e-8);
}

TEST_CASE("A vector has a second derivative in time, in a disk too") {
  CHECK(errorOf(deckOf("coordinates: cylindrical, r: [0, 1], phi: [0, 2*pi]",
                       "rank: vector, equation: 'dt(u, 2) = lap(u) + grad(div(u))', manufactured: 'cartesian(x*y, x - "
                       "y^3, x^2)*(1 + t + t^2)', boundary: {all: dirichlet}",
                       "discretization: {r: {n: 8}, phi: {n: 12}}\ntime: {step: 0.05, end: 0.5}")) < 1e-10);
}

TEST_CASE("A damped beam decays at half its damping, in every basis") {
  const std::string basis = GENERATE(from_range(spectralBases));
  CAPTURE(basis);
  const std::string deck =
      deckOf("x: [0, 1]", "equation: 'dt(u, 2) + dt(u)/5 = -dx(u, 4)', " + hingedEnds, "stability: {count: 2}");
  CHECK_THAT(firstEigenvalue(solve(deck, {exactly("x", basis, 24)})).real(), near(-0.1, 1e-5));
}

TEST_CASE("An eigenproblem may be a polynomial of any degree, in its conditions too") {
  const auto eigenvalueOf = [](const std::string& field, const std::string& shift) {
    return firstEigenvalue(solve(deckOf("x: [0, 1]", field, "eigen: {variable: s, near: " + shift + "}")));
  };
  using Complex = std::complex<double>;
  CHECK(std::abs(eigenvalueOf("equation: 's^2*u + s*u = dx(u, 2)', boundary: {all: dirichlet}", "3*i") -
                 Complex(-0.5, std::sqrt(pi * pi - 0.25))) < 1e-9);
  CHECK(std::abs(eigenvalueOf("equation: 's^3*u = dx(u, 2)', boundary: {all: dirichlet}", "-2") + std::cbrt(pi * pi)) <
        1e-9);
  // A dashpot at the end of a string gives tanh(s) = -2.
  CHECK(std::abs(eigenvalueOf("equation: 's^2*u = dx(u, 2)', boundary: {x-min: u = 0, x-max: dx(u) + s*u/2 = 0}", "i") -
                 Complex(-std::log(3) / 2, pi / 2)) < 1e-9);
}

TEST_CASE("A basis whose own modes would grow is refused before it steps") {
  const std::string deck = deckOf(
      "x: [0, 1]",
      "equation: 'dt(u, 2) = dx(u, 2)', initial: cos(pi*x), exact: cos(pi*x)*cos(pi*t), boundary: {all: neumann}",
      "time: {step: 0.001, end: 20}");
  CHECK_THAT(refusalOf(deck, {exactly("x", "gauss-radau", 45)}), Contains("gauss-radau") && Contains("would grow"));
  CHECK(errorOf(deck, {"discretization.x.n=45"}) < 1e-6);
  // This growth is the equation's own.
  CHECK(errorOf(deckOf("x: [0, 1]",
                       "equation: 'dt(u, 2) = dx(u, 2) + (4 + pi^2)*u', initial: 1e-5*sin(pi*x), exact: "
                       "1e-5*sin(pi*x)*cosh(2*t), boundary: {all: dirichlet}",
                       "time: {step: 0.001, end: 5}"),
                {exactly("x", "jacobi-galerkin", 16)}) < 1e-6);
}

}  // namespace lathe::tests
