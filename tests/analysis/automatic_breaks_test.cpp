// Breaks that lathe places by itself, and what it says where none can lie.
#include "support.hpp"

namespace lathe::tests {
namespace {

using Catch::WithinRel;

std::string rodWith(const std::string& equation, const std::string& rest = "") {
  return deckOf("x: [0, 1]", "equation: '" + equation + "', boundary: {all: u = 0}", rest);
}

}  // namespace

TEST_CASE("Jumps and kinks get breaks, and nothing else does") {
  const auto breaksOf = [](const std::string& source, const Assignments& assignments = {}) {
    const Result result =
        solve(rodWith("dx(u, 2) = " + source, "tables: {f: {data: \"0,1\\n0.25,3\\n1,0\", interpolation: linear}}"),
              assignments);
    return result.pieces.empty() ? Vector() : result.pieces[0].breaks;
  };
  CHECK(breaksOf("exp(x)").empty());
  CHECK(breaksOf("abs(x + 1) + step(x - 2)").empty());
  CHECK(distance(breaksOf("max(x, 0.5) + f(x)"), Vector{0.25, 0.5}) < 1e-15);
  CHECK(distance(breaksOf("step(0.125 - abs(x - 0.5))"), Vector{0.375, 0.625}) < 1e-15);
  CHECK(breaksOf("abs(x - 0.5)", {"discretization.x.n=32"}).empty());
  CHECK(breaksOf("abs(x - 0.5)", {"discretization.x={n: 8, breaks: auto}"}).size() == 1);
}

TEST_CASE("A narrow source is found wherever it lies") {
  Dice dice;
  for (int trial = 0; trial < 10; ++trial) {
    const double centre = dice.real(0.05, 0.7);
    const double width = std::pow(10, dice.real(-6, -2.5));
    const Result result = solve(rodWith(format("-dx(u, 2) = exp(-((x - {0})/{1})^2)/({1}*sqrt(pi))", centre, width)),
                                {"output.probes.p=at(u, x=0.8)"});
    CAPTURE(centre, width);
    CHECK_THAT(probe(result, "p"), WithinRel(0.2 * centre, 1e-7));
    CHECK(warningsOf(result).empty());
  }
}

TEST_CASE("A layer of width 1e-6 takes hundreds of points") {
  const auto [equation, exact] = GENERATE(table<std::string, std::string>({
      {"e*dx(u, 2) + dx(u) = 0", "1 - exp(-x/e)"},
      {"e^2*dx(u, 2) = u - 1", "1 - exp(-x/e) - exp((x - 1)/e)"},
      {"e^2*dx(u, 2) + (x - 0.3)*dx(u) = 0", "erf((x - 0.3)/(sqrt(2)*e))"},
      {"e^2*dx(u, 2) = u - sign(x - 0.4)", "sign(x - 0.4)*(1 - exp(-abs(x - 0.4)/e))"},
  }));
  CAPTURE(equation);
  const double left = exact[0] == '1' ? 0 : -1;
  const Result result = solve(deckOf("x: [0, 1]",
                                     format("equation: '{}', exact: {}, boundary: {{x-min: u = {}, x-max: u = {}}}",
                                            equation, exact, left, exact.ends_with("1)/e)") ? 0 : 1),
                                     "constants: {e: 1e-6}"));
  CHECK(result.errors.at(0).max < 2e-8);
  CHECK(result.unknowns < 800);
  CHECK(warningsOf(result).empty());
}

TEST_CASE("A narrow hot spot spreads, and does not ring under the trapezoidal rule") {
  const std::string deck = deckOf(
      "x: [-3, 3]", "equation: 'dt(u) = dx(u, 2)', initial: exp(-1e10*(x - 0.1)^2)/1e-5, boundary: {all: neumann}",
      "time: {step: 1e-3, end: 0.1}");
  CHECK_THAT(probeOf(deck, "at(u, x=0.1)"), WithinRel(1 / std::sqrt(0.4), 1e-4));
  const Assignments inOnePiece{"fields.u.initial=exp(-1e3*(x - 0.1)^2)", "discretization.x.n=700", "time.step=2e-3"};
  CHECK_THAT(probeOf(deck, "at(u, x=0.1)", inOnePiece), WithinRel(1 / std::sqrt(401), 2e-4));
}

TEST_CASE("The kink of a plucked string gets no break, since it moves away") {
  CHECK(solve(rodWith("dt(u, 2) = dx(u, 2)", "time: {step: 0.01, end: 0.1}"),
              {"fields.u.initial=min(x, 1 - x)", "discretization.x={n: 32, breaks: auto}"})
            .pieces.empty());
}

TEST_CASE("The search raises only the piece that needs it") {
  const Result result = solve(rodWith("dx(u, 2) = step(x - 0.5)*1e4*sin(100*x)"));
  CHECK(result.pieces.at(0).sizes.front() == 16);
  CHECK(result.unknowns > 48);
}

TEST_CASE("A given grid that misses a jump or a thin layer gets a warning") {
  const Assignments given{"discretization.x.n=32"};
  CHECK_THAT(warningsOf(solve(rodWith("dx(u, 2) = step(x - 0.3)"), given)),
             Contains("jumps at x = 0.3") && Contains("breaks: auto"));
  CHECK_THAT(warningsOf(solve(rodWith("dx(u, 2) = 1 + exp(-1e8*(x - 0.3)^2)"), given)),
             Contains("near x = 0.2999") && Contains("too coarse"));
  CHECK_THAT(warningsOf(solve(rodWith("dx(u, 2) = -8"), {"output.probes.p=integral(step(u - 0.3))"})),
             Contains("step(-0.3 + u)") && Contains("no break can lie"));
}

TEST_CASE("A jump that follows no axis is named, and the solution converges to that of the jump") {
  // A cylinder that conducts four times as well has 0.4 of the gradient that is imposed far away.
  const std::string deck =
      deckOf("x: [-1, 1], y: [-1, 1]",
             "equation: div((1 + 3*step(0.25 - x^2 - y^2))*grad(u)) = 0, boundary: {all: u = x*(1 - 0.15/(x^2 + y^2))}",
             "output: {probes: {p: 'at(dx(u), x=0, y=0)'}}");
  const auto errorWith = [&](int n) {
    const Result result = solve(deck, {format("discretization={{x: {{n: {0}}}, y: {{n: {0}}}}}", n)});
    CHECK_THAT(warningsOf(result), Contains("step(0.25 - x^2 - y^2)") && Contains("follows no axis"));
    return std::abs(probe(result, "p") - 0.4);
  };
  CHECK(observedOrder(errorWith(48), errorWith(96)) > 0.8);
  for (const std::string source : {"step(x - t)", "delta(x - 0.2 - t)"})
    CHECK_THAT(warningsOf(solve(rodWith("dt(u) = dx(u, 2) + " + source, "time: {step: 0.01, end: 0.5}"))),
               Contains("x - t") && Contains("moves"));
}

TEST_CASE("The search stops early at a corner of jumps, and says so") {
  const Result result = solve(deckOf("coordinates: cylindrical, r: [0, 1], phi: [0, 2*pi]",
                                     "equation: lap(u) = 0, boundary: {r-max: u = step(pi - phi)}"),
                              {"output.probes.p=at(u, r=0.5, phi=pi/2)"});
  CHECK_THAT(probe(result, "p"), near(0.5 + 2 / pi * std::atan(0.5), 1e-6));
  CHECK_THAT(warningsOf(result), Contains("corner of the jumps"));
}

TEST_CASE("A continuation moves a break, and keeps one that its first value hides") {
  const auto lastOf = [](const std::string& equation, double from, double to) {
    return probeOf(deckOf("x: [0, 1]", "equation: '" + equation + "', boundary: {all: u = x}",
                          format("constants: {{c: {}}}\ncontinuation: {{constant: c, to: {}}}", from, to)),
                   "at(dx(u), x=0)");
  };
  CHECK_THAT(lastOf("dx((1 + 9*step(x - c))*dx(u)) = 0", 0.2, 0.7), WithinRel(1 / 0.73, 1e-10));
  CHECK_THAT(lastOf("dx((1 + c*step(x - 0.5))*dx(u)) = 0", 0, 1), WithinRel(4.0 / 3, 1e-10));
  CHECK_THAT(lastOf("-dx(u, 2) = c*delta(x - 0.5)", 0, 1), WithinRel(1.5, 1e-10));
}

TEST_CASE("An onset finds the critical size of a patch") {
  const Result result =
      solve(deckOf("x: [-1, 1]", "equation: 's*u = dx(u, 2) + 4*step(a - abs(x))*u', boundary: {all: u = 0}",
                   "constants: {a: 0.2}\neigen: {variable: s}\nonset: {constant: a}"));
  const double a = result.onset.value_or(Result::Onset{}).value;
  CHECK_THAT(2 * std::tan(2 * a) * (1 - a), near(1, 1e-8));
}

TEST_CASE("A flow takes a force that jumps") {
  CHECK_THAT(
      probeOf(
          "model: incompressible-flow\ndomain: {x: [0, 2*pi], y: [-1, 1], periodic: [x]}\ndiscretization: {x: {n: 4}}\n"
          "fields: {u: {rank: vector, equation: 'advect(u, u) = lap(u) - grad(p) + vec(step(y), 0)', boundary: {all: "
          "dirichlet}}, p: {equation: div(u) = 0}}",
          "at(u_x, x=0, y=0)"),
      near(0.25, 1e-9));
}

}  // namespace lathe::tests
