// Critical values against closed forms, and what a deck without one is told.
#include <nlohmann/json.hpp>
#include <sstream>

#include "lathe/io/json.hpp"
#include "lathe/study/run_record.hpp"
#include "support.hpp"

namespace lathe::tests {
namespace {

using Catch::WithinRel;

const std::string freeLayer = R"yaml(
constants: {Ra: 100, k: 1}
domain: {z: [0, 1]}
fields:
  w:
    equation: s*(dz(w, 2) - k^2*w) = dz(w, 4) - 2*k^2*dz(w, 2) + k^4*w - Ra*k^2*T
    boundary: {all: [w = 0, "dz(w, 2) = 0"]}
  T: {equation: "s*T = w + dz(T, 2) - k^2*T", boundary: {all: T = 0}}
discretization: {z: {n: 16}}
eigen: {variable: s}
onset: {constant: Ra, over: [k]}
)yaml";

const std::string brusselator = R"yaml(
constants: {A: 3, B: 2, L: 2, D: 8}
domain: {x: [0, L]}
fields:
  u: {equation: dt(u) = lap(u) + A - (B + 1)*u + u^2*v, boundary: {all: dx(u) = 0}, initial: A}
  v: {equation: dt(v) = D*lap(v) + B*u - u^2*v, boundary: {all: dx(v) = 0}, initial: B/A}
discretization: {x: {n: 20}}
stability: {}
onset: {constant: B, over: L}
)yaml";

// The leading rate of this deck is the formula g.
const std::string givenRate = R"yaml(constants: {a: 1, k: 1, q: 1, g: a - 2}
domain: {x: [0, 1]}
fields:
  u: {equation: s*u = lap(u) + (pi^2 + g)*u, boundary: {all: u = 0}}
discretization: {x: {n: 16}}
eigen: {variable: s}
onset: {constant: a}
)yaml";

Result::Onset onsetOf(const std::string& text, const Assignments& assignments = {}) {
  return solve(text, assignments).onset.value_or(Result::Onset{"", NAN, NAN, NAN});
}

}  // namespace

TEST_CASE("A layer between free walls convects at 27 pi^4 / 4, from any start") {
  const auto [ra, k] = GENERATE(table<double, double>({{100, 1}, {0, 0.1}, {-50, 3}, {1e8, 30}}));
  const Result result = solve(freeLayer, {format("constants.Ra={}", ra), format("constants.k={}", k)});
  CHECK_THAT(probe(result, "Ra"), WithinRel(27 * std::pow(pi, 4) / 4, 1e-10));
  CHECK_THAT(probe(result, "k"), WithinRel(pi / std::sqrt(2), 1e-5));
  CHECK(std::abs(result.eigenvalues.value_or(std::vector<std::complex<double>>()).at(0)) < 1e-9);
  CHECK(warningsOf(result).empty());
}

TEST_CASE("The error of an onset is estimated, and lowered by the search for n") {
  const double exact = 27 * std::pow(pi, 4) / 4;
  const Result::Onset coarse = onsetOf(freeLayer, {"discretization.z.n=8"});
  CHECK(std::abs(coarse.value - exact) < coarse.error);
  CHECK(std::abs(coarse.value - exact) > coarse.error / 10);
  const std::string channel = input("11-unknowns/poiseuille-onset.yaml");
  const Assignments atOne{"onset.over=null", "discretization.y.n=auto"};
  CHECK_THAT(onsetOf(channel, atOne).value, near(5814.829, 1e-3));
  CHECK_THAT(warningsOf(solve(channel, {"discretization.y.n=28"})), Contains("does not resolve the critical mode"));
  CHECK_THAT(failureOf(channel, {"discretization.y.n=16"}), Contains("does not resolve") && Contains("Raise n"));
}

TEST_CASE("The Brusselator has its Turing threshold, and with equal diffusion its Hopf point") {
  const Result::Onset turing = onsetOf(brusselator);
  CHECK_THAT(turing.value, WithinRel(std::pow(1 + 3 / std::sqrt(8), 2), 1e-9));
  CHECK_THAT(turing.over.at(0).second, WithinRel(pi / std::sqrt(3 / std::sqrt(8)), 1e-5));
  CHECK(turing.frequency == 0);
  const Result::Onset hopf = onsetOf(brusselator, {"constants.D=1", "onset.over=null"});
  CHECK_THAT(hopf.value, WithinRel(10, 1e-10));
  CHECK_THAT(hopf.frequency, WithinRel(3, 1e-9));
}

TEST_CASE("A steady state may be singular at its onset") {
  const std::string rod = deckOf("x: [0, 1]", "equation: dt(u) = lap(u) + a*u, boundary: {all: u = 0}");
  const Assignments asked{"constants.a=1", "stability={}", "onset.constant=a"};
  CHECK_THAT(onsetOf(rod, asked).value, WithinRel(pi * pi, 1e-10));
  Assignments driven = asked;
  driven.emplace_back("fields.u.equation=dt(u) = lap(u) + a*u + 1");
  CHECK_THAT(warningsOf(solve(rod, driven)), Contains("singular at the onset"));
  // A Fourier basis makes the matrix exactly singular, and the critical value is zero.
  const std::string ring =
      deckOf("x: [0, 2*pi/k], periodic: [x]", "equation: 'dt(u) = a*u - u - 2*dx(u, 2) - dx(u, 4) - u^3'");
  const Result::Onset onset = onsetOf(
      ring, {"constants={a: 0.3, k: 0.8}", "discretization.x.n=9", "stability={}", "onset={constant: a, over: k}"});
  CHECK_THAT(onset.value, near(0, 1e-10));
  CHECK_THAT(onset.over.at(0).second, near(1, 1e-5));
}

TEST_CASE("An onset is found wherever the rate crosses zero") {
  const auto [rate, wanted] = GENERATE(table<std::string, double>({
      {"a - 1", 1},                 // at the start
      {"-3 - a", -3},               // beyond zero
      {"1 - 50*a", 0.02},           // as the constant falls
      {"0.01 - (a - 9)^2", 8.9},    // in a range far narrower than a step
      {"1/a + 0.25", -4},           // beyond a pole
      {"sqrt(3 - a) - 0.3", 2.91},  // shortly before the problem ends
  }));
  CAPTURE(rate);
  CHECK_THAT(onsetOf(givenRate, {"constants.g=" + rate}).value, WithinRel(wanted, 1e-9));
}

TEST_CASE("An onset is the first over the other constants") {
  const auto [rate, value, k] = GENERATE(table<std::string, double, double>({
      {"a - min(5 + (k - 1)^2, 4.99 + 3*(k - 3.3)^2)", 4.99, 3.3},  // a second minimum lies between the samples
      {"3 - (k - 2)^2 - a", 3, 2},                                  // the greatest value is the first
      {"a/(1 + a)*(4 - 4*(k - 4)^2) - 2", 1, 4},                    // there is no onset at the deck's k
      {"a - 2 - k^2", 2, 0},
  }));
  CAPTURE(rate);
  const Result::Onset onset = onsetOf(givenRate, {"constants.g=" + rate, "constants.a=1.5", "onset.over=k"});
  CHECK_THAT(onset.value, WithinRel(value, 1e-9));
  CHECK_THAT(onset.over.at(0).second, near(k, 1e-4));
}

TEST_CASE("An onset is least over two constants together") {
  const Result::Onset onset =
      onsetOf(givenRate, {"constants.g=a - 2 - (k - q - 1)^2 - (q - 3)^2", "onset.over=[k, q]"});
  CHECK_THAT(onset.value, WithinRel(2, 1e-9));
  CHECK_THAT(onset.over.at(0).second, near(4, 1e-4));
  CHECK_THAT(onset.over.at(1).second, near(3, 1e-4));
}

TEST_CASE("A rotating layer switches from the stationary mode to the oscillating one") {
  const Result::Onset onset = onsetOf(
      freeLayer,
      {"constants={Ra: 30000, k: 8, Ta: 1e5, Pr: 0.1}",
       "fields.w.equation=s*(dz(w, 2) - k^2*w)/Pr = dz(w, 4) - 2*k^2*dz(w, 2) + k^4*w - Ra*k^2*T - sqrt(Ta)*dz(Z)",
       "fields.Z={equation: 's*Z/Pr = dz(Z, 2) - k^2*Z + sqrt(Ta)*dz(w)', boundary: {all: dz(Z) = 0}}"});
  const auto overstable = [](double k) {
    return 2.2 * (std::pow(pi * pi + k * k, 3) + 1e3 * pi * pi / 1.21) / (k * k);
  };
  const double k = onset.over.at(0).second;
  CHECK_THAT(onset.value, WithinRel(overstable(k), 1e-9));
  CHECK(onset.value < std::min(overstable(k - 1e-3), overstable(k + 1e-3)));
  CHECK(onset.frequency > 1);
}

TEST_CASE("A mode moves through the whole numbers") {
  // The first zero of J2 is 5.135622301840683.
  const std::string equation = "lap(u) + (a + 14*m - 0.3*m^3)*u";
  const std::string disk = deckOf("coordinates: cylindrical, r: [0, 1]", "equation: u = 0, boundary: {all: u = 0}");
  Assignments asked =
      GENERATE_REF(Assignments{"fields.u.equation=s*u = " + equation, "domain.mode=m", "eigen.variable=s"},
                   Assignments{"fields.u.equation=dt(u) = " + equation + " - u^3", "stability.mode=m"});
  asked.insert(asked.end(), {"constants={a: 1, m: 0}", "onset={constant: a, over: m}"});
  const Result::Onset onset = onsetOf(disk, asked);
  CHECK_THAT(onset.value, near(std::pow(5.135622301840683, 2) - 25.6, 1e-8));
  CHECK(onset.over.at(0).second == 2);
}

TEST_CASE("Beside modes that are always neutral, the onset is where a rate leaves zero") {
  CHECK_THAT(onsetOf(givenRate, {"fields.u.equation=s^2*u = lap(u) + a*u"}).value, WithinRel(pi * pi, 1e-7));
  const Assignments conserving{
      "fields.u={equation: 's*u = -a*dx(u, 2) - dx(u, 4)', boundary: {all: [dx(u) = 0, 'dx(u, 3) = 0']}}"};
  CHECK_THAT(onsetOf(givenRate, conserving).value, WithinRel(pi * pi, 1e-7));
}

TEST_CASE("An onset that is a limit of long waves comes with a warning") {
  const Result result = solve(freeLayer, {"fields.T.boundary.all=dz(T) = 0"});
  CHECK_THAT(probe(result, "Ra"), WithinRel(120, 1e-5));
  CHECK_THAT(warningsOf(result), Contains("long waves"));
}

TEST_CASE("A deck without an onset is told where the search went") {
  const auto [assignments, message] = GENERATE(table<Assignments, std::string>({
      {{"constants.g=-1 - 1/(1 + a^2)"}, "from -1e+06 to 1e+06: it is stable, and the largest growth rate is -1,"},
      {{"constants.g=2 + a^2"}, "it is unstable, and the least growth rate is 2,"},
      {{"constants.g=1/a"}, "by a jump"},
      {{"constants.g=-1 - sqrt(3 - a)"}, "cut short, since at a = 3"},
      {{"constants.g=a - 1/k", "onset.over=k"}, "no least a in reach"},
      {{"constants.g=max(a - 2 - (k - 1)^2, 1 - (k - 4)^2)", "onset.over=k"}, "no value of a was found that stops it"},
  }));
  CHECK_THAT(failureOf(givenRate, assignments), Contains("deck.yaml:7: onset: ") && Contains(message));
}

TEST_CASE("A state with a conserved mass keeps it on the way to its onset") {
  const std::string mixture =
      deckOf("x: [0, 1]", "equation: dt(u) = 0, boundary: {all: neumann}, initial: 0.3",
             "constants: {c: 1}\ndiscretization: {x: {n: 16}}\nstability: {}\nonset: {constant: c}\n");
  const double critical = pi * pi + 3 * 0.3 * 0.3;
  const Result nonlocal = solve(mixture, {"fields.u.equation=dt(u) = lap(u) + c*(u - mean(u)) - u^3 + mean(u^3)"});
  CHECK_THAT(probe(nonlocal, "c"), WithinRel(critical, 1e-7));
  CHECK_THAT(warningsOf(nonlocal), Contains("family"));
  CHECK_THAT(onsetOf(mixture, {"fields.u.equation=dt(u) = lap(u^3 - c*u - lap(u))",
                               "fields.u.boundary.all=[dx(u) = 0, 'dx(u, 3) = 0']"})
                 .value,
             WithinRel(critical, 1e-7));
  const Result held =
      solve(mixture, {"fields.u.equation=dt(u) = lap(u) + c*u - u^3 - m", "unknowns.m.equation=mean(u) = 0.3"});
  CHECK_THAT(probe(held, "c"), WithinRel(critical, 1e-9));
  CHECK(held.warnings.empty());
}

TEST_CASE("A fold is no onset") {
  const std::string slab = input("8-nonlinear/bratu.yaml");
  CHECK_THAT(failureOf(slab, {"continuation=null", "onset.constant=lambda", "discretization.x.n=16"}),
             Contains("fold needs `continuation`"));
  CHECK_THAT(
      failureOf(slab, {"continuation=null", "onset.constant=lambda", "discretization.x.n=16", "constants.lambda=1000"}),
      Contains("cannot start"));
}

TEST_CASE("Mistakes in an onset are refused") {
  const auto [assignments, message] = GENERATE(table<Assignments, std::string>({
      {{"onset.constant=b"}, "no constant 'b'"},
      {{"constants.k=x", "onset.over=k"}, "k is not a finite real number"},
      {{"onset.over=[k, k]"}, "listed twice"},
      {{"onset.over=a"}, "whose onset is sought"},
      {{"constants.b=1", "onset.over=[k, q, g, b]"}, "the limit is 3"},
      {{"onset.over=k"}, "does not depend on k"},
      {{"eigen=null"}, "it needs growth rates"},
      {{"stability={}"}, "from one section"},
      {{"eigen.count=all"}, "raw spectrum"},
      {{"continuation={constant: a, to: 2}"}, "Remove either this section, or onset"},
      {{"discretization.x.n=16*a"}, "needs one grid"},
      {{"domain={coordinates: cylindrical, r: [0, 1], mode: a}"}, "List it under over"},
      {{"domain={coordinates: cylindrical, r: [0, 1], mode: 2*k}", "constants.k=0.5", "onset.over=k"}, "whole number"},
  }));
  CHECK_THAT(refusalOf(givenRate, assignments), Contains(message));
}

TEST_CASE("An onset reaches the probes, the JSON and a study's record") {
  const Result result = solve(freeLayer, {"output.probes={k: 2*k, width: pi/k}"});
  CHECK(result.probes.size() == 3);
  CHECK_THAT(probe(result, "k"), WithinRel(pi * std::sqrt(2), 1e-5));
  CHECK_THAT(probe(result, "width"), WithinRel(std::sqrt(2), 1e-5));
  const nlohmann::json json = nlohmann::json::parse(toJson(unpacked(packed({result, {}})).result)).at("onset");
  CHECK(json["constant"] == "Ra");
  CHECK(json["value"] == probe(result, "Ra"));
  CHECK(json["over"]["k"] == probe(result, "k") / 2);
}

TEST_CASE("The tables have the neutral curve, and the critical mode beside the steady state") {
  const TemporaryFolder layer;
  run(deckWith(freeLayer, {"output.formats=[csv]"}), {layer.path()});
  std::istringstream table(contentsOf(layer.path() / "onset.csv"));
  std::string header;
  table >> header;
  CHECK(header == "k,Ra");
  int rows = 0;
  char comma = 0;
  for (double k = 0, ra = 0; table >> k >> comma >> ra; ++rows)
    CHECK_THAT(ra, WithinRel(std::pow(pi * pi + k * k, 3) / (k * k), 1e-8));
  CHECK(rows > 15);

  const TemporaryFolder reactor;
  run(deckWith(brusselator, {"output.formats=[csv]", "constants.D=1", "onset.over=null"}), {reactor.path()});
  CHECK_THAT(contentsOf(reactor.path() / "solution.csv"),
             Catch::StartsWith("x,u,v,u_mode,u_mode_imag,v_mode,v_mode_imag\n"));
  CHECK_THAT(contentsOf(reactor.path() / "onset.csv"), Catch::StartsWith("B,growth-rate\n"));
}

}  // namespace lathe::tests
