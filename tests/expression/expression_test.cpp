#include "lathe/discrete/arrays/grid_function.hpp"
#include "lathe/expression/functions.hpp"
#include "lathe/problem/read/scope.hpp"
#include "support.hpp"

namespace lathe::tests {
namespace {

// Formulas in a box.
struct Formulas {
  Deck deck{deckOf("x: [0, 1], y: [0, 1], z: [0, 1]", "equation: u = 0"), "deck.yaml"};
  Scope scope{std::make_shared<Statement>(readStatement(deck.root()))};

  Expression operator()(const std::string& text) { return scope.evaluate(text).scalar(); }
  double at(const std::string& text, double x) { return sample((*this)(text), Expression::symbol("x"), Vector{x})[0]; }
};

// A random formula, as text and as a function that owes nothing to lathe.
using Point = std::array<double, 4>;
struct Twin {
  std::string text;
  std::function<double(const Point&)> value;
};

Twin anyFormula(Dice& dice, int depth) {
  if (depth == 0) {
    const Index leaf = dice.whole(0, 4);
    const auto number = static_cast<double>(dice.whole(1, 3));
    if (leaf == 4) return {format("{}", number), [number](const Point&) { return number; }};
    return {std::string(1, "xyzt"[leaf]), [leaf](const Point& p) { return p[leaf]; }};
  }
  const Twin left = anyFormula(dice, depth - 1);
  const Twin right = anyFormula(dice, static_cast<int>(dice.whole(0, depth - 1)));
  const std::array<std::pair<const char*, double (*)(double, double)>, 7> operations{{
      {"({} + {})", [](double a, double b) { return a + b; }},
      {"({} - {})", [](double a, double b) { return a - b; }},
      {"({} * {})", [](double a, double b) { return a * b; }},
      {"({} / (1 + ({})^2))", [](double a, double b) { return a / (1 + b * b); }},
      {"(sin({}) * {})", [](double a, double b) { return std::sin(a) * b; }},
      {"exp(-({})^2 + cos({}))", [](double a, double b) { return std::exp(-a * a + std::cos(b)); }},
      {"(2 + tanh({}))**atan({})", [](double a, double b) { return std::pow(2 + std::tanh(a), std::atan(b)); }},
  }};
  const auto operation = operations.at(dice.whole(0, 6));
  return {format(fmt::runtime(std::string("(") + operation.first + ")"), left.text, right.text),
          [=](const Point& p) { return operation.second(left.value(p), right.value(p)); }};
}

}  // namespace

TEST_CASE("Operators bind as in mathematics") {
  Formulas formulas;
  CHECK(formulas.at("-x^2", 3) == -9);
  CHECK(formulas.at("2^x^2", 3) == 512);
  CHECK(formulas.at("2**-x", 3) == 0.125);
  CHECK(formulas.at("12/x/2", 3) == 2);
  CHECK(formulas.at("1 - x - 2", 3) == -4);
  CHECK(formulas.at("(x^2)^0.5", -3) == 3);
}

TEST_CASE("A Bessel function of an absurd order has no value, and takes no minutes to say so") {
  CHECK(std::isnan(Formulas().at("besselk(2e9, x)", 1e9)));
}

TEST_CASE("Special functions have their tabulated values") {
  Formulas formulas;
  CHECK_THAT(formulas.at("besselj(0, x)", 1), near(0.7651976865579666, 1e-15));
  CHECK_THAT(formulas.at("bessely(1, x)", 1), near(-0.7812128213002887, 1e-15));
  CHECK_THAT(formulas.at("besseli(2, x)", 1), near(0.1357476697670383, 1e-15));
  CHECK_THAT(formulas.at("besselk(0, x)", 1), near(0.4210244382407083, 1e-15));
  CHECK_THAT(formulas.at("erf(x)", 1), near(0.8427007929497149, 1e-15));
}

TEST_CASE("The derivative of every function matches its difference quotient") {
  Formulas formulas;
  for (const std::string& name : functionNames()) {
    const std::string argument = name == "acosh" ? "1 + x^2" : "x^2";
    const std::string text = name + (functionNamed(name).arity == 1 ? "(" : "(1, ") + argument + ")";
    CAPTURE(text);
    const double quotient = (formulas.at(text, 0.7 + 1e-6) - formulas.at(text, 0.7 - 1e-6)) / 2e-6;
    CHECK_THAT(formulas.at("dx(" + text + ")", 0.7), near(quotient, 1e-7));
  }
}

TEST_CASE("Random formulas keep their values and slopes when simplified and hoisted") {
  Dice dice;
  Formulas formulas;
  for (int trial = 0; trial < 150; ++trial) {
    const Twin twin = anyFormula(dice, 4);
    CAPTURE(twin.text);
    const std::array points{dice.vector(dice.whole(1, 3)), dice.vector(dice.whole(1, 3)),
                            dice.vector(dice.whole(1, 140))};
    const auto onGrid = [&](const std::string& text) {
      return GridFunction(formulas(text), formulas.scope.domain(), {points.begin(), points.end()});
    };
    const GridFunction function = onGrid(twin.text);
    const GridFunction slope = onGrid("dy(" + twin.text + ")");
    for (const double t : {0.3, -0.8}) {
      Vector values;
      Vector slopes;
      for (Index i = 0; i < function.shape().size(); ++i) {
        const Position at = function.shape().position(i);
        const auto value = [&](double dy) {
          return twin.value({points[0][at[0]], points[1][at[1]] + dy, points[2][at[2]], t});
        };
        values.push_back(value(0));
        slopes.push_back((value(1e-6) - value(-1e-6)) / 2e-6);
      }
      CHECK(distance(function(t), values) < 1e-12 * (1 + maxAbs(values)));
      CHECK(distance(slope(t), slopes) < 1e-6 * (1 + maxAbs(values) + maxAbs(slopes)));
    }
  }
}

TEST_CASE("A wrong formula is told what is wrong") {
  Formulas formulas;
  CHECK_THROWS_WITH(formulas("2x"), Contains("*"));
  CHECK_THROWS_WITH(formulas("sin(x"), Contains("closing bracket"));
  CHECK_THROWS_WITH(formulas("1,5"), Contains("point"));
  CHECK_THROWS_WITH(formulas("u'"), Contains("dx(u)"));
  CHECK_THROWS_WITH(formulas("sine(x)"), Contains("Did you mean 'sin'"));
  CHECK_THROWS_WITH(formulas("besselj(x)"), Contains("two arguments"));
  CHECK_THROWS_WITH(formulas("dr(u)"), Contains("needs the axis r"));
  CHECK_THROWS_WITH(formulas("dx(u, 1.5)"), Contains("whole number"));
  CHECK_THROWS_WITH(formulas(std::string(5000, '(')), Contains("limit"));
}

}  // namespace lathe::tests
