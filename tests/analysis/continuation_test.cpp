// Branches, their folds and bifurcations, and growth rates, against closed forms.
#include <array>

#include "support.hpp"

namespace lathe::tests {
namespace {

using Rates = std::vector<std::complex<double>>;

Rates ratesOf(const Result& result) { return result.eigenvalues.value_or(Rates()); }

const std::string bratu = deckOf("x: [0, 1]", "equation: dt(u) = lap(u) + c*exp(u), boundary: {all: u = 0}",
                                 "constants: {c: 0}\ncontinuation: {constant: c, to: 4, steps: 40}");
const std::string buckling = deckOf("x: [0, pi]", "equation: dt(u) = lap(u) + c*u - u^3, boundary: {all: u = 0}",
                                    "constants: {c: 0}\nstability: {count: 3}");

// The grid is too large for all its rates to be computed.
const std::string brusselatorBox = R"(
domain: {x: [0, 1], y: [0, 1]}
constants: {B: 5}
fields:
  a: {equation: dt(a) = 0.008*lap(a) + 2 - (B + 1)*a + a^2*b, initial: 2, boundary: {all: a = 2}}
  b: {equation: dt(b) = 0.004*lap(b) + B*a - a^2*b, initial: B/2, boundary: {all: b = B/2}}
discretization: {x: {n: 40}, y: {n: 40}}
stability: {count: 2})";

// Checks for the conjugate pair of each disturbance sin(m pi x) sin(n pi y), which is given by its m^2 + n^2.
void checkBrusselatorRates(const Rates& rates, double b, const std::vector<int>& squares) {
  REQUIRE(rates.size() == 2 * squares.size());
  Rates left = rates;
  for (const int square : squares) {
    const double k2 = square * std::numbers::pi * std::numbers::pi;
    const double first = b - 1 - 0.008 * k2;
    const double second = -4 - 0.004 * k2;
    for (const double sign : {1, -1}) {
      const std::complex exact((first + second) / 2, sign * std::sqrt(4 * b - std::pow(first - second, 2) / 4));
      const auto found = std::ranges::find_if(left, [&](auto rate) { return std::abs(rate - exact) < 1e-7; });
      CAPTURE(exact, rates);
      REQUIRE(found != left.end());
      left.erase(found);
    }
  }
}

}  // namespace

TEST_CASE("A branch goes round Bratu's fold, and loses its stability there") {
  const std::string basis = GENERATE(from_range(spectralBases));
  CAPTURE(basis);
  const Result result = solve(bratu, {along("x", basis, 48), "stability.count=2", "continuation.steps=null"});
  REQUIRE(result.events.size() == 1);
  CHECK(result.events[0].type == "fold");
  CHECK_THAT(result.events[0].value, near(3.513830719125161, 1e-9));
  CHECK(ratesOf(result).at(0).real() > 0);
  CHECK_THAT(warningsOf(result), Contains("no longer resolves"));
}

TEST_CASE("Folds are located in a disk, and in the size of the domain") {
  const Result disk = solve(bratu, {"domain={coordinates: cylindrical, r: [0, 1], phi: [0, 2*pi]}",
                                    "discretization={r: {n: 24}, phi: {n: 8}}"});
  CHECK_THAT(disk.events.at(0).value, near(2, 1e-9));
  const Result slab = solve(bratu, {"constants={c: 1, L: 1}", "domain.x=[0, L]", "continuation.constant=L"});
  CHECK_THAT(slab.events.at(0).value, near(std::sqrt(3.513830719125161), 1e-8));
}

TEST_CASE("A branch lands on its end, past two folds and in either direction") {
  const double from = GENERATE(-6, 6);
  const Result result =
      solve(deckOf("x: [0, 1]", "equation: dt(u) = lap(u) + c + u - u^3, initial: c/3, boundary: {all: neumann}",
                   format("constants: {{c: {}}}\ncontinuation: {{constant: c, to: {}}}", from, -from)),
            {along("x", "gauss-lobatto", 8), "stability.count=1", "output.probes.u=at(u, x=0.3)"});
  REQUIRE(result.events.size() == 2);
  CHECK_THAT(result.events[0].value, near(-from / 3 / std::sqrt(27), 1e-9));
  CHECK_THAT(result.events[1].value, near(from / 3 / std::sqrt(27), 1e-9));
  CHECK_THAT(probe(result, "u"), near(-from / 3, 1e-12));
  CHECK_THAT(ratesOf(result).at(0).real(), near(-11, 1e-9));
  CHECK(result.warnings.empty());
}

TEST_CASE("An end just short of a fold is not passed") {
  const Result result = solve(bratu, {along("x", "ultraspherical", 32), "continuation.to=3.5138", "stability.count=1"});
  CHECK(result.events.empty());
  CHECK(result.warnings.empty());
  CHECK(ratesOf(result).at(0).real() < 0);
}

TEST_CASE("Pitchforks are located on a trivial branch") {
  const Result result = solve(buckling, {along("x", "jacobi-galerkin", 24), "continuation={constant: c, to: 10}"});
  REQUIRE(result.events.size() == 3);
  for (const int k : {1, 2, 3}) {
    CHECK(result.events[k - 1].type == "bifurcation");
    CHECK_THAT(result.events[k - 1].value, near(k * k, 1e-7));
    CHECK_THAT(ratesOf(result).at(k - 1).real(), near(10 - k * k, 1e-9));
  }
}

TEST_CASE("A pitchfork is located on a uniform branch that is not zero") {
  const Result result = solve(deckOf(
      "x: [0, 1]", "equation: dt(u) = lap(u) + c*(u - 0.3) - u^3 + 0.027, boundary: {all: neumann}, initial: 0.3",
      "constants: {c: 1}\ndiscretization: {x: {n: 16}}\nstability: {count: 2}\ncontinuation: {constant: c, to: 15}\n"));
  REQUIRE(result.events.size() == 1);
  CHECK_THAT(result.events[0].value, near(pi * pi + 0.27, 1e-7));
}

TEST_CASE("Undamped waves are listed from the slowest") {
  const Rates rates = ratesOf(solve(deckOf("x: [0, pi]", "equation: 'dt(u, 2) = lap(u)', boundary: {all: u = 0}",
                                           "discretization: {x: {n: 32}}\nstability: {count: 4}\n")));
  REQUIRE(rates.size() == 4);
  const std::array frequencies{1.0, -1.0, 2.0, -2.0};
  for (const int k : {0, 1, 2, 3}) CHECK_THAT(rates[k].imag(), near(frequencies.at(k), 1e-9));
}

TEST_CASE("The Brusselator's Hopf bifurcation is found once, with its frequency") {
  const std::string deck = R"(
domain: {x: [0, 1]}
constants: {B: 4}
fields:
  u: {equation: dt(u) = lap(u) + 2 - (B + 1)*u + u^2*v, initial: 2, boundary: {all: neumann}}
  v: {equation: dt(v) = lap(v) + B*u - u^2*v, initial: 2, boundary: {all: neumann}}
discretization: {x: {n: 12}}
continuation: {constant: B, to: 6}
stability: {count: 2, near: 2*i})";
  const Result result = solve(deck);
  REQUIRE(result.events.size() == 1);
  CHECK_THAT(result.events[0].value, near(5, 1e-7));
  CHECK_THAT(result.events[0].frequency, near(2, 1e-7));
}

TEST_CASE("On a large grid, the search moves right to the largest growth rate") {
  const Result result =
      solve(buckling, {"domain.y=[0, pi]", "constants.c=90", "discretization={x: {n: 40}, y: {n: 40}}"});
  const Rates rates = ratesOf(result);
  REQUIRE(rates.size() == 3);
  for (const int k : {0, 1, 2}) CHECK(std::abs(rates[k] - (k == 0 ? 88.0 : 85.0)) < 1e-6);
  CHECK_THAT(warningsOf(result), Contains("may miss"));
}

TEST_CASE("On a large grid, a stable state has no growing disturbance") {
  const int n = GENERATE(40, 48);
  CAPTURE(n);
  const Result result = solve(brusselatorBox, {along("x", "gauss-lobatto", n), along("y", "gauss-lobatto", n)});
  checkBrusselatorRates(ratesOf(result), 5, {2});
}

TEST_CASE("On a large grid, the growth rates do not depend on the unit of a field") {
  const std::string unit = GENERATE("1e-9", "1e9");
  CAPTURE(unit);
  const Result result =
      solve(brusselatorBox,
            {"constants.s=" + unit, "fields.a.equation=dt(a) = 0.008*lap(a) + 2 - (B + 1)*a + a^2*b/s",
             "fields.b={equation: dt(b) = 0.004*lap(b) + s*B*a - a^2*b, initial: s*B/2, boundary: {all: b = s*B/2}}"});
  checkBrusselatorRates(ratesOf(result), 5, {2});
}

TEST_CASE("A search near a frequency gives each rate with its conjugate, as often as it occurs") {
  const std::string shift = GENERATE("2*i", "-2*i");
  CAPTURE(shift);
  const Result result = solve(brusselatorBox, {"constants.B=5.3", "stability={count: 6, near: " + shift + "}"});
  checkBrusselatorRates(ratesOf(result), 5.3, {2, 5, 5});
}

TEST_CASE("A search near a frequency does not double a real rate") {
  const Result result = solve(
      buckling, {"domain.y=[0, pi]", "constants.c=3", "discretization={x: {n: 40}, y: {n: 40}}", "stability.near=2*i"});
  const Rates rates = ratesOf(result);
  REQUIRE(rates.size() == 3);
  for (const int k : {0, 1, 2}) CHECK(std::abs(rates[k] - (k == 0 ? 1.0 : -2.0)) < 1e-6);
}

TEST_CASE("A continuation or stability that cannot work is refused") {
  CHECK_THAT(refusalOf(bratu, {"continuation.constant=C"}), Contains("Did you mean 'c'?"));
  CHECK_THAT(refusalOf(bratu, {"constants.k=1", "continuation.constant=k"}), Contains("does not depend on k"));
  CHECK_THAT(refusalOf(bratu, {"continuation.to=0"}), Contains("must differ"));
  CHECK_THAT(refusalOf(bratu, {"time={step: 1, end: 1}"}), Contains("steady states"));
  CHECK_THAT(refusalOf(bratu, {"discretization.x.n=20 + c"}), Contains("one grid"));
  CHECK_THAT(refusalOf(buckling, {"fields.u.equation=lap(u) = u^3"}), Contains("none has a dt"));
}

}  // namespace lathe::tests
