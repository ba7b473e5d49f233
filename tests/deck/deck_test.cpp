#include "support.hpp"

namespace lathe::tests {

TEST_CASE("YAML and XML give the same result") {
  CHECK_THAT(errorOf(input("1-boundary-values/pipe-wall.xml")),
             Catch::WithinRel(errorOf(input("1-boundary-values/pipe-wall.yaml")), 1e-12));
}

TEST_CASE("XML arrays and numbered sublists are lists") {
  const Deck deck(R"xml(<ParameterList>
    <Parameter name="a" type="Array(string)" value="{max(1, 2), inf}"/>
    <ParameterList name="b">
      <ParameterList name="1"><Parameter name="type" type="string" value="second"/></ParameterList>
      <ParameterList name="0"><Parameter name="type" type="string" value="first"/></ParameterList>
    </ParameterList></ParameterList>)xml",
                  "deck.xml");
  const std::vector<DeckNode> array = deck.root().at("a", "").items();
  REQUIRE(array.size() == 2);
  CHECK(array[0].text() == "max(1, 2)");
  const DeckNode first = deck.root().at("b", "").items().at(0).at("type", "");
  CHECK(first.text() == "first");
  CHECK(first.place() == "deck.xml:5: b.0.type");
}

TEST_CASE("Assignments replace, create and remove keys, in order") {
  const Deck original("a: {b: 1, c: name}", "deck.yaml");
  Deck deck = original;
  for (const char* assignment : {"a.b=2", "a.b=null", "a.c.order=4", "d.e.f=[1, u = 0]", "g.h=null"})
    deck.set(assignment);
  CHECK(deck.yaml() == "a:\n  c:\n    type: name\n    order: 4\nd:\n  e:\n    f: [1, u = 0]\n");
  CHECK(original.root().at("a", "").at("b", "").text() == "1");
  CHECK_THROWS_WITH(deck.set("a.b"), Contains("KEY=VALUE"));
  CHECK_THROWS_WITH(deck.set("a..b=1"), Contains("KEY=VALUE"));
}

TEST_CASE("The deck as run gives the same result again") {
  const Deck deck = deckWith(input("2-evolution/stokes-layer.yaml"), {"title='a: {b}'", "discretization.z.n=40"});
  CHECK(errorOf(deck.yaml()) == errorOf(input("2-evolution/stokes-layer.yaml"), {"discretization.z.n=40"}));
  CHECK(solve(deck.yaml()).title == "a: {b}");
}

TEST_CASE("Constants come in any order and stand wherever a number does") {
  const std::string deck = deckOf(
      "x: [0, L]", "equation: 'dx(k*dx(u)) = 0', exact: log(k)/log(1 + L), boundary: {x-min: u = 0, x-max: u = 1}",
      "constants: {L: 2*gamma, k: 1 + x, gamma: lambda/2, lambda: 3}\ndiscretization: {x: {n: 12*L}}");
  const Result result = solve(deck);
  CHECK(result.unknowns == 36);
  CHECK(result.errors.at(0).max < 1e-13);
}

TEST_CASE("A file that cannot be read as a deck gets its line") {
  const auto [text, wanted] = GENERATE(table<std::string, std::string>({
      {"", "deck.yaml: the deck is empty"},
      {"- 1", "deck.yaml:1: a deck is a map"},
      {"a: 1\nb: 2\na: 3", "deck.yaml:3: 'a' is given twice"},
      {"a: 1\nb: [1\n", "not valid YAML"},
      {"a: 1\nb: {c: 1,5}", "deck.yaml:2: a comma"},
      {"a: 1\nb: {c: max(1, 2)}", "needs quotes"},
      {"a: 1\n---\nb: 2", "second YAML document"},
      {"{a: 1},{b: 2}", "stray comma"},
      {"a: &a [*a]", "limit"},
      {"<ParameterList>\n<Parameter name='a'/></ParameterList>", "deck.yaml:2: the Parameter 'a' needs"},
      {"<ParameterList>\n\n<Parameter></ParameterList>", "deck.yaml:3: this is not valid XML"},
  }));
  CHECK_THAT(refusalOf(text), Contains(wanted));
}

}  // namespace lathe::tests
