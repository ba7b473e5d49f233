// Unknown numbers, which are solved for as borders of the fields' operator.
#include "domains.hpp"
#include "support.hpp"

namespace lathe::tests {
namespace {

const std::vector<std::string> integratorsOfEachKind{"crank-nicolson", "cnab2", "{type: sbdf, order: 3}", "ars443",
                                                     "ark436"};

int orderOf(const std::string& integrator) {
  return integrator == "ark436" ? 4 : integrator == "crank-nicolson" || integrator == "cnab2" ? 2 : 3;
}

double orderInTime(const std::string& deck, const std::string& integrator, double step) {
  const auto errorAt = [&](double size) {
    return worstError(solve(deck, {"time.integrator=" + integrator, format("time.step={}", size)}));
  };
  return observedOrder(errorAt(step), errorAt(step / 2));
}

const std::string pipe =
    deckOf("coordinates: cylindrical, r: [0, 1]", "equation: lap(u) = -G, boundary: {r-max: u = 0}",
           "unknowns: {G: {equation: mean(u) = 1}}\n");

const std::string line = deckOf("x: [0, 1]", "equation: 'dx(u, 2) = a', boundary: {all: u = 0}",
                                "discretization: {x: {n: 16}}\nunknowns:\n  a: {equation: integral(u) = 1}\n");

const std::string lorenz = R"y(
constants: {rho: 10}
unknowns:
  x: {equation: dt(x) = 10*(y - x), initial: 5}
  y: {equation: dt(y) = x*(rho - z) - y, initial: 5}
  z: {equation: dt(z) = x*y - 8/3*z, initial: 9}
stability: {count: 3})y";

}  // namespace

TEST_CASE("The pressure gradient that gives a flux is found directly, in every basis") {
  const std::string basis = GENERATE(from_range(accurateBases()));
  CAPTURE(basis);
  const Result result = solve(pipe, {along("r", basis, 12)});
  CHECK_THAT(probe(result, "G"), near(8, 1e-9));
  CHECK(result.linearIterations == 0);
  CHECK(result.warnings.empty());
}

// Dense matrices of this size would need 80 GB.
TEST_CASE("A border keeps a banded solve banded") {
  const Result result = solve(line, {"discretization.x={basis: ultraspherical, n: 100000}"});
  CHECK_THAT(probe(result, "a"), near(-12, 1e-9));
  CHECK(result.linearIterations == 0);
}

TEST_CASE("A number does not depend on the units") {
  const double length = GENERATE(1e-9, 1e9);
  const double size = GENERATE(1e-15, 1e15);
  const std::string deck =
      deckOf("x: [0, L]", "equation: 'dx(u, 2) = a + b*x', boundary: {all: u = 0}",
             format("constants: {{L: {}, U: {}}}\n", length, size) +
                 "unknowns: {a: {equation: 'at(dx(u), x=0) = U/L'}, b: {equation: integral(u) = 0}}");
  const Result result = solve(deck);
  CHECK_THAT(probe(result, "a") * length * length / size, near(-6, 1e-9));
  CHECK_THAT(probe(result, "b") * length * length * length / size, near(12, 1e-9));
}

TEST_CASE("A number fixes the constant that a field leaves free") {
  const Result result =
      solve(deckOf("x: [0, 1], y: [0, 1]",
                   "equation: lap(u) + tau = 1 + cos(pi*x), exact: 2 - cos(pi*x)/pi^2, boundary: {all: neumann}",
                   "unknowns: {tau: {equation: mean(u) = 2, exact: 1}}"));
  CHECK(worstError(result) < 1e-12);
  CHECK(result.linearIterations == 0);
  CHECK(result.warnings.empty());
}

TEST_CASE("A difference of values leaves that constant free") {
  const Result result =
      solve(deckOf("x: [0, 1]", "equation: 'dx(u, 2) = 0', exact: 3*x - 1.5, boundary: {all: dx(u) = q}",
                   "unknowns: {q: {equation: 'at(u, x=1) - at(u, x=0) = 3', exact: 3}}"));
  CHECK(worstError(result) < 1e-12);
  CHECK_THAT(warningsOf(result), Contains("zero mean"));
}

TEST_CASE("A number fixes the pressure and the flux of a Stokes flow") {
  const Result result = solve(R"y(
domain: {x: [0, 2*pi], y: [-1, 1], periodic: [x]}
fields:
  u: {rank: vector, equation: 'lap(u) - grad(p) + vec(G, 1) = 0', boundary: {all: u = 0}}
  p: {equation: div(u) = tau, exact: 5 + y}
unknowns:
  G: {equation: mean(u_x) = 1, exact: 3}
  tau: {equation: mean(p) = 5, exact: 0})y");
  CHECK(worstError(result) < 1e-11);
}

TEST_CASE("A total fixes a density whose operator is singular") {
  const auto [drift, exact] = GENERATE(table<std::string, std::string>(
      {{"1", "exp(-x)/(1 - exp(-2))"}, {"x", "exp(-x^2/2)/(sqrt(pi/2)*erf(sqrt(2)))"}}));
  const std::string basis = GENERATE(from_range(spectralBases));
  CAPTURE(drift, basis);
  const std::string deck =
      deckOf("x: [0, 2]", "equation: dx(dx(u) + v*u) = leak, boundary: {all: dx(u) + v*u = 0}, exact: " + exact,
             "unknowns: {leak: {equation: integral(u) = 1, exact: 0}}\nconstants: {v: " + drift + "}");
  CHECK(worstError(solve(deck, {along("x", basis, 28)})) < 1e-10);
}

// The load is 4 K(1/2)^2 and the span 2 E(1/2)/K(1/2) - 1, with the complete elliptic integrals of the parameter 1/2.
TEST_CASE("The load on an elastica is found from its shape") {
  const Result result =
      solve(deckOf("x: [0, 1]", "equation: 'dx(u, 2) + P*sin(u) = 0', initial: 1.5*cos(pi*x), boundary: {all: neumann}",
                   "unknowns: {P: {equation: 'at(u, x=0) = pi/2', initial: 12}}\n"
                   "output: {probes: {span: integral(cos(u))}}"));
  const double first = std::comp_ellint_1(std::sqrt(0.5));
  CHECK_THAT(probe(result, "P"), near(4 * first * first, 1e-7));
  CHECK_THAT(probe(result, "span"), near(2 * std::comp_ellint_2(std::sqrt(0.5)) / first - 1, 1e-8));
}

TEST_CASE("Numbers keep the order of each integrator") {
  const std::string integrator = GENERATE(from_range(integratorsOfEachKind));
  const std::string tank = deckOf("x: [0, 1]",
                                  "equation: 'dt(u) = dx(u, 2)', initial: sin(k*x), exact: sin(k*x)*exp(-k^2*t), "
                                  "boundary: {x-min: u = 0, x-max: u = T}",
                                  "constants: {k: 0.8603335890193797}\ndiscretization: {x: {n: 16}}\ntime: {end: 1}\n"
                                  "unknowns: {T: {equation: 'dt(T) = -at(dx(u), x=1)', initial: sin(k)}}");
  const std::string algebraic = R"y(
unknowns:
  y: {equation: dt(y) = -z, initial: 1, exact: 1/(1 + t)}
  z: {equation: z = y^2, exact: 1/(1 + t)^2}
time: {end: 1})y";
  const std::string deck = GENERATE_COPY(tank, algebraic);
  CAPTURE(integrator, deck);
  CHECK(orderInTime(deck, integrator, 0.025) > orderOf(integrator) - 0.25);
}

TEST_CASE("A force that holds a flux in time is of the integrator's order, or exact") {
  const std::string integrator = GENERATE(from_range(integratorsOfEachKind));
  CAPTURE(integrator);
  const std::string deck =
      deckOf("x: [0, 1]", "equation: 'dt(u) = dx(u, 2) + G*sin(pi*x)', initial: sin(pi*x), boundary: {all: u = 0}",
             "discretization: {x: {n: 20}}\ntime: {end: 1, step: 0.02}\n"
             "unknowns: {G: {equation: mean(u) = 2/pi*(1 + sin(3*t)), exact: 3*cos(3*t) + pi^2*(1 + sin(3*t))}}");
  if (integrator.starts_with("ar")) {
    CHECK(errorOf(deck, {"time.integrator=" + integrator}) < 1e-7);
  } else {
    CHECK(orderInTime(deck, integrator, 0.02) > orderOf(integrator) - 0.25);
  }
}

TEST_CASE("A multiplier in a product is not stepped explicitly") {
  const std::string deck =
      deckOf("x: [0, 1]", "equation: 'dt(u) = dx(u, 2) + a*u', initial: sqrt(30)*x*(1 - x), boundary: {all: u = 0}",
             "unknowns: {a: {equation: integral(u^2) = 1}}\ntime: {integrator: sbdf, step: 0.01, end: 1}");
  CHECK_THAT(probe(solve(deck), "a"), near(pi * pi, 1e-8));
}

TEST_CASE("The flow model holds a flux at every step") {
  const std::string integrator = GENERATE("sbdf", "ars443");
  const Result result = solve(R"y(
model: incompressible-flow
domain: {coordinates: cylindrical, r: [0, 1], z: [0, 2*pi], periodic: [z]}
fields:
  u:
    rank: vector
    equation: dt(u) + advect(u, u) = -grad(p) + lap(u) + vec(0, 0, G)
    initial: vec(0, 0, 1.5*(1 - r^4))
    boundary: {all: u = 0}
  p: {equation: div(u) = 0}
unknowns: {G: {equation: mean(u_z) = 1}}
discretization: {r: {n: 16}, z: {n: 4}}
time: {step: 0.01, end: 1})y",
                              {"time.integrator=" + integrator});
  CHECK_THAT(probe(result, "G"), near(8, 1e-6));
}

TEST_CASE("Without a domain, stiff equations need no choice of method") {
  // The slow root is y = cos(t) + sin(t)/k, up to terms in 1/k^2.
  const std::string integrator = GENERATE(from_range(integratorsOfEachKind));
  CAPTURE(integrator);
  const Result result = solve(
      "unknowns: {y: {equation: dt(y) = -1e8*(y^3 - cos(t)^3)/(3*cos(t)^2), initial: 1}}\n"
      "time: {step: 0.05, end: 1}",
      {"time.integrator=" + integrator});
  CHECK_THAT(probe(result, "y"), near(std::cos(1.0), 1e-7));
  CHECK(result.axes.empty());
  CHECK(result.unknowns == 1);
}

TEST_CASE("A number may have a second derivative, or be complex") {
  const double period = 4 * std::comp_ellint_1(std::sin(0.5));
  const std::string pendulum = format(
      "unknowns: {{q: {{equation: 'dt(q, 2) = -sin(q)', initial: 1}}}}\n"
      "time: {{integrator: ark436, tolerance: 1e-10, end: {}}}",
      period / 4);
  CHECK_THAT(probe(solve(pendulum), "q"), near(0, 1e-8));
  CHECK(
      errorOf(
          "unknowns: {A: {complex: true, equation: dt(A) = (1 + 2*i)*A - abs(A)^2*A, initial: 1, exact: exp(2*i*t)}}\n"
          "time: {integrator: ark436, step: 0.01, end: 1}") < 1e-8);
}

TEST_CASE("Initial values may name a number") {
  CHECK(errorOf(deckOf("x: [0, 1]", "equation: dt(u) = 0*x + b, initial: a*x, exact: 2*x + b*t",
                       "unknowns: {a: {equation: dt(a) = 0, initial: 2}, b: {equation: dt(b) = 0, initial: a + 1}}\n"
                       "time: {step: 0.5, end: 1}")) < 1e-13);
}

// The start meets the walls and the flux, but its rate does not vanish at the walls.
TEST_CASE("A multiplier does not ring under the trapezoidal rule") {
  const std::string channel =
      deckOf("y: [-1, 1]", "equation: dt(u) = lap(u) + G, boundary: {all: u = 0}, initial: 1.25*(1 - y^4)",
             "unknowns: {G: {equation: mean(u) = 1}}\ndiscretization: {y: {n: 64}}\ntime: {step: 0.01, end: 1}\n");
  CHECK_THAT(probe(solve(channel), "G"), near(3, 1e-5));
  // From rest, a flux exp(t) ends in the flow whose force is exp(t) / (1 - tanh(1)).
  const auto errorAt = [&](double step) {
    const Assignments fromRest{"fields.u.initial=0", "unknowns.G.equation=mean(u) = exp(t)", "time.end=2",
                               format("time.step={}", step)};
    return std::abs(probe(solve(channel, fromRest), "G") - std::exp(2) / (1 - std::tanh(1)));
  };
  CHECK_THAT(observedOrder(errorAt(0.01), errorAt(0.005)), near(2, 0.2));
}

TEST_CASE("A number that nonlinear equations leave open gets a warning") {
  CHECK_THAT(
      warningsOf(solve(line, {"fields.u.equation='dx(u, 2) = a + u^2'", "unknowns.a.equation='at(u, x=1) = 0'"})),
      Contains("Jacobian is singular"));
}

TEST_CASE("Random linear systems of numbers are solved to round-off, in any units") {
  Dice dice;
  for (int trial = 0; trial < 20; ++trial) {
    const Index n = dice.whole(1, 6);
    Vector exact;
    Vector units;
    for (Index j = 0; j < n; ++j)
      exact.push_back(dice.real(1, 2) * units.emplace_back(std::pow(10, dice.real(-12, 12))));
    std::string deck = "unknowns:\n";
    for (Index i = 0; i < n; ++i) {
      const double scale = std::pow(10, dice.real(-12, 12));
      std::string sum = "0";
      for (Index j = 0; j < n; ++j) {
        const double weight =
            j == (i + 1) % n ? static_cast<double>(n) : dice.real() * static_cast<double>(dice.whole(0, 1));
        sum += format(" + ({})*(c{} - {})", scale * weight / units[j], j, exact[j]);
      }
      deck += format("  c{}: {{equation: {} = 0}}\n", i, sum);
    }
    CAPTURE(deck);
    const Result result = solve(deck);
    for (Index j = 0; j < n; ++j) CHECK(std::abs(probe(result, format("c{}", j)) / exact[j] - 1) < 1e-13);
  }
}

TEST_CASE("Eigenproblems take numbers with a mass, and constraints") {
  const std::string basis = GENERATE(from_range(spectralBases));
  CAPTURE(basis);
  const auto valuesOf = [&](const std::string& field, const std::string& number) {
    const std::string rest = "unknowns: {" + number + "}\neigen: {variable: s, count: 2, select: largest-real}";
    return solve(deckOf("x: [0, 1]", field, rest), {along("x", basis, 24)})
        .eigenvalues.value_or(std::vector<std::complex<double>>());
  };
  // The first root of k tan(k) = 1, and the first of tan(k) = k.
  const auto tank = valuesOf("equation: 's*u = dx(u, 2)', boundary: {x-min: u = 0, x-max: u = T}",
                             "T: {equation: 's*T = -at(dx(u), x=1)'}");
  CHECK(std::abs(tank.at(0) + std::pow(0.8603335890193797, 2)) < 1e-10);
  const auto held =
      valuesOf("equation: 's*u = dx(u, 2) + m', boundary: {all: u = 0}", "m: {equation: integral(u) = 0}");
  CHECK(std::abs(held.at(0) + 4 * pi * pi) < 1e-8);
  CHECK(std::abs(held.at(1) + std::pow(2 * 4.493409457909064, 2)) < 1e-8);
}

TEST_CASE("A branch of numbers has its fold, its bifurcation and its onset") {
  const Result fold = solve(
      "constants: {p: 0}\nunknowns: {y: {equation: y = p*exp(y)}}\ncontinuation: {constant: p, to: 1, steps: 40}");
  CHECK_THAT(fold.events.at(0).value, near(std::exp(-1), 1e-10));
  CHECK_THAT(solve(lorenz, {"continuation={constant: rho, to: 30}"}).events.at(0).value, near(470.0 / 19, 1e-6));
  CHECK_THAT(probe(solve(lorenz, {"onset.constant=rho"}), "rho"), near(470.0 / 19, 1e-8));
}

TEST_CASE("A branch may start where an integral drops out") {
  const Result result = solve(deckOf(
      "x: [0, 1]", "equation: '-dx(u, 2) + p*integral(u) = 1', exact: 6/(12 + p)*x*(1 - x), boundary: {all: u = 0}",
      "constants: {p: 0}\ncontinuation: {constant: p, to: 3}"));
  CHECK(worstError(result) < 1e-12);
  CHECK(result.warnings.empty());
}

TEST_CASE("A disturbance with a mode leaves the numbers as they are") {
  const std::string disk =
      deckOf("coordinates: cylindrical, r: [0, 1]", "equation: dt(u) = lap(u) - c*u + mean(u), boundary: {all: u = 1}",
             "unknowns: {c: {equation: c = 1 + 0*mean(u)}}\nstability: {mode: 1}");
  const Result result = solve(disk);
  CHECK(std::abs(result.eigenvalues.value_or(std::vector<std::complex<double>>()).at(0) + 1.0 +
                 std::pow(3.831705970207512, 2)) < 1e-8);
  CHECK_THAT(refusalOf(disk, {"fields.u.equation='dt(u) = lap(u) - c*u + at(u, r=0.5)'"}),
             Contains("not clear what at(u, r=0.5) is"));
}

TEST_CASE("Numbers that the equations cannot fix are refused, with the line and the cause") {
  CHECK_THAT(refusalOf(line, {"fields.u.equation='dx(u, 2) = 1'"}),
             Contains("deck.yaml:6: unknowns.a") && Contains("nothing determines a: a stands in no equation"));
  CHECK_THAT(refusalOf("unknowns:\n  a: {equation: a = 1}\n  b: {equation: a = 2}\n  c: {equation: c = b}"),
             Contains("deck.yaml:3") && Contains("one too many"));
  const auto [equation, number] =
      GENERATE(table<std::string, std::string>({{"a + b*x", "2*integral(u) = 2"},
                                                {"a + b", "at(u, x=0.2) = 1"},
                                                {"a + b*x", "at(u, x=1) = 0"},
                                                {"a + b*sin(2*pi*x)", "at(u, x=0.5) = 1"}}));
  CHECK_THAT(
      refusalOf(line, {"fields.u.equation='dx(u, 2) = " + equation + "'", "unknowns.b.equation='" + number + "'"}),
      Contains("nothing determines") && Contains("is one too many"));
}

TEST_CASE("Mistakes in the unknowns are refused") {
  CHECK_THAT(refusalOf(line, {"unknowns.a.equation=u = 1"}), Contains("it varies with x, and a is one number"));
  CHECK_THAT(refusalOf(line, {"unknowns.a.initial=x"}), Contains("it varies with x"));
  CHECK_THAT(refusalOf(line, {"unknowns.a.initial=2*a"}), Contains("given by each other"));
  CHECK_THAT(refusalOf(line, {"unknowns.a.boundary.all=a = 0"}), Contains("unknown key 'boundary'"));
  CHECK_THAT(refusalOf(line, {"unknowns.u.equation=u = 1"}), Contains("has a meaning already"));
  CHECK_THAT(refusalOf(line, {"output.condition=true"}), Contains("there are unknown numbers"));
  CHECK_THAT(refusalOf(lorenz, {"output.formats=[vtk]"}), Contains("writes fields, and the deck has none"));
  CHECK_THAT(refusalOf(lorenz, {"solver.method=iterative"}), Contains("without a domain"));
  std::string many = "unknowns:\n";
  for (int k = 0; k <= 200; ++k) many += format("  c{0}: {{equation: c{0} = 1}}\n", k);
  CHECK_THAT(refusalOf(many), Contains("deck.yaml:202") && Contains("200 unknowns at most"));
}

}  // namespace lathe::tests
