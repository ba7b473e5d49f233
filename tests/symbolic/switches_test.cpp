// Bounds of formulas, and the places at which they switch.
#include "lathe/symbolic/switches.hpp"

#include "lathe/expression/evaluator.hpp"
#include "lathe/symbolic/bounds.hpp"
#include "support.hpp"

namespace lathe::tests {
namespace {

Expression randomFormula(Dice& dice, const Expression& x, int depth) {
  if (depth == 0) return dice.real(-3, 3) * x + dice.real();
  const Expression inner = randomFormula(dice, x, depth - 1);
  const std::vector<std::string> names{"sin", "cos", "tanh", "atan", "abs", "step", "sech", "erf"};
  switch (dice.whole(0, 4)) {
    case 0:
      return inner + randomFormula(dice, x, depth - 1);
    case 1:
      return inner * randomFormula(dice, x, depth - 1);
    case 2:
      return pow(inner, static_cast<double>(dice.whole(-2, 3)));
    case 3:
      return Expression::call("max", {inner, randomFormula(dice, x, depth - 1)});
    default:
      return call(names[dice.whole(0, std::ssize(names) - 1)], inner);
  }
}

Vector placesOf(const Expression& step, const Expression& x, Interval interval) {
  Vector places;
  for (const Break& one : crossingsOf(switchesOf(step).at(0), x, interval, 1000)) places.push_back(one.at);
  return places;
}

}  // namespace

TEST_CASE("The bounds of a random formula hold all its values") {
  Dice dice;
  const Expression x = Expression::symbol("x");
  int finite = 0;
  for (int trial = 0; trial < 300; ++trial) {
    const Expression f = randomFormula(dice, x, 3);
    const double from = dice.real(-2, 2);
    const Interval cell{from, from + std::pow(10, dice.real(-3, 0.5))};
    const Interval bounds = Bounds(f, {x})(cell);
    finite += bounds.isFinite() ? 1 : 0;
    const Evaluator evaluate(f, {x});
    for (int j = 0; j < 20; ++j) {
      const double value = evaluate(Vector{dice.real(cell.from, cell.to)});
      const double margin = 1e-12 * (1 + std::abs(value));
      CAPTURE(toString(f), value, bounds.from, bounds.to);
      if (std::isfinite(value)) REQUIRE((value >= bounds.from - margin && value <= bounds.to + margin));
    }
  }
  CHECK(finite > 200);
}

TEST_CASE("A window is found however narrow it is, and each side of a break has its own value") {
  Dice dice;
  const Expression x = Expression::symbol("x");
  for (int trial = 0; trial < 50; ++trial) {
    const double centre = dice.real(0.1, 0.9);
    const double half = std::pow(10, dice.real(-11, -2));
    const Expression window = call("step", half * half - pow(x - centre, 2));
    const std::vector<Break> edges = crossingsOf(switchesOf(window).at(0), x, {0, 1}, 10);
    REQUIRE(edges.size() == 2);
    CHECK_THAT(edges[0].at, near(centre - half, 1e-15));
    CHECK_THAT(edges[1].at, near(centre + half, 1e-15));
    const auto at = [&](double point) { return substitute(window, x, point).number().value_or(NAN); };
    CHECK(Vector{at(edges[0].below), at(edges[0].above), at(edges[1].below), at(edges[1].above)} == Vector{0, 1, 1, 0});
  }
}

TEST_CASE("All zeros of a wave are found, and one far out on a half-line") {
  const Expression x = Expression::symbol("x");
  const Vector zeros = placesOf(call("sign", call("sin", 100 * x)), x, {0.01, 3.13});
  REQUIRE(zeros.size() == 99);
  for (std::size_t j = 0; j < zeros.size(); ++j)
    CHECK_THAT(zeros[j], near(static_cast<double>(j + 1) * pi / 100, 1e-14));
  CHECK_THAT(placesOf(call("step", call("log", x) - 15), x, {1, INFINITY}).at(0),
             Catch::WithinRel(std::exp(15), 1e-13));
}

}  // namespace lathe::tests
