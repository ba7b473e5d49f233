// Equations of second order that are typed as a flux and its balance.
#include "support.hpp"

namespace lathe::tests {
namespace {

// Returns a deck for u and its gradient q. Each argument is the inside of a YAML map.
std::string mixedDeckOf(const std::string& domain, const std::string& u, const std::string& q) {
  return deckOf(domain, u, format("  q: {{rank: vector, equation: q = grad(u), {}}}", q));
}

void checkBothFields(const Result& result, double tolerance) {
  CHECK(result.errors.at(0).max < tolerance);
  CHECK(result.errors.at(1).max < 100 * tolerance);
  CHECK(warningsOf(result).empty());
}

}  // namespace

// The trapezoidal rule turns a mode by 2 atan(w h / 2) in each step, and keeps its size.
TEST_CASE("A wave in stress form needs two conditions, and does not grow") {
  const std::string basis = GENERATE("gauss-lobatto", "jacobi-galerkin");
  const bool isFree = GENERATE(false, true);
  const std::string start = format(
      "initial: sin(k*x), exact: 'sin(k*x)*cos(200*atan(k/200)*t)', boundary: {{{}: u = 0}}", isFree ? "x-min" : "all");
  const std::string end = isFree ? ", boundary: {x-max: s = 0}" : "";
  const std::string stress = "  s: {equation: s = dx(u)" + end + "}";
  for (const std::string& deck :
       {deckOf("x: [0, 1]", "equation: 'dt(u, 2) = dx(s)', " + start, stress),
        deckOf("x: [0, 1]", "equation: dt(u) = v, " + start, "  v: {equation: dt(v) = dx(s)}\n" + stress),
        deckOf("x: [0, 1]", "equation: 'dt(u, 2) = dx(s)', " + start,
               "  s: {equation: dt(s) = dx(dt(u)), initial: k*cos(k*x)" + end + "}"),
        deckOf("x: [0, 1]", "equation: 'dt(u, 2) = dx(s)', " + start,
               "  e: {equation: 2*e = dx(u)}\n  s: {equation: s = 2*e" + end + "}")}) {
    CAPTURE(deck, basis);
    CHECK(errorOf(deck, {isFree ? "constants.k=pi/2" : "constants.k=pi", exactly("x", basis, 24),
                         "time={step: 0.01, end: 10}"}) < 1e-8);
  }
}

TEST_CASE("A wave in stress form with a condition too few is refused") {
  CHECK_THAT(refusalOf(deckOf("x: [0, 1]", "equation: 'dt(u, 2) = dx(s)', boundary: {x-min: u = 0}",
                              "  s: {equation: s = dx(u)}\ntime: {step: 0.1, end: 1}")),
             Contains("x-max"));
}

TEST_CASE("A mixed form may have a term in its potential, on two axes") {
  const std::string u = "equation: div(q) - u = -(2 + pi^2)*sin(x)*sin(pi*y), exact: sin(x)*sin(pi*y)";
  const std::string q = "exact: 'grad(sin(x)*sin(pi*y))'";
  const std::string held = u + ", boundary: {all: u = 0}";
  const Assignments method{"discretization={x: {n: 20}, y: {n: 20}}"};
  checkBothFields(solve(mixedDeckOf("x: [0, pi], y: [0, 1]", held, q), method), 1e-11);
  checkBothFields(solve(mixedDeckOf("x: [0, 2*pi], y: [0, 1], periodic: [x]", held, q), method), 1e-11);
  checkBothFields(
      solve(mixedDeckOf("x: [0, pi/2], y: [0, 1]", u + ", boundary: {x-min: u = 0, y-min: u = 0, y-max: u = 0}",
                        q + ", boundary: {x-max: q_x = 0}"),
            method),
      1e-11);
}

TEST_CASE("A mixed form has the eigenvalues of the Laplacian") {
  const Result result =
      solve(mixedDeckOf("x: [0, 1], y: [0, 1]", "equation: s*u = -div(q), boundary: {all: u = 0}", ""),
            {"discretization={x: {n: 14}, y: {n: 14}}", "eigen={variable: s, count: 3}"});
  const auto values = result.eigenvalues.value_or(std::vector<std::complex<double>>{});
  CHECK(std::abs(values.at(0) - 2 * pi * pi) < 1e-7);
  CHECK(std::abs(values.at(2) - 5 * pi * pi) < 1e-6);
}

TEST_CASE("A mixed form is regular on the axis of a disk and at the centre of a ball") {
  const std::string basis = GENERATE(from_range(spectralBases));
  CAPTURE(basis);
  const std::string disk = "coordinates: cylindrical, r: [0, 1], phi: [0, 2*pi]";
  const std::string u = "equation: div(q) = u, exact: exp(x)*y";
  const std::string q = "exact: 'cartesian(exp(x)*y, exp(x), 0)'";
  const Assignments method{exactly("r", basis, 18), "discretization.phi.n=32"};
  checkBothFields(solve(mixedDeckOf(disk, u + ", boundary: {all: u = exp(x)*y}", q), method), 1e-10);
  checkBothFields(solve(mixedDeckOf(disk, u, q + ", boundary: {all: q_r = exp(x)*y*(1 + x)}"), method), 1e-10);
  checkBothFields(solve(deckOf("coordinates: spherical, r: [0, 1]",
                               "equation: dr(q) + 2*q/r = 6, exact: r^2 - 1, boundary: {all: u = 0}",
                               "  q: {equation: q = dr(u), exact: 2*r}"),
                        {exactly("r", basis, 16)}),
                  1e-10);
}

TEST_CASE("A flux that its equation gives only implicitly leaves the balance to the potential") {
  checkBothFields(
      solve(
          deckOf("x: [0, 1], y: [0, 1]", "equation: div(q) - u = 0, manufactured: exp(x)*y, boundary: {all: dirichlet}",
                 "  q: {rank: vector, equation: 'q*(1 + dot(q, q)) = grad(u)', manufactured: 'vec(x*y, sin(x))/3'}"),
          {"discretization={x: {n: 12}, y: {n: 12}}"}),
      1e-9);
}

TEST_CASE("An elastic body in stress form takes its tractions on the stresses") {
  const std::string deck = R"y(
domain: {x: [0, 1], y: [0, 1]}
fields:
  u: {equation: dx(a) + dy(b) = 3*u, exact: exp(x), boundary: {x-min: u = 1, y-min: u = exp(x), y-max: u = exp(x)}}
  v: {equation: dx(b) + dy(c) = v, exact: 0, boundary: {x-min: v = 0, y-min: v = 0, y-max: v = 0}}
  a: {equation: a = 3*dx(u) + dy(v), boundary: {x-max: a = 3*exp(x)}}
  b: {equation: b = dy(u) + dx(v), boundary: {x-max: b = 0}}
  c: {equation: c = dx(u) + 3*dy(v)}
discretization: {x: {n: 14}, y: {n: 8}}
)y";
  checkBothFields(solve(deck), 1e-10);
}

TEST_CASE("Stokes flow converges with periodic differences on an even number of points") {
  const std::string channel = R"y(
domain: {x: [0, 2*pi], y: [0, 1], periodic: [x]}
fields:
  u: {rank: vector, equation: lap(u) = grad(p), manufactured: 'vec(sin(x), -cos(x))*exp(y)', boundary: {all: dirichlet}}
  p: {equation: div(u) = 0, manufactured: cos(x)*y}
discretization: {y: {n: 16}}
)y";
  const Result coarse = solve(channel, {exactly("x", differences(2), 16)});
  const Result fine = solve(channel, {exactly("x", differences(2), 32)});
  for (const int field : {0, 1}) CHECK(observedOrder(coarse.errors[field].max, fine.errors[field].max) > 1.8);
}

TEST_CASE("Stokes flow over a half-plane is told to give the pressure a value at infinity") {
  const std::string deck = R"y(
domain: {x: [0, 2*pi], y: [0, inf], periodic: [x]}
fields:
  u:
    rank: vector
    equation: lap(u) = grad(p)
    boundary: {y-min: 'u = vec(cos(x), 0)'}
    exact: vec((1 - y)*cos(x), y*sin(x))*exp(-y)
  p: {equation: div(u) = 0, exact: 2*exp(-y)*sin(x)}
discretization: {x: {n: 8}, y: {n: 64}}
)y";
  CHECK_THAT(refusalOf(deck), Contains("y-max: p = 0"));
  checkBothFields(solve(deck, {"fields.p.boundary.y-max=p = 0"}), 1e-8);
}

TEST_CASE("A direct solve that keeps the zigzag of a pressure asks for an odd n") {
  const std::string deck = deckOf("x: [0, 2*pi], y: [0, 2*pi], periodic: [x, y]",
                                  "rank: vector, equation: u = lap(u) - grad(p), manufactured: 'vec(sin(y), cos(x))'",
                                  "  p: {equation: div(u) = 0, manufactured: cos(x + y)}\ndiscretization: {x: {n: 8}}");
  CHECK_THAT(refusalOf(deck, {exactly("y", differences(2), 32)}), Contains("along y") && !Contains("along x"));
  CHECK(errorOf(deck, {exactly("y", differences(2), 33)}) < 1e-2);
}

TEST_CASE("A viscous stress may be given on a wall") {
  CHECK(errorOf(
            deckOf("x: [0, 1]", "equation: 'dt(u, 2) = dx(s)', manufactured: sin(x - t), boundary: {x-min: dirichlet}",
                   "  s: {equation: s = dx(u) + dt(dx(u))/10, manufactured: x*t, boundary: {x-max: dirichlet}}"),
            {"discretization.x.n=16", "time={step: 0.01, end: 1}"}) < 1e-4);
}

}  // namespace lathe::tests
