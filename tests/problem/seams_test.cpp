// The conditions at a seam: those that follow from the equations, and those that a deck gives.
#include "support.hpp"

namespace lathe::tests {
namespace {

using Catch::WithinRel;

const std::string unitLine = "x: [0, 1]";
const std::string pinnedEnds = "boundary: {all: [u = 0, 'dx(u, 2) = 0']}";
const std::string clampedEnds = "boundary: {all: [u = 0, dx(u) = 0]}";

// Returns the root of f between two points at which its signs differ.
double rootBetween(double from, double to, const std::function<double(double)>& f) {
  for (int halving = 0; halving < 60; ++halving)
    ((f((from + to) / 2) > 0) == (f(from) > 0) ? from : to) = (from + to) / 2;
  return from;
}

std::complex<double> firstEigenvalueOf(const std::string& deck, const std::string& more = "") {
  return solve(deck + "\neigen: {variable: s" + more + "}")
      .eigenvalues.value_or(std::vector<std::complex<double>>())
      .at(0);
}

std::string withSeam(const std::string& field, const std::string& conditions) {
  return deckOf("x: [0, 2]", field + ", interfaces: [{x: 1, conditions: [" + conditions + "]}]");
}

}  // namespace

TEST_CASE("What stands under the outermost derivative is continuous") {
  const auto slopeOf = [](const std::string& equation) {
    return probeOf(
        deckOf(unitLine, "equation: '" + equation + "', boundary: {all: u = x}", "constants: {k: 1 + step(x - 0.5)}"),
        "at(dx(u), x=0)");
  };
  CHECK_THAT(slopeOf("dx(k*dx(u)) = 0"), near(4.0 / 3, 1e-12));
  CHECK_THAT(slopeOf("k*dx(u, 2) = 0"), near(1, 1e-12));
  CHECK_THAT(slopeOf("dx(k*(dx(u) - 1)) = 0"), near(1, 1e-12));
  CHECK_THAT(slopeOf("dx(k*(1 + u)*dx(u)) = 0"), near(2, 1e-7));
  // Here k u is continuous, and u is not.
  CHECK_THAT(slopeOf("dx(k*u, 2) = 0"), near(2, 1e-12));
}

TEST_CASE("A beam takes a force, a couple and a change of section") {
  const std::string basis = GENERATE(from_range(spectralBases));
  CAPTURE(basis);
  const auto value = [&](const std::string& field, const std::string& probe) {
    return probeOf(deckOf(unitLine, field, "constants: {EI: 2 - step(x - 0.5)}"), probe, {along("x", basis, 10)});
  };
  CHECK_THAT(value("equation: 'dx(u, 4) = delta(x - 0.3)', " + pinnedEnds, "at(u, x=0.3)"),
             WithinRel(0.09 * 0.49 / 3, 1e-9));
  CHECK_THAT(value("equation: 'dx(u, 4) = dx(delta(x - 0.5))', " + pinnedEnds, "at(dx(u), x=0.5)"),
             WithinRel(-1.0 / 12, 1e-9));
  CHECK_THAT(value("equation: 'dx(EI*dx(u, 2), 2) = 0', boundary: {x-min: [u = 0, dx(u) = 0], x-max: ['dx(u, 2) = 0', "
                   "'dx(EI*dx(u, 2)) = -1']}",
                   "at(u, x=1)"),
             WithinRel(1.5 / 8, 1e-9));
}

TEST_CASE("A deck's own conditions make a hinge, a support and a gap that radiates") {
  CHECK_THAT(probeOf(withSeam("equation: 'dx(u, 4) = 1', " + clampedEnds,
                              "jump(u) = 0, 'before(dx(u, 2)) = 0', 'after(dx(u, 2)) = 0', 'jump(dx(u, 3)) = 0'"),
                     "at(u, x=1)"),
             near(0.125, 1e-11));
  CHECK_THAT(probeOf(withSeam("equation: 'dx(u, 4) = 1', " + pinnedEnds,
                              "before(u) = 0, after(u) = 0, jump(dx(u)) = 0, 'jump(dx(u, 2)) = 0'"),
                     "at(dx(u, 2), x=1)"),
             near(0.125, 1e-10));
  const double flux = rootBetween(0, 1, [](double q) { return q - std::pow(2 - q, 4) + std::pow(1 + q, 4); });
  CHECK_THAT(probeOf(withSeam("equation: 'dx(u, 2) = 0', boundary: {all: u = 2 - x/2}",
                              "jump(dx(u)) = 0, before(dx(u)) = jump(u^4)"),
                     "at(-dx(u), x=0)"),
             near(flux, 1e-11));
}

TEST_CASE("A flux that is continuous needs no side") {
  const std::string deck = deckOf(unitLine,
                                  "equation: dx(q) = 0, boundary: {all: u = x}, interfaces: [{x: 0.5, conditions: "
                                  "[jump(u) = -0.1*q, jump(q) = 0]}]",
                                  "constants: {q: -(1 + 99*step(x - 0.5))*dx(u)}");
  CHECK_THAT(probeOf(deck, "at(q, x=0)"), WithinRel(-1 / 0.605, 1e-11));
}

TEST_CASE("A contact resistance acts along either axis of a plate") {
  const auto [along, across] = GENERATE(table<std::string, std::string>({{"x", "y"}, {"y", "x"}}));
  const std::string deck =
      deckOf(format("{}: [0, pi], {}: [0, 2]", along, across),
             format("equation: lap(u) = 0, boundary: {{{1}-max: u = sin({0}), all: u = 0}}, interfaces: [{{{1}: 1, "
                    "conditions: [jump(u) = 2*before(d{1}(u)), jump(d{1}(u)) = 0]}}]",
                    along, across));
  CHECK_THAT(probeOf(deck, format("at(before(u), {}=pi/2, {}=1)", along, across)),
             near(std::sinh(1) / (std::sinh(2) + 2 * std::pow(std::cosh(1), 2)), 1e-10));
}

TEST_CASE("A delta function may multiply the field, its rates and the eigenvalue") {
  const double w = rootBetween(1, 3, [](double k) { return 2 / std::tan(k / 2) - k; });
  CHECK_THAT(
      firstEigenvalueOf(deckOf(unitLine, "equation: '-dx(u, 2) = s*(1 + delta(x - 0.5))*u', boundary: {all: u = 0}"))
          .real(),
      WithinRel(w * w, 1e-10));
  CHECK_THAT(firstEigenvalueOf(deckOf("x: [-inf, inf]", "equation: '-dx(u, 2)/2 - 1.5*delta(x)*u = s*u'"), ", near: -2")
                 .real(),
             WithinRel(-1.125, 1e-8));
  for (const auto& [rate, course] : {std::pair("dt(u)", "exp(-w^2*t)"), std::pair("dt(u, 2)", "cos(w*t)")}) {
    CHECK(errorOf(deckOf(
              unitLine,
              format("equation: '(1 + delta(x - 0.5))*{} = dx(u, 2)', initial: mode, exact: mode*{}, boundary: {{all: "
                     "u = 0}}",
                     rate, course),
              format("constants: {{w: {}, mode: 'sin(w*min(x, 1 - x))'}}\ntime: {{step: 1e-3, end: 0.3}}", w))) < 1e-6);
  }
  CHECK_THAT(
      probeOf(deckOf(unitLine, "equation: 'dx(u, 2) = 4*delta(x - 0.5)*u^2', boundary: {all: u = 1}"), "at(u, x=0.5)"),
      near(std::numbers::phi - 1, 1e-12));
}

TEST_CASE("A delta function stands once in a period, wherever that starts") {
  const auto [period, comb] = GENERATE(table<int, std::string>({{1, "delta(x - 0.5)"},
                                                                {1, "delta(x)"},
                                                                {1, "delta(1 - x)"},
                                                                {2, "pi*delta(sin(pi*x))"},
                                                                {3, "pi*delta(sin(pi*x))"}}));
  CAPTURE(period, comb);
  const double q = rootBetween(0.1, 3, [](double k) { return std::cos(k) + 2 * std::sin(k) / k - 1; });
  CHECK_THAT(firstEigenvalueOf(
                 deckOf(format("x: [0, {}], periodic: [x]", period), "equation: '-dx(u, 2) + 4*" + comb + "*u = s*u'"))
                 .real(),
             WithinRel(q * q, 1e-10));
}

TEST_CASE("A mean gradient on a periodic axis gives the harmonic mean") {
  for (const std::string gradient : {"(1 + dx(u))", "dx(u + x)"}) {
    CHECK_THAT(probeOf(deckOf("x: [0, 1], periodic: [x]", "equation: dx(k*" + gradient + ") = 0",
                              "constants: {k: 1 + 9*step(x - 0.3)}"),
                       "mean(k*(1 + dx(u)))"),
               WithinRel(1 / 0.37, 1e-10));
  }
}

TEST_CASE("Systems get their seam conditions from all their equations") {
  const auto system = [](const std::string& u, const std::string& other, const std::string& rest) {
    return "domain: {x: [0, 1]}\nconstants: {k: 1 + 9*step(x - 0.3)}\nfields: {u: {" + u + "}, q: {" + other + "}}\n" +
           rest;
  };
  CHECK_THAT(
      probeOf(system("equation: q/k + dx(u) = 0, boundary: {all: u = x}", "equation: dx(q) = delta(x - 0.6)", ""),
              "at(q, x=0.1)"),
      WithinRel(-1.04 / 0.37, 1e-11));
  CHECK_THAT(probeOf(system("equation: dx(k*(dx(u) - (2 - step(x - 0.3))*q)) = 0, boundary: {all: u = 0}",
                            "equation: 'dx(q, 2) = 0', boundary: {all: q = 1}", ""),
                     "at(k*(dx(u) - q), x=0.9)"),
             WithinRel(-1.3 / 0.37, 1e-11));
  const double w = rootBetween(1, 3, [](double k) { return 1 / std::tan(k / 2) + 2 / std::tan(k); });
  CHECK_THAT(firstEigenvalueOf(system("equation: s*(1 + 3*step(x - 0.5))*u = -dx(q), boundary: {all: u = 0}",
                                      "equation: s*q = -dx(u)", ""),
                               ", near: 2*i")
                 .imag(),
             WithinRel(w, 1e-10));
  CHECK_THAT(probeOf(deckOf("x: [-1, 2]",
                            "complex: true, equation: 'dx(u, 2) + (1 - 2*step(x)*step(1 - x))*u = 0', boundary: "
                            "{x-min: dx(u) + i*u = 2*i*exp(-i), x-max: dx(u) = i*u}"),
                     "at(abs(u)^2, x=2)"),
             WithinRel(std::pow(std::cosh(1), -2), 1e-10));
}

TEST_CASE("A pulse crosses into a slower medium with the amplitude that the impedances give") {
  const std::string deck = deckOf("x: [-6, 4]",
                                  "equation: '(1 + 3*step(x))*dt(u, 2) = dx(u, 2)', initial: exp(-2*(x + 3)^2), "
                                  "initial-rate: 4*(x + 3)*exp(-2*(x + 3)^2), boundary: {all: u = 0}",
                                  "discretization: {x: {n: 48, breaks: auto}}\ntime: {step: 0.005, end: 5}");
  CHECK_THAT(probeOf(deck, "at(u, x=1)"), near(2.0 / 3, 1e-4));
  CHECK_THAT(probeOf(deck, "at(u, x=-2)"), near(-1.0 / 3, 1e-4));
}

TEST_CASE("A layer that is typed as a window from a wall has its own value on that wall") {
  CHECK_THAT(probeOf(deckOf(unitLine, "equation: dx(k*dx(u)) = 0, boundary: {x-min: -k*dx(u) = 1, x-max: u = 0}",
                            "constants: {k: 2*step(x)*step(0.4 - x) + 5*step(x - 0.4)*step(1 - x)}"),
                     "at(u, x=0)"),
             near(0.32, 1e-12));
}

TEST_CASE("Seams that have no meaning are refused") {
  const std::string rod = "equation: 'dx(u, 2) = 1', boundary: {all: u = 0}";
  CHECK_THAT(refusalOf(withSeam(rod, "jump(u) = 1")),
             Contains("deck.yaml:") && Contains("interfaces") && Contains("needs 2 condition(s) at x = 1, not 1"));
  CHECK_THAT(refusalOf(withSeam(rod, "jump(u) = 1, jump(u) = 2")), Contains("repeat or contradict"));
  CHECK_THAT(refusalOf(withSeam(rod, "jump(u) = 0, dx(jump(u)) = 0")), Contains("Take the derivative inside"));
  CHECK_THAT(refusalOf(withSeam(rod, "jump(u) = 0, jump(dx(u)) = 0"), {"domain.x=[0, 0.5]"}), Contains("not inside x"));
  CHECK_THAT(refusalOf(withSeam(rod, "jump(u) = 1, jump(dx(u)) = 0"), {"fields.u.equation=dx(u, 2) = delta(x - 1)"}),
             Contains("would replace it"));
  const auto refusalFor = [](const std::string& equation, const std::string& domain = unitLine) {
    return refusalOf(deckOf(domain, "equation: '" + equation + "', boundary: {all: u = 0}"));
  };
  CHECK_THAT(refusalFor("dx(u, 2) = delta(x - 2)"), Contains("inside the domain"));
  CHECK_THAT(refusalFor("dx(u, 2) = delta(x - 0.5)*dx(u) + 1"), Contains("no one value"));
  CHECK_THAT(refusalFor("dx(u, 2) = jump(u)"), Contains("needs a seam"));
  CHECK_THAT(refusalFor("lap(u) = delta(x - 0.5)*delta(y - 0.5)", "x: [0, 1], y: [0, 1]"), Contains("narrow Gaussian"));
}

}  // namespace lathe::tests
