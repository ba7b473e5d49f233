#include "fuzz/targets.hpp"
#include "lathe/study/study.hpp"
#include "support.hpp"

namespace lathe::tests {
namespace {

std::string repeated(const std::string& piece, int times) {
  std::string text;
  for (int i = 0; i < times; ++i) text += format(fmt::runtime(piece), i, i + 1);
  return text;
}

std::string withSource(const std::string& source, const std::string& rest = "") {
  return deckOf("x: [0, 1]", "equation: 'u = " + source + "', exact: 0", "discretization: {x: {n: 8}}\n" + rest);
}

}  // namespace

TEST_CASE("A deck beyond a limit is refused") {
  const std::vector<std::string> decks{
      "a: " + repeated("[", 100) + repeated("]", 100),
      "a: " + repeated("[", 100'000),
      repeated("<ParameterList name='a'>", 100) + repeated("</ParameterList>", 100),
      "a0: &a0 [1, 1]\n" + repeated("a{1}: &a{1} [*a{0}, *a{0}]\n", 40),
      "a: &a " + std::string(1'000'000, 'x') + "\nb: [" + repeated("*a, ", 200) + "]",
      withSource(repeated("(", 300) + "1" + repeated(")", 300)),
      withSource(repeated("x^{} + ", 20'000) + "1"),
      withSource(repeated("(x + {})*", 300) + "1"),
      withSource("a0", "constants: {" + repeated("a{}: a{}, ", 300) + "a300: 1}"),
      withSource("a60", "constants: {a0: x, " + repeated("a{1}: sin(a{0}) + cos(a{0}), ", 60) + "}"),
      withSource("a999", "constants: {a0: x, " + repeated("a{1}: sin(a{0}), ", 999) + "}"),
      withSource("dx(dx(exp(sin(x^2)*tan(x))/(1 + erf(x)), 16), 16)")};
  for (const std::string& deck : decks) {
    CAPTURE(deck.substr(0, 80));
    CHECK_THAT(refusalOf(deck), Catch::StartsWith("deck.yaml:") && Contains("limit"));
  }
  CHECK_THROWS_WITH(Deck::read("/dev/zero"), Contains("limit for a deck, 16 MiB"));
  CHECK_THROWS_WITH(Study(Deck("study: {vary: {a: 1..9999, b: [0..999999999999]}}", "deck.yaml")),
                    Contains("9.999e+15 runs"));
}

TEST_CASE("A long series is within the limits") {
  CHECK(errorOf(withSource(repeated("cos({1}*x)/{1}^2 - cos({1}*x + 2*pi)/{1}^2 + ", 2000) + "0")) < 1e-12);
}

TEST_CASE("What cannot fit in memory is refused with an estimate") {
  for (const std::string deck : {"5-cylinders/helmholtz-dirichlet.yaml", "9-flows/heated-cavity.yaml"}) {
    const bool isCylinder = deck.starts_with('5');
    const Assignments huge =
        isCylinder ? Assignments{"discretization.r.n=2e4", "discretization.phi.n=2e4", "discretization.z.n=2e4"}
                   : Assignments{"discretization.x.n=1e6", "discretization.y.n=1e6"};
    CHECK_THAT(refusalOf(input(deck), huge), Contains("needs about") && Contains("GiB"));
  }
}

TEST_CASE("Each finding of the fuzzer is now read or refused") {
  int findings = 0;
  for (const auto& file : std::filesystem::directory_iterator(LATHE_SOURCE "/tests/fuzz/findings")) {
    // READER.OUTCOME.CAUSE
    const std::string name = file.path().filename();
    CAPTURE(name);
    CHECK(fuzz::isAccepted(name.substr(0, name.find('.')), contentsOf(file)) ==
          (name.find(".read.") != std::string::npos));
    ++findings;
  }
  CHECK(findings > 0);
}

}  // namespace lathe::tests
