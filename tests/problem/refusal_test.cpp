#include "support.hpp"

namespace lathe::tests {
namespace {

const std::string rod = R"(domain:
  x: [0, 1]
constants:
  k: 2
fields:
  u:
    equation: k * dx(u, 2) = 1
    boundary:
      x-min: u = 0
      x-max: {type: robin, a: 1}
discretization:
  x: {basis: gauss-lobatto, n: 16, mapping: linear}
output:
  probes:
    middle: at(u, x=0.5)
)";

std::string with(const std::string& old, const std::string& typed) {
  std::string text = rod;
  return text.replace(text.find(old), old.size(), typed);
}

}  // namespace

TEST_CASE("A mistake in a deck gets its line, its cause and a remedy") {
  const auto [old, typed, line, wanted] = GENERATE(table<std::string, std::string, int, std::string>({
      {"domain", "domian", 1, "Did you mean 'domain'?"},
      {"x: [0, 1]", "x: [1, 0]", 2, "lower end first"},
      {"x: [0, 1]", "x: [0, 0,5]", 2, "decimal comma"},
      {"x: [0, 1]", "x: [0, 1, 2]", 2, "[from, to]"},
      {"x: [0, 1]", "r: [0, 1]", 2, "coordinates: cylindrical"},
      {"x: [0, 1]", "{x: [0, 1], mode: 2}", 2, "cylindrical"},
      {"x: [0, 1]", "x: [0, inf]", 10, "infinite end"},
      {"k: 2", "{k: 2*j, j: k}", 4, "k -> j -> k"},
      {"k: 2", "{k: 2, x: 1}", 4, "has a meaning already"},
      {"k: 2", "k: sqrt(-1)", 4, "not a real number"},
      {"k: 2", "k: 1/0", 4, "divides by zero"},
      {"k * dx", "K * dx", 7, "Did you mean 'k'?"},
      {"= 1", "", 7, "needs '='"},
      {"= 1", "= sin(t)", 7, "Add a time section"},
      {"= 1", "= sqrt(x - 0.5)", 7, "not finite and real"},
      {"k * dx", "log(x - 0.5) * dx", 7, "not a finite real number"},
      {"k * dx(u, 2)", "dx(step(u)*dx(u) + dx(u))", 7, "jump"},
      {"k * dx(u, 2)", "k", 7, "does not contain u"},
      {"boundary", "boundry", 8, "Did you mean 'boundary'?"},
      {"      x-min: u = 0\n", "", 8, "x-min is missing"},
      {"u = 0", "[u = 0, dx(u) = 0]", 9, "Remove one"},
      {"u = 0", "dx(u, 2) = 0", 9, "lower order"},
      {"u = 0", "0", 9, "u = 0"},
      {"u = 0", "u = log(x)", 9, "not finite"},
      {"x-min", "y-min", 9, "Did you mean 'x-min'?"},
      {"robin", "robbin", 10, "Did you mean 'robin'?"},
      {"a: 1", "valeu: 1", 10, "Did you mean 'value'?"},
      {"a: 1", "a: 0, b: 0", 10, "not be 0"},
      {"x: {basis", "y: {basis", 12, "Did you mean 'x'?"},
      {"gauss-lobatto", "gauss-lobato", 12, "Did you mean 'gauss-lobatto'?"},
      {"gauss-lobatto", "fourier", 12, "basis 'fourier': it needs a periodic axis"},
      {"gauss-lobatto", "{type: finite-difference, order: 3}", 12, "2, 4, 6 or 8"},
      {"gauss-lobatto", "{type: finite-difference, neumann: stagered}", 12, "Did you mean 'staggered'?"},
      {"n: 16", "n: 2", 12, "at least 3"},
      {"n: 16", "n: 16.5", 12, "whole number"},
      {"n: 16", "n: 1e12", 12, "memory"},
      {"gauss-lobatto, n: 16", "chebyshev-tau, n: 1e6", 12, "memory"},
      {"linear", "algebraic", 12, "mapping 'algebraic': it needs an infinite end"},
      {"linear", "logarithmic", 12, "must not reach 0"},
      {"linear", "{type: kosloff-tal-ezer, alpha: 1}", 12, "below 1"},
      {"linear", "expression", 12, "needs the parameter 'map'"},
      {"linear", "{type: expression, map: s}", 12, "runs from 0 to 1"},
      {"linear", "{type: expression, map: (1 + s^3)/2}", 12, "must increase"},
      {"linear", "{type: expression, map: x}", 12, "s alone"},
      {"x=0.5", "x=2", 15, "outside the domain"},
      {"at(u, x=0.5)", "u", 15, "one number"},
      {"at(u, x=0.5)", "dx(maximum(u))", 15, "inside"},
  }));
  CAPTURE(typed);
  CHECK_THAT(refusalOf(with(old, typed)), Catch::StartsWith(format("deck.yaml:{}:", line)) && Contains(wanted));
}

TEST_CASE("An evolution that cannot work is refused") {
  const auto refusal = [](const std::string& equation, Assignments more = {}) {
    more.insert(more.begin(), {"time={step: 0.1, end: 1}", "fields.u.equation=" + equation});
    return refusalOf(rod, more);
  };
  CHECK_THAT(refusal("lap(u) = 1"), Contains("no dt(u)"));
  CHECK_THAT(refusal("dt(u) + lap(u) = 0"), Contains("backward"));
  CHECK_THAT(refusal("dt(u) = cos(3*t)*lap(u)"), Contains("backward"));
  CHECK_THAT(refusal("dt(u, 3) = lap(u)"), Contains("dt(u) = v"));
  CHECK_THAT(refusal("dt(u) = dx(u)", {"fields.u.boundary={x-min: u = 0}"}), Contains("where the flow enters"));
  CHECK_THAT(refusal("dt(u) = dx(u)", {"fields.u.boundary={x-max: u = 0}", along("x", differences(6), 20)}),
             Contains("unstable"));
  CHECK_THAT(refusal("dt(u) = lap(u)", {"time.step=0"}), Contains("above 0"));
  CHECK_THAT(refusal("dt(u) = lap(u)", {"time.end=-1"}), Contains("after the start"));
  CHECK_THAT(refusal("dt(u) = lap(u)", {"fields.u.initial=sqrt(x - 0.5)"}),
             Contains("fields.u.initial") && Contains("not finite"));
  CHECK_THAT(refusal("dt(u)^2 = lap(u)"), Contains("linear in dt(u)"));
}

TEST_CASE("The axis takes no condition but its own") {
  const std::string pebble = input("3-axis/fuel-pebble.yaml");
  CHECK(errorOf(pebble, {"fields.T.boundary.r-min=neumann"}) < 1e-13);
  CHECK_THAT(refusalOf(pebble, {"fields.T.boundary.r-min=T = 0"}), Contains("not a wall"));
  CHECK_THAT(refusalOf(pebble, {"discretization.r.mapping=tanh"}),
             Contains("jacobi-galerkin") && Contains("odd about the axis"));
  CHECK(errorOf(pebble, {along("r", "jacobi-galerkin", 16, "{type: expression, map: sin((1 + s)/2)/sin(1)}")}) < 1e-13);
}

TEST_CASE("Conditions of a high-order evolution must stand at the right ends") {
  const std::string deck = deckOf("x: [0, 1]", "equation: 'dt(u) + dx(u, 3) = 0', manufactured: (1 + t)*exp(x)",
                                  "time: {step: 0.01, end: 1}\ndiscretization: {x: {basis: ultraspherical, n: 20}}");
  CHECK_THAT(refusalOf(deck, {"fields.u.boundary={x-min: [dirichlet, neumann], x-max: dirichlet}"}),
             Contains("2 at x-max"));
  CHECK(errorOf(deck, {"fields.u.boundary={x-min: dirichlet, x-max: [dirichlet, neumann]}"}) < 1e-10);
}

TEST_CASE("Data that are not periodic, not regular on the axis, or restless at infinity get a warning") {
  const std::string ring = "x: [0, 2*pi], periodic: [x]";
  const std::string disk = "coordinates: cylindrical, r: [0, 1], phi: [0, 2*pi]";
  const std::string wave = "coordinates: cylindrical, r: [0, 1], z: [0, 1], mode: 2";
  const auto [domain, field, wanted] = GENERATE_COPY(table<std::string, std::string, std::string>({
      {ring, "equation: dt(u) = lap(u), initial: x", "initial: the initial state is not periodic in x"},
      {ring, "equation: (1 + x)*dt(u) = lap(u)", "not periodic in x"},
      {ring, "equation: dt(u) = lap(u) - x*u^3", "a coefficient is not periodic in x"},
      {"x: [0, inf]", "equation: dt(u) = lap(u) + x, boundary: {all: u = 0}", "it grows without bound"},
      {"x: [-inf, inf]", "equation: dt(u) = lap(u), initial: sin(x)", "towards x-min: it keeps changing"},
      {disk, "equation: dt(u) = lap(u) + cos(phi), boundary: {all: u = 0}", "the source is not regular on the axis"},
      {disk, "equation: dt(u) = lap(u) + 1/r, boundary: {all: u = 0}", "it is infinite there"},
      {disk, "equation: dt(u) = lap(u) + log(r), boundary: {all: u = 0}", "it is infinite there"},
      {disk, "equation: dt(u) = lap(u), initial: (1 - r)*sin(phi), boundary: {all: u = 0}", "it depends on phi there"},
      {disk, "rank: vector, equation: dt(u) = lap(u), initial: 'vec(1 - r, 0, 0)', boundary: {all: u = 0}", "regular"},
      {wave, "equation: dt(u) = lap(u) + 1, boundary: {all: u = 0}", "mode 2 must vanish there"},
      {wave, "equation: dt(u) = lap(u), boundary: {all: u = 0, z-max: u = 1 - r}", "z-max: its data are not regular"},
  }));
  Assignments method{"time={step: 0.1, end: 0.1}"};
  for (const std::string axis : {"x", "r", "phi", "z"}) {
    if (domain.find(axis + ": [") != std::string::npos) method.push_back("discretization." + axis + ".n=12");
  }
  if (domain.starts_with("coord")) method.emplace_back("discretization.r.basis=gauss-radau");
  if (domain.ends_with("inf]")) method.emplace_back("discretization.x.basis=ultraspherical");
  CHECK_THAT(warningsOf(solve(deckOf(domain, field), method)), Contains(wanted));
}

TEST_CASE("A resonance that the grid detunes is flagged, and a near one that it resolves is not") {
  const auto warningsAt = [](const std::string& domain, const std::string& square, const Assignments& method) {
    return warningsOf(solve(deckOf(domain, "equation: lap(u) + " + square + "*u = x, boundary: {all: u = 0}"), method));
  };
  for (const std::string& method : {exactly("x", differences(2), 32), exactly("x", differences(2), 1000),
                                    exactly("x", differences(4), 40), exactly("x", "gauss-lobatto", 8)}) {
    CAPTURE(method);
    CHECK_THAT(warningsAt("x: [0, 1]", "pi^2", {method}), Contains("may be resonant"));
    CHECK(warningsAt("x: [0, 1]", "0.98*pi^2", {method}).empty());
  }
  CHECK_THAT(warningsAt("x: [0, 1], y: [0, 1]", "2*pi^2",
                        {exactly("x", differences(2), 30), exactly("y", differences(2), 30)}),
             Contains("may be resonant"));
  CHECK_THAT(
      warningsOf(solve(deckOf("x: [0, 1]", "equation: lap(u) = exp(x), boundary: {x-min: u = 0, x-max: dx(u) = 0.9*u}"),
                       {exactly("x", differences(2), 30)})),
      !Contains("resonant"));
}

TEST_CASE("Ill-posed problems on two axes are refused or flagged") {
  const Assignments method{"discretization={x: {n: 12}, y: {n: 12}}"};
  const auto square = [](const std::string& equation, const std::string& rest = "") {
    return deckOf("x: [0, 1], y: [0, 1]", "equation: '" + equation + "', boundary: {all: u = 0}", rest);
  };
  CHECK_THAT(warningsOf(solve(square("dx(u, 2) - 2*dy(u, 2) = 1"), method)), Contains("hyperbolic"));
  CHECK_THAT(refusalOf(square("dt(u) = lap(u) + 3*dx(dy(u))", "time: {step: 0.1, end: 1}"), method),
             Contains("backward"));
  const auto layer = [](const std::string& source) {
    return deckOf("x: [0, inf], y: [0, 2*pi], periodic: [y]",
                  "equation: lap(u) = " + source + ", boundary: {all: u = 0}");
  };
  CHECK_THAT(refusalOf(layer("1 + cos(y)"), method), Contains("does not decay"));
  CHECK_NOTHROW(solve(layer("exp(-x) + cos(y)"), method));
}

TEST_CASE("What is probably a slip gets a warning") {
  CHECK_THAT(warningsOf(solve(rod, {"constants.K=3"})), Contains("constants.K") && Contains("no formula uses"));
  CHECK(solve(rod, {"constants.k=3"}).warnings.empty());
  CHECK_THAT(warningsOf(solve(deckOf("x: [0, 6], periodic: [x]", "equation: lap(u) = u + sin(x)"))),
             Contains("not periodic in x"));
  CHECK(solve(deckOf("x: [0, 2*pi], periodic: [x]", "equation: lap(u) = u + sin(x)")).warnings.empty());
  CHECK(solve(deckOf("coordinates: cylindrical, r: [0, 1], phi: [0, 2*pi]",
                     "rank: vector, equation: lap(u) = u, manufactured: 'cartesian(x, exp(x)*y, 0)', boundary: {all: "
                     "dirichlet}"))
            .warnings.empty());
}

TEST_CASE("A mistake under `all` counts only where a wall uses it") {
  const std::string field = "equation: u - lap(u) = 2*cos(x), exact: cos(x), boundary: {all: periodic}";
  CHECK(errorOf(deckOf("x: [0, 2*pi], periodic: [x]", field)) < 1e-13);
  CHECK_THAT(refusalOf(deckOf("x: [0, 2*pi]", field)),
             Contains("boundary.all") && Contains("no boundary plugin 'periodic'"));
}

}  // namespace lathe::tests
