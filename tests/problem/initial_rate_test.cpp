// The key initial-rate.
#include "as_read.hpp"

namespace lathe::tests {

TEST_CASE("The initial rate is as typed, or that of the manufactured solution, or zero") {
  const auto rateOf = [](const std::string& keys, std::size_t component = 0) {
    return componentsAsRead(deckOf("x: [0, 1], y: [0, 1]", "equation: 'dt(u, 2) = lap(u)'" + keys))
        .at(component)
        .initialRate;
  };
  const Expression x = Expression::symbol("x");
  CHECK(rateOf("").isZero());
  CHECK(rateOf(", exact: x*t").isZero());
  CHECK(rateOf(", initial-rate: 3*x") == 3 * x);
  CHECK(rateOf(", manufactured: x*sin(t)") == x * call("cos", timeSymbol()));
  CHECK(rateOf(", manufactured: x*sin(t), initial-rate: 2") == 2);
  CHECK(rateOf(", rank: vector, initial-rate: 'vec(1, x)'", 1) == x);
}

TEST_CASE("An initial rate needs a second derivative in time, in any equation") {
  CHECK_THAT(refusalOf(deckOf("x: [0, 1]", "equation: dt(u) = lap(u), initial-rate: 1", "time: {step: 1, end: 1}")),
             Contains("deck.yaml:3: fields.u.initial-rate") && Contains("dt(u, 2)") && Contains("Remove it"));
  CHECK_THROWS_WITH(componentsAsRead(deckOf("x: [0, 1]", "equation: 'dt(u, 2) = 0', initial-rate: u")),
                    Contains("not on a field"));
  const std::string pair =
      "domain: {x: [0, 1]}\nfields: {u: {equation: v = lap(u), initial-rate: 5}, v: {equation: 'dt(u, 2) = v'}}";
  CHECK(componentsAsRead(pair)[0].initialRate == 5);
}

}  // namespace lathe::tests
