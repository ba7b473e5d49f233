// Axes that are cut into pieces, in every basis and geometry.
#include "support.hpp"

namespace lathe::tests {
namespace {

using Catch::WithinRel;

const std::string twoLayers = "constants: {k: 1 + 9*step(x - 0.3)}\n";
const std::string plainRod =
    deckOf("x: [0, 1]", "equation: 'dx(u, 2) = u', exact: exp(x), boundary: {all: u = exp(x)}");

}  // namespace

TEST_CASE("Random layers in random bases conduct like resistances in series") {
  Dice dice;
  const std::vector<std::string> bases = accurateBases();
  for (int trial = 0; trial < 20; ++trial) {
    std::string k = "1";
    std::string list = bases[0];
    double x = 0;
    double last = 1;
    double resistance = 0;
    for (Index layer = dice.whole(1, 6); layer > 0; --layer) {
      const double thickness = std::pow(10, dice.real(-3, -0.8));
      const double next = std::pow(10, dice.real(-2, 2));
      resistance += thickness / last;
      x += thickness;
      k += format(" + {}*step(x - {})", next - std::exchange(last, next), x);
      list += ", " + bases[dice.whole(0, std::ssize(bases) - 1)];
    }
    const std::string deck =
        deckOf("x: [0, 1]", "equation: dx(k*dx(u)) = 0, boundary: {all: u = x}",
               format("constants: {{k: {}}}\ndiscretization: {{x: {{n: 12, basis: [{}]}}}}", k, list));
    CAPTURE(deck);
    CHECK_THAT(probeOf(deck, format("at(k*dx(u), x={})", x / 2)), WithinRel(1 / (resistance + (1 - x) / last), 1e-7));
  }
}

TEST_CASE("Every basis solves layered problems in every geometry") {
  const std::string basis = GENERATE(from_range(spectralBases));
  CAPTURE(basis);
  const auto errorIn = [&](const std::string& domain, const std::string& k, const std::string& exact,
                           const Assignments& grid) {
    const Result result =
        solve(deckOf(domain, "equation: div(k*grad(u)) = k*u, boundary: {all: dirichlet}, manufactured: " + exact,
                     "constants: {k: " + k + "}"),
              grid);
    CHECK(result.linearIterations == 0);
    return result.errors.at(0).max;
  };
  CHECK(errorIn("x: [0, 2*pi], periodic: [x]", "1 + step(x - 2)", "exp(sin(x))", {along("x", basis, 36)}) < 1e-10);
  CHECK(errorIn("x: [0, 1], y: [0, 1]", "(1 + 9*step(x - 0.3))*(2 - step(y - 0.6))", "exp(x)*sin(2*y)",
                {along("x", basis, 14), along("y", basis, 14)}) < 1e-11);
  CHECK(errorIn("coordinates: cylindrical, r: [0, 1], phi: [0, 2*pi], z: [0, 1]",
                "(1 + 9*step(r - 0.3))*(2 - step(z - 0.6))", "exp(x/2)*sin(y + z)",
                {along("r", basis, 14), along("z", basis, 10), "discretization.phi.n=28"}) < 1e-9);
  CHECK(errorIn("coordinates: spherical, r: [0, 1]", "1 + 9*step(r - 0.3)", "cos(r)", {along("r", basis, 14)}) < 1e-12);
}

TEST_CASE("Differences keep their order across a seam") {
  const auto error = [](int order, int n) {
    return errorOf(
        deckOf("x: [0, 1]", "equation: dx(k*dx(u)) = 0, manufactured: sin(3*x), boundary: {all: dirichlet}", twoLayers),
        {exactly("x", differences(order), n)});
  };
  for (const int order : {2, 4}) CHECK(observedOrder(error(order, 161), error(order, 321)) > order - 0.3);
}

TEST_CASE("The modes of a layered string are real in the default basis, so that waves cannot grow") {
  Dice dice;
  for (int trial = 0; trial < 10; ++trial) {
    const Result result =
        solve(deckOf("x: [0, 1]",
                     format("equation: -dx((1 + {}*step(x - {}))*dx(u)) = s*u, boundary: {{all: dirichlet}}",
                            dice.real(0, 50), dice.real(0.05, 0.95)),
                     format("eigen: {{variable: s, count: all}}\ndiscretization: {{x: {{n: [{}, {}]}}}}",
                            dice.whole(6, 30), dice.whole(6, 30))));
    for (const auto value : result.eigenvalues.value_or(std::vector<std::complex<double>>(1)))
      CHECK((value.real() > 0 && value.imag() == 0));
  }
}

TEST_CASE("The raw spectrum of a stepped beam is real, and that of sound in a layered ring keeps near its axis") {
  Dice dice;
  for (int trial = 0; trial < 6; ++trial) {
    const std::string rest = format(
        "constants: {{k: 1 + {}*step(x - {})}}\neigen: {{variable: s, count: all}}\ndiscretization: {{x: {{breaks: "
        "auto, n: {}}}}}",
        dice.real(0, 10), dice.real(0.1, 0.9), dice.whole(10, 24));
    const auto spectrumOf = [&](const std::string& deck) {
      return solve(deck + rest).eigenvalues.value_or(std::vector<std::complex<double>>(1, {1, 1}));
    };
    for (const auto s :
         spectrumOf(deckOf("x: [0, 1]", "equation: 'dx(k*dx(u, 2), 2) = s*u', boundary: {all: [u = 0, dx(u) = 0]}")))
      CHECK((s.real() > 0 && s.imag() == 0));
    for (const auto s : spectrumOf("domain: {x: [0, 1], periodic: [x]}\nfields: {u: {equation: s*k*u = -dx(p)}, p: "
                                   "{equation: s*p = -dx(u)}}\n"))
      CHECK(std::abs(s.real()) < 0.05 * (1 + std::abs(s)));
  }
}

TEST_CASE("A very thin piece of a beam passes on the shear force") {
  const double w = GENERATE(1e-2, 1e-4, 1e-7);
  CAPTURE(w);
  const auto beam = [&](const std::string& equation, const std::string& rest = "") {
    return deckOf("x: [0, 1]", "equation: '" + equation + "', boundary: {all: [u = 0, 'dx(u, 2) = 0']}",
                  format("constants: {{w: {}}}\n", w) + rest);
  };
  // The notch adds nine times the integral over it of the moment, x (1 - x) / 2, times that of a unit load, x / 2.
  const auto work = [](double x) { return x * x * x / 12 - x * x * x * x / 16; };
  CHECK_THAT(probeOf(beam("dx((1 - 0.9*step(w/2 - abs(x - 0.37)))*dx(u, 2), 2) = 1"), "at(u, x=0.5)"),
             WithinRel(5.0 / 384 + 9 * (work(0.37 + w / 2) - work(0.37 - w / 2)), 1e-11));
  CHECK_THAT(probeOf(beam("dx(u, 4) = delta(x - w)"), "at(dx(u, 3), x=1)"), near(w, 1e-9));
  CHECK_THAT(probeOf(beam("dx(u, 4) = exp(-((x - 0.3)/w)^2)/(w*sqrt(pi))"), "at(dx(u, 3), x=1)"), WithinRel(0.3, 1e-7));
  const Result modes =
      solve(beam("dx(u, 4) = s*u", "eigen: {variable: s}\ndiscretization: {x: {breaks: [0.3, 0.3 + w]}}"));
  CHECK_THAT(modes.spectralRadius(), WithinRel(std::pow(pi, 4), 1e-11));
}

TEST_CASE("What round-off spoils in a very thin piece is flagged or refused") {
  const std::string deck = deckOf(
      "x: [0, 1]",
      "equation: 'dx((1 + step(x - 1/3))*dx(u, 2), 2) = delta(x - 0.33333)', boundary: {all: [u = 0, 'dx(u, 2) = 0']}");
  CHECK_THAT(warningsOf(solve(deck, {"output.probes.p=maximum(abs(dx(u, 3)))"})), Contains("very thin piece"));
  CHECK(warningsOf(solve(deck, {"output.probes.p=at(dx(u, 3), x=0)"})).empty());
  CHECK_THAT(refusalOf(deck, {"discretization.x.basis=jacobi-galerkin"}), Contains("so thin"));
}

TEST_CASE("Each piece has its own size, basis and mapping, and the result lists them") {
  const Result result = solve(deckOf(
      "x: [0, inf]",
      "equation: 'dx(u, 2) = u - delta(x - 2)', exact: (exp(-abs(x - 2)) - exp(-x - 2))/2, boundary: {x-min: u = 0}",
      "discretization: {x: {breaks: [1, 2], n: [12, 14, 64], basis: [ultraspherical, jacobi-galerkin, gauss-radau], "
      "mapping: [linear, linear, {type: algebraic, scale: 4}]}}"));
  CHECK(result.errors.at(0).max < 1e-9);
  CHECK(result.axes.at(0).n == 90);
  CHECK(result.pieces.at(0).breaks == Vector{1, 2});
  CHECK(result.pieces.at(0).sizes == std::vector<Index>{12, 14, 64});
}

TEST_CASE("An inclusion is solved by iteration, and has the conductivity that Obnosov's formula gives") {
  // A square of a quarter of the cell's area gives sqrt((1 + 3 k)/(3 + k)).
  const std::string deck = deckOf(
      "x: [0, 1], y: [0, 1]", "equation: div(k*grad(u)) = 0, boundary: {x-min: u = 0, x-max: u = 1, all: neumann}",
      "constants: {k: '1 + 2*step(0.25 - max(abs(x - 0.5), abs(y - 0.5)))'}\ndiscretization: {x: {n: 20}, y: {n: 20}}");
  CHECK_THAT(probeOf(deck, "at(integral(k*dx(u)), x=0)"), WithinRel(std::sqrt(10.0 / 6), 1e-5));
}

TEST_CASE("Probes see both sides of a seam") {
  const std::string deck = deckOf("x: [0, 1]",
                                  "equation: 'dx(u, 2) = 0', boundary: {all: u = x}, interfaces: [{x: 0.5, conditions: "
                                  "[after(u) = 3*before(u), jump(dx(u)) = 0]}]");
  for (const auto& [formula, value] :
       std::vector<std::pair<std::string, double>>{{"at(before(u), x=0.5)", 0.25},
                                                   {"at(after(u), x=0.5)", 0.75},
                                                   {"at(u, x=0.5)", 0.75},
                                                   {"at(jump(u), x=0.5)", 0.5},
                                                   {"at(u, x=0.5 - 1e-13)", 0.25},
                                                   {"integral(u^2)", 19.0 / 48},
                                                   {"minimum(abs(u - 0.4))", 0.15},
                                                   {"integral(step(x - 0.9)*u)", 0.0975}}) {
    CAPTURE(formula);
    CHECK_THAT(probeOf(deck, formula), near(value, 1e-12));
  }
}

TEST_CASE("Breaks and lists that cannot work are refused with their place") {
  const auto refusal = [](const std::string& entry) {
    return refusalOf(plainRod + "\ndiscretization: {x: {" + entry + "}}");
  };
  CHECK_THAT(refusal("breaks: [2]"),
             Contains("deck.yaml:") && Contains("discretization.x.breaks") && Contains("outside x"));
  CHECK_THAT(refusal("breaks: [1]"), Contains("on its end"));
  CHECK_THAT(refusal("breaks: [0.6, 0.4]"), Contains("rising order"));
  CHECK_THAT(refusal("breaks: [0.5], n: [8, 8, 8]"),
             Contains("discretization.x.n") && Contains("3 entries") && Contains("2 pieces"));
  CHECK_THAT(refusal("basis: [ultraspherical, gauss-radau], n: 8"), Contains("one piece"));
  CHECK_THAT(refusalOf(plainRod, {"fields.u.equation=dx((2 + sign(sin(1e5*x)))*dx(u)) = 1"}),
             Contains("limit of 10000 pieces"));
  CHECK_THAT(refusalOf(deckOf("x: [0, 2*pi], periodic: [x]", "equation: 'dx(u, 2) - u = delta(x - 1)'"),
                       {"discretization.x.basis=fourier"}),
             Contains("whole period"));
}

}  // namespace lathe::tests
