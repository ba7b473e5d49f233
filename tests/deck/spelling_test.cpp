// Decks as people save and type them give the result of the clean deck.
#include <locale>

#include "support.hpp"

namespace lathe::tests {
namespace {

const std::string cleanYaml = R"yaml(title: Layer
constants: {nu: 0.05}
domain:
  coordinates: cartesian
  x: [0, 1]
fields:
  u:
    equation: dx(u) = nu * dx(u, 2) - pi*x^2
    boundary:
      x-min: u = 1
      x-max: {type: dirichlet, value: "max(0, -1)"}
discretization:
  x: {basis: {type: finite-difference, neumann: one-sided}, n: 64}
output:
  probes:
    Mid_Point: at(u, x=0.5)
)yaml";

const std::string cleanXml = R"xml(<ParameterList name="ANONYMOUS">
  <Parameter name="title" type="string" value="Layer"/>
  <ParameterList name="constants"><Parameter name="nu" type="double" value="0.05"/></ParameterList>
  <ParameterList name="domain">
    <Parameter name="coordinates" type="string" value="cartesian"/>
    <Parameter name="x" type="Array(double)" value="{0, 1}"/>
  </ParameterList>
  <ParameterList name="fields"><ParameterList name="u">
    <Parameter name="equation" type="string" value="dx(u) = nu * dx(u, 2) - pi*x^2"/>
    <ParameterList name="boundary">
      <Parameter name="x-min" type="string" value="u = 1"/>
      <ParameterList name="x-max">
        <Parameter name="type" type="string" value="dirichlet"/>
        <Parameter name="value" type="string" value="max(0, -1)"/>
      </ParameterList>
    </ParameterList>
  </ParameterList></ParameterList>
  <ParameterList name="discretization"><ParameterList name="x">
    <ParameterList name="basis">
      <Parameter name="type" type="string" value="finite-difference"/>
      <Parameter name="neumann" type="string" value="one-sided"/>
    </ParameterList>
    <Parameter name="n" type="int" value="64"/>
  </ParameterList></ParameterList>
  <ParameterList name="output"><ParameterList name="probes">
    <Parameter name="Mid_Point" type="string" value="at(u, x=0.5)"/>
  </ParameterList></ParameterList>
</ParameterList>
)xml";

std::string retyped(std::string text, const std::string& old, const std::string& typed) {
  REQUIRE(text.find(old) != std::string::npos);
  for (std::size_t at = 0; (at = text.find(old, at)) != std::string::npos; at += typed.size())
    text.replace(at, old.size(), typed);
  return text;
}

// From Latin-1.
std::string widened(const std::string& text, std::size_t width, bool isBigEndian, bool hasMark) {
  std::string bytes;
  const auto append = [&](std::string unit) {
    unit.resize(width);
    bytes += isBigEndian ? std::string(unit.rbegin(), unit.rend()) : unit;
  };
  if (hasMark) append("\xFF\xFE");
  for (const char letter : text) append({letter});
  return bytes;
}

double midPoint(const std::string& text, const Assignments& assignments = {}) {
  return probe(solve(text, assignments), "Mid_Point");
}

}  // namespace

TEST_CASE("A deck reads alike in every encoding and with any line ends") {
  const std::string western = retyped(retyped(GENERATE(cleanYaml, cleanXml), "Layer",
                                              "P\xE9"
                                              "clet"),
                                      "x^2", "x\xB2");
  const std::string utf8 = retyped(retyped(western, "\xE9", "é"), "\xB2", "²");
  for (const std::string& bytes :
       {western, utf8, "\xEF\xBB\xBF" + utf8, retyped(utf8, "\n", "\r\n"), retyped(utf8, "\n", "\r"), utf8 + "\x1A",
        widened(western, 2, false, true), widened(western, 2, true, true), widened(western, 2, false, false),
        widened(western, 2, true, false), widened(western, 4, false, true), widened(western, 4, true, true)}) {
    const Result result = solve(bytes);
    CHECK(result.title == "Péclet");
    CHECK(probe(result, "Mid_Point") == midPoint(cleanYaml));
  }
  CHECK_THAT(refusalOf(widened(retyped(cleanYaml, "\n  x:", "\r\n  xx:"), 2, false, true)), Contains("deck.yaml:5"));
}

TEST_CASE("Keys, names of plugins and formulas may be typed in many ways") {
  const auto [old, typed] = GENERATE(table<std::string, std::string>({
      {"domain", "DOMAIN"},
      {"cartesian", "Cartesian"},
      {"x-min", "X_Min"},
      {"x-max", "x max"},
      {"x-max", "x–max"},
      {"finite-difference", "Finite Difference"},
      {"one-sided", "One_Sided"},
      {"dirichlet", "Dirichlet"},
      {"value", "Value"},
      {"  ", "\t"},
      {"  ", "\u00A0\u00A0"},
      {" - pi*x^2", "\u202F−\u00A0π·x²"},
      {"nu * dx", "ν × dx"},
      {"pi*x^2", "𝜋⋅𝑥²\u200B"},
      {"pi*x^2", "√(pi²)/x⁻²"},
      {"0.05", "5.0D-2"},
      {"0.05", "½×10⁻¹"},
      {"64", "64.0"},
      {"\"max(0, -1)\"", "“max(0, −1)”"},
      {"\"max(0, -1)\"", "‘max(0, -1)’"},
  }));
  CAPTURE(typed);
  for (const std::string& clean : {cleanYaml, cleanXml})
    CHECK_THAT(midPoint(retyped(clean, old, typed)), Catch::WithinRel(midPoint(cleanYaml), 1e-13));
}

TEST_CASE("Markers, a Teuchos wrapper and merged maps change nothing") {
  const double clean = midPoint(cleanYaml);
  CHECK(midPoint("%YAML 1.1\n---\nANONYMOUS:\n  " + retyped(cleanYaml, "\n", "\n  ") + "\n...\n") == clean);
  CHECK(solve("My case:\n  " + retyped(cleanYaml.substr(13), "\n", "\n  ")).title == "My case");
  CHECK(midPoint("<?xml version='1.0' encoding='ISO-8859-1'?>\n<ParameterList>" + cleanXml + "</ParameterList>") ==
        clean);
  CHECK(midPoint(retyped(cleanYaml, "n: 64", "<<: {n: 64, basis: fourier}")) == clean);
  CHECK(midPoint(retyped(cleanYaml, "\n      x-m", "\n\t\t\tx-m")) == clean);
}

TEST_CASE("The user's own names and titles stay as they are") {
  CHECK(midPoint(cleanYaml, {"Constants.Nu=7", "DISCRETIZATION.X.N=64"}) == midPoint(cleanYaml));
  CHECK(midPoint(cleanYaml, {"constants.ν=7"}) == midPoint(cleanYaml));
  CHECK(midPoint(retyped(cleanYaml, "nu", "\u00B5"), {"fields.u.equation=dx(u) = μ*dx(u, 2) - pi*x^2"}) ==
        midPoint(cleanYaml));
  CHECK_THAT(refusalOf(retyped(cleanYaml, "nu *", "Nu *")), Contains("Did you mean 'nu'?"));
  CHECK(solve(deckOf("x: [0, 1]", "equation: u = 0"), {"fields.Ψ₁={equation: Ψ₁ = 2, exact: 2}"}).errors[0].field ==
        "Ψ₁");
  for (const std::string title : {"Burgers’ “cold” wall – 2·x²", "“A” and B"})
    CHECK(solve(retyped(cleanYaml, "Layer", title)).title == title);
  CHECK(solve(retyped(cleanYaml, "Layer", "\"a, “b”, c\"")).title == "a, “b”, c");
}

TEST_CASE("What could be read in two ways is refused with its cause") {
  const auto [old, typed, wanted] = GENERATE(table<std::string, std::string, std::string>({
      {"{nu: 0.05}", "{nu: 0,05}", ":2: a comma"},
      {"{nu: 0.05}", "\n  nu: 0,05", "comma. Write decimals with a point"},
      {"x=0.5", "x=0,5", "point in decimals"},
      {"pi*x^2", "(0,5*x)", "comma. Write decimals with a point"},
      {"[0, 1]", "[0, 1,5]", ":5: '1,5' may be two numbers"},
      {"\"max(0, -1)\"", "max(0, -1)", "needs quotes"},
      {"x-max", "X_min", ":11: 'x-min' is given twice"},
      {"dx(u) =", "∂u/∂x =", "write derivatives as dx(u)"},
      {"nu * dx(u, 2)", "∇²u", "write lap(u)"},
      {"pi*x^2", "2π", "operator is missing"},
      {"output:\n", "output:\n  a:\n\tb:\n", "mix tabs and spaces"},
      {"title", std::string("PK\3\4\0\0", 6), "not plain text"},
  }));
  CHECK_THAT(refusalOf(retyped(cleanYaml, old, typed)), Contains(wanted));
}

TEST_CASE("Neither the locale nor the path changes a result") {
  struct DecimalComma : std::numpunct<char> {
    char do_decimal_point() const override { return ','; }     // NOLINT(readability-identifier-naming)
    char do_thousands_sep() const override { return '.'; }     // NOLINT(readability-identifier-naming)
    std::string do_grouping() const override { return "\3"; }  // NOLINT(readability-identifier-naming)
  };
  const TemporaryFolder folder;
  Deck deck = Deck::read(folder.write("Péclet 20 (copy).YML", cleanYaml));
  deck.set("output.formats=[CSV, vtk, Matrix_Market]");
  deck.set("discretization.x.n=1200");
  const Result usual = run(deck, {folder.path() / "as usual"});
  const std::locale before = std::locale::global(std::locale(std::locale::classic(), new DecimalComma));
  const Result german = run(deck, {folder.path() / "in German"});
  std::locale::global(before);
  REQUIRE(german.files.size() == usual.files.size());
  CHECK(usual.files.size() >= 4);
  for (std::size_t i = 0; i < usual.files.size(); ++i) {
    if (usual.files[i].extension() == ".json") continue;  // it holds timings
    CAPTURE(usual.files[i]);
    CHECK((contentsOf(german.files[i]) == contentsOf(usual.files[i])));
  }
}

}  // namespace lathe::tests
