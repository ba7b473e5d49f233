// Fields with `complex: true`.
#include <complex>

#include "as_read.hpp"
#include "lathe/symbolic/expansion.hpp"

namespace lathe::tests {
namespace {

using Complex = std::complex<double>;

std::string complexLine(const std::string& field, const std::string& rest = "") {
  return deckOf("x: [0, 1]", "complex: true, " + field, "discretization: {x: {n: 24}}\n" + rest);
}

const std::string dampedWave =
    complexLine("equation: 'dx(u, 2) = k^2*u', exact: exp(k*x), boundary: {x-min: u = 1, x-max: u = exp(k)}",
                "constants: {k: 1 + i/2}");
const Complex dampedWavenumber(1, 0.5);

Complex complexProbeOf(const std::string& deck, const std::string& formula, Assignments assignments = {}) {
  assignments.push_back(format("output.probes={{re: 'real({0})', im: 'imag({0})'}}", formula));
  const Result result = solve(deck, assignments);
  return {probe(result, "re"), probe(result, "im")};
}

}  // namespace

TEST_CASE("A complex field meets complex conditions of every kind") {
  const std::string condition =
      GENERATE("u = exp(k)", "i*u = i*exp(k)", "i*dx(u) = i*k*exp(k)", "(1 + 50*i)*dx(u) = (1 + 50*i)*k*exp(k)",
               "i*dx(conj(u)) = i*conj(k*exp(k))", "{type: neumann, value: k*exp(k)}",
               "{type: robin, a: 2*i, b: 1 + 3*i, value: (2*i + (1 + 3*i)*k)*exp(k)}", "(x - 1)*dx(u) + i*u = i*exp(k)",
               "[imag(u) = imag(exp(k)), real(dx(u)) = real(k*exp(k))]");
  CAPTURE(condition);
  CHECK(errorOf(dampedWave, {"fields.u.boundary.x-max=" + condition}) < 1e-9);
}

TEST_CASE("A complex-linear operator keeps its exact form") {
  const Components parts = componentsAsRead(
      complexLine("equation: '(0.1 + 0.7*i)*dx((x + i/3)*dx(u)) + u/(x + 2*i) + (0.3 - i)*(dx(u) + u) = 1'"));
  REQUIRE(parts.size() == 2);
  const auto first = split(parts[0].equation.formula).operators;
  const auto second = split(parts[1].equation.formula).operators;
  CHECK(first.at("u_real") == second.at("u_imag"));
  REQUIRE(second.at("u_real").size() == 3);
  for (const auto& [orders, coefficient] : second.at("u_real")) CHECK(first.at("u_imag").at(orders) == -coefficient);
}

TEST_CASE("Each part gets its own rate and its own highest normal derivative") {
  const std::string weight = GENERATE("i", "(2 - 3*i)", "(x + i*t)");
  const Components parts = componentsAsRead(
      complexLine(format("equation: '{0}*dt(u) = dx(u, 2)', boundary: {{x-max: {0}*dx(u) = u}}", weight)));
  for (const std::size_t k : {0, 1}) {
    const auto slope = [&](const Residual& residual, std::size_t part, const std::string& variable) {
      return derivative(residual.formula, Expression::unknown(parts[part].name, {{variable, 1}}));
    };
    CHECK(slope(parts[k].equation, k, "t") == 1);
    CHECK(slope(parts[k].equation, 1 - k, "t") == 0);
    CHECK(slope(parts[k].conditions[0][1].at(0), k, "x") == 1);
    CHECK(slope(parts[k].conditions[0][1].at(0), 1 - k, "x") == 0);
  }
}

TEST_CASE("A squared modulus is a polynomial") {
  const std::string square = GENERATE("abs(u)^2", "u*conj(u)", "abs(u)*abs(u)", "real(conj(u)*u)");
  const Components parts = componentsAsRead(complexLine("equation: " + square + "*u = 0"));
  const Expression re = Expression::unknown("u_real");
  const Expression im = Expression::unknown("u_imag");
  CHECK(expanded(parts[0].equation.formula - (re * re + im * im) * re, {}).isZero());
  CHECK(expanded(parts[1].equation.formula - (re * re + im * im) * im, {}).isZero());
}

TEST_CASE("A complex initial rate is split like an initial value") {
  const Components parts = componentsAsRead(complexLine("equation: 'dt(u, 2) = dx(u, 2)', initial-rate: 2 - 3*i"));
  CHECK(parts[0].initialRate == 2);
  CHECK(parts[1].initialRate == -3);
}

TEST_CASE("Functions of a complex argument have their principal values") {
  const Complex z = GENERATE(Complex(0.4, 0.7), Complex(-1.3, 0.2), Complex(-0.6, -2), Complex(1.5, -0.3));
  const std::map<std::string, Complex> wanted{{"exp(z)", std::exp(z)},
                                              {"log(z)", std::log(z)},
                                              {"log10(z)", std::log10(z)},
                                              {"sqrt(z)", std::sqrt(z)},
                                              {"sin(z)", std::sin(z)},
                                              {"cos(z)", std::cos(z)},
                                              {"tan(z)", std::tan(z)},
                                              {"sinh(z)", std::sinh(z)},
                                              {"cosh(z)", std::cosh(z)},
                                              {"tanh(z)", std::tanh(z)},
                                              {"sech(z)", 1.0 / std::cosh(z)},
                                              {"asin(z)", std::asin(z)},
                                              {"acos(z)", std::acos(z)},
                                              {"atan(z)", std::atan(z)},
                                              {"asinh(z)", std::asinh(z)},
                                              {"acosh(z)", std::acosh(z)},
                                              {"atanh(z)", std::atanh(z)},
                                              {"z^z", std::pow(z, z)},
                                              {"2^z", std::pow(2.0, z)},
                                              {"z^2.5", std::pow(z, 2.5)},
                                              {"1/z^3", std::pow(z, -3)},
                                              {"abs(z)", std::abs(z)},
                                              {"arg(z)", std::arg(z)},
                                              {"conj(z)", std::conj(z)},
                                              {"tanh(z + 900)", 1},
                                              {"sech(z + 900)", 0},
                                              {"max(z*conj(z), 0)", std::norm(z)}};
  for (const auto& [formula, value] : wanted) {
    CAPTURE(formula, z);
    const Components parts =
        componentsAsRead(complexLine(format("equation: u = 0, initial: '{}'", formula),
                                     format("constants: {{z: ({}) + ({})*i}}", z.real(), z.imag())));
    const Complex found(parts[0].initial.number().value_or(NAN), parts[1].initial.number().value_or(NAN));
    CHECK(std::abs(found - value) < 1e-13);
  }
}

TEST_CASE("Probes take parts, moduli and their derivatives") {
  const Complex k = dampedWavenumber;
  const Complex u = std::exp(k / 2.0);
  const auto [formula, value] = GENERATE_COPY(table<std::string, Complex>({
      {"at(u, x=0.5)", u},
      {"integral(u)", (std::exp(k) - 1.0) / k},
      {"at(dx(conj(u)), x=0.5)", std::conj(k * u)},
      {"at(dx(real(u), 2), x=0.5)", (k * k * u).real()},
      {"at(dx(abs(u)), x=0.5)", k.real() * std::abs(u)},
      {"at(dx(arg(u)), x=0.5)", k.imag()},
      {"at(dx(tanh(u)), x=0.5)", k * u / std::pow(std::cosh(u), 2)},
      {"at(u, x=1)/at(u, x=0.5)", u},
      {"maximum(abs(u))", std::exp(k.real())},
  }));
  CAPTURE(formula);
  CHECK(std::abs(complexProbeOf(dampedWave, formula) - value) < 1e-8);
  CHECK_THAT(probeOf(dampedWave, "at(u, x=0.5)*conj(at(u, x=0.5))"), near(std::norm(u), 1e-9));
}

TEST_CASE("The error of a complex field is a modulus") {
  const Result result = solve(dampedWave, {"fields.u.exact=exp(k*x) + 3 - 4*i"});
  REQUIRE(result.errors.size() == 1);
  CHECK(result.errors[0].field == "u");
  CHECK_THAT(result.errors[0].max, near(5, 1e-9));
  CHECK_THAT(result.errors[0].l2, near(5, 1e-9));
}

TEST_CASE("Newton's method starts from zero on terms with a modulus") {
  const std::string term = GENERATE("abs(u)^2*u", "abs(u)*u", "abs(u)^1.5*u", "i*conj(u)", "u^2/(4 + i*u)");
  CAPTURE(term);
  CHECK(errorOf(complexLine(format(
            "equation: 'dx(u, 2) = {}', manufactured: (1 + x)*exp(i*x), boundary: {{all: dirichlet}}", term))) < 1e-9);
}

TEST_CASE("A real field is heated by a complex one") {
  const Result result = solve(dampedWave, {"fields.T={equation: 'dx(T, 2) = 4*u*conj(u)', exact: exp(2*x), boundary: "
                                           "{x-min: T = abs(u), x-max: dx(T) = 2*abs(u)^2}}"});
  REQUIRE(result.errors.size() == 2);
  CHECK(result.errors[1].field == "T");
  CHECK(result.errors[1].max < 1e-8);
}

TEST_CASE("A complex vector is regular on the axis") {
  const std::string keys = "complex: true, rank: vector, equation: lap(u) = i*u, ";
  const std::string disk =
      deckOf("coordinates: cylindrical, r: [0, 1], phi: [0, 2*pi]",
             keys + "manufactured: 'cartesian(1 + i*x*y, (2 - i)*x, i + y^2)', boundary: {all: dirichlet}",
             "discretization: {r: {n: 12}, phi: {n: 12}}");
  CHECK(errorOf(disk) < 1e-9);
  CHECK(errorOf(disk, {"fields.u.boundary.all=[i*u_y = 0, u_x = 0, u_z = 0]"}) < 1e-9);
  CHECK(std::abs(complexProbeOf(disk, "at(u_y + u_z, x=0.5, y=0)") - Complex(1, 0.5)) < 1e-9);
  CHECK(errorOf(deckOf("coordinates: cylindrical, r: [0, 1], mode: 1",
                       keys + "manufactured: 'vec(i + r^2, 2*i*r^2 - i, (1 + i)*r)', boundary: {all: dirichlet}",
                       "discretization: {r: {n: 12}}")) < 1e-9);
}

TEST_CASE("A plane wave of the Ginzburg-Landau equation turns at its frequency, also after a restart") {
  // With |u|^2 = 3/4, growth balances diffusion and saturation. The frequency is 0.2/4 + 0.5*3/4.
  const std::string deck = deckOf("x: [0, 4*pi], periodic: [x]",
                                  "complex: true, equation: 'dt(u) = u + (1 + 0.2*i)*dx(u, 2) - (1 + "
                                  "0.5*i)*abs(u)^2*u', initial: wave, exact: wave",
                                  "constants: {wave: sqrt(3/4)*exp(i*(x/2 - 0.425*t))}\ndiscretization: {x: {n: 16}}\n"
                                  "time: {integrator: ark436, step: 0.01, end: 1}");
  CHECK(errorOf(deck) < 1e-8);
  const TemporaryFolder folder;
  folder.write("deck.yaml", deck);
  REQUIRE(shell(folder, "lathe run deck.yaml --output first --set output.checkpoint=0.5").status == 0);
  const Finished second = shell(folder,
                                "lathe run deck.yaml --output second --restart first/checkpoint.nc --set time.end=2 "
                                "--set 'output.probes={p: \"at(arg(u), x=0)\"}'");
  REQUIRE(second.status == 0);
  const std::string probes = contentsOf(folder.path() / "second/probes.csv");
  CHECK_THAT(std::stod(probes.substr(probes.rfind(',') + 1)), near(-0.85, 1e-7));
  CHECK_THAT(contentsOf(folder.path() / "second/solution.csv"), Catch::StartsWith("x,u,u_imag\n"));
}

TEST_CASE("The search for n judges a part of round-off beside the other part") {
  const Result result = solve(dampedWave, {"constants.k=3*exp(i*pi)", "discretization.x.n=auto"});
  CHECK(result.errors.at(0).max < 1e-8);
  CHECK(result.axes.at(0).n < 64);
  CHECK(warningsOf(result).empty());
}

TEST_CASE("A complex field has growth rates and a branch") {
  const std::string deck = complexLine("equation: 'dt(u) = dx(u, 2) + (a + 2*i)*u + sin(pi*x)', boundary: {all: u = 0}",
                                       "constants: {a: 0}\nstability: {count: 2}\ncontinuation: {constant: a, to: 1}");
  const Result::Branch branch = solve(deck).branch.value_or(Result::Branch());
  REQUIRE(branch.fields == std::vector<std::string>{"u"});
  const Result::Branch::Point& last = branch.points.back();
  CHECK_THAT(last.sizes.at(0), near(std::sqrt(0.5) / std::abs(Complex(pi * pi - 1, -2)), 1e-9));
  CHECK_THAT(last.growthRates.at(0).real(), near(1 - pi * pi, 1e-7));
  CHECK_THAT(std::abs(last.growthRates.at(0).imag()), near(2, 1e-7));
}

TEST_CASE("A probe sees both parts of a complex eigenfunction") {
  // The first eigenfunction is exp(ix) sin(pi x).
  const std::string deck = complexLine("equation: '-dx(u, 2) + 2*i*dx(u) + u = s*u', boundary: {all: u = 0}",
                                       "constants: {density: abs(u)^2}\neigen: {variable: s}");
  CHECK(std::abs(solve(deck).eigenvalues.value_or(std::vector<Complex>()).at(0) - pi * pi) < 1e-9);
  CHECK(std::abs(complexProbeOf(deck, "at(dx(u)/u, x=0.25)") - Complex(pi, 1)) < 1e-8);
  CHECK_THAT(probeOf(deck, "integral(density)/maximum(density)"), near(0.5, 1e-8));
  CHECK_THAT(refusalOf(deck, {"fields.u.equation=lap(u) = s*conj(u)"}), Contains("complex-linear"));
  CHECK_THAT(refusalOf(deck, {"fields.u.equation=lap(u) = conj(s)*u"}), Contains("cannot take the eigenvalue"));
  CHECK_THAT(refusalOf(deck, {"fields.u.complex=false", "output.probes={p: 'imag(at(u, x=0.5))'}"}),
             Contains("Add `complex: true` to u"));
}

TEST_CASE("A deck's own names come before i and the complex functions") {
  const std::string deck = deckOf("x: [0, 1]", "equation: lap(u) = 0, boundary: {all: u = i + real + conj(1)}",
                                  "constants: {i: 1, real: 20}\ntables: {conj: {data: \"0,0\\n2,600\"}}");
  for (const std::string flag : {"false", "true"})
    CHECK_THAT(probeOf(deck, "at(abs(u), x=0.5)", {"fields.u.complex=" + flag}), near(321, 1e-9));
}

TEST_CASE("What cannot be complex is refused with its place and a remedy") {
  const auto [assignment, place, remedy] = GENERATE(table<std::string, std::string, std::string>({
      {"fields.u.complex=false", "constants.k", "Add `complex: true`"},
      {"fields.u.complex=perhaps", "fields.u.complex", "true or false"},
      {"output.probes={p: integral(u)}", "output.probes.p", "write real(f), imag(f), abs(f) or arg(f)"},
      {"output.probes={p: maximum(u)}", "output.probes.p", "maximum of abs(f)"},
      {"fields.T={equation: T = u}", "fields.T.equation", "Add `complex: true` to T"},
      {"fields.T={equation: T = abs(u), initial: i}", "fields.T.initial", "Add `complex: true` to T"},
      {"fields.T={equation: lap(T) = 0, boundary: {all: T = u}}", "fields.T.boundary", "Add `complex: true` to T"},
      {"fields.u.boundary.x-min=real(u) = i", "fields.u.boundary.x-min", "does not contain u"},
      {"fields.u.equation=lap(u) = step(u)", "fields.u.equation", "step cannot take a complex argument"},
      {"fields.u.equation=lap(u) = dx(min(u, 1))", "fields.u.equation", "min cannot take a complex argument"},
      {"constants.c=besselj(0, k*x)", "constants.c", "besselj cannot take a complex argument"},
      {"constants.c=measured(k)", "constants.c", "takes a real argument"},
      {"constants.c=conj(1, 2)", "constants.c", "takes one argument"},
      {"constants.u_imag=1", "constants.u_imag", "Choose another"},
      {"domain.x=[0, k]", "domain.x", "Write real(f)"},
  }));
  CHECK_THAT(refusalOf(dampedWave + "tables: {measured: {data: \"0,1\\n9,1\"}}", {assignment}),
             Contains(place) && Contains(remedy));
}

}  // namespace lathe::tests
