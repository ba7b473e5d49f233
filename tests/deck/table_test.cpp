#include "lathe/expression/table.hpp"

#include "lathe/deck/tables/csv.hpp"
#include "lathe/deck/text_file.hpp"
#include "lathe/expression/evaluator.hpp"
#include "lathe/geometry/systems/systems.hpp"
#include "support.hpp"

namespace lathe::tests {
namespace {

using Law = std::function<double(double)>;

CsvPoints pointsIn(const std::string& bytes,
                   const CsvRequest& request = {"k", "k.csv", {}, std::nullopt, possibleAxisNames()}) {
  return readCsv(decoded(bytes, "k.csv"), request);
}

std::string csvOf(const Law& law, double from, double to, int rows) {
  std::string text = "x,k\n";
  for (int i = 0; i < rows; ++i) {
    const double x = std::lerp(from, to, i / (rows - 1.0));
    text += format("{},{}\n", x, law(x));
  }
  return text;
}

Vector interpolated(const Vector& x, const Vector& y, const Vector& at, int times = 0) {
  const auto table =
      std::make_shared<Table>("k", "k.csv", x, y, Table::Interpolation::cubic, std::make_shared<RangeViolation>());
  const Expression s = Expression::symbol("s");
  return sample(derivative((*table)(s), s, times), s, at);
}

// A deck and its table k, in a folder that is not the working one.
class Measured {
 public:
  Measured(const std::string& csv, const std::string& deck)
      : path_(folder_.write("deck.yaml", deck + "\ntables: {k: my data.csv}\n")) {
    folder_.write("my data.csv", csv);
  }

  Result operator()(const Assignments& assignments = {}, const RunOptions& options = {}) const {
    Deck deck = Deck::read(path_);
    for (const std::string& assignment : assignments) deck.set(assignment);
    return run(deck, options);
  }

 private:
  TemporaryFolder folder_;
  std::filesystem::path path_;
};

const std::string pipe =
    deckOf("coordinates: cylindrical, r: [1, 2]",
           "equation: div(k(r)*grad(u)) = 0, exact: (1 - r^-2)/0.75, boundary: {r-min: u = 0, r-max: u = 1}",
           "discretization: {r: {n: 32}}");

}  // namespace

TEST_CASE("A table reads alike as any spreadsheet saves it") {
  const std::string bytes = GENERATE(
      as<std::string>(), "-0.5,2\n0,0.125\n1.5,1250.5", "\xEF\xBB\xBFr,k\r\n-0.5,2\r\n0,0.125\r\n1.5,1250.5\r\n",
      "Leitf\xE4higkeit, Probe 3;\n;\nr [m];k [W/(m K)]\n-0,5;2\n;\n\n0;0,125\n1,5;1250,5\nQuelle: Labor;\n",
      "sep=;\n1,5;1.250,5\n0;0,125\n−0,5;2\n", "r\tk\n-0,5\t2\n0\t1,25E-01\n1,5\t1\u00A0250,5\n",
      "# r k\n  -5.0D-1   2\n   0  .125\n +1.5 1250.5  \n", "\"r, m\",\"k\nW\"\n\"-0.5\",2\n0,0.125\n1.5,\"1,250.5\"\n",
      ",r,k\n0,-0.5,2\n1,0,0.125\n2,1.5,1250.5\n", "k,r\n2,-0.5\n0.125,0\n1250.5,1.5\n",
      "run,r,rho,k,note\n1,-0.5,7,2,first\n2,0,,0.125\n3,1.5,7,1250.5\n",
      "x, k\n-0.5, 2\n0, 0.125\nx, k\n0, 0.125\n1.5, 1250.5\n", ";;\n;-0.5;2\n;0;0.125\n;1.5;1250.5\n");
  CAPTURE(bytes);
  const CsvPoints points = pointsIn(bytes);
  CHECK(points.arguments == Vector{-0.5, 0, 1.5});
  CHECK(points.values == Vector{2, 0.125, 1250.5});
}

TEST_CASE("A table that could be misread is refused at its line") {
  const auto [bytes, wanted] = GENERATE(table<std::string, std::string>({
      {"r,k\n", "k.csv: no row holds two numbers"},
      {"0,1\n", "only one point"},
      {"0,1\n0,5,1,2\n1,2\n", "k.csv:2: there are 4 columns of numbers"},
      {"r,k\n0,1\n0,5,1\n1,2\n", "decimal commas"},
      {"0,1,2\n1,2,3\n", "columns: [1, 2]"},
      {"0;1.250\n1;2\n", "k.csv:1: in '1.250' the mark may be decimal"},
      {"0\t1,250\n1\t2\n", "k.csv:1: in '1,250' the mark may be decimal"},
      {"0;1,5\n1;2.5\n", "k.csv:2: '2.5' does not have the decimal comma"},
      {"0,1\n\n0.5,n/a\n1,2\n", "k.csv:3: the value 'n/a' is not a number"},
      {"0,1\n0.5,nan\n1,2\n", "k.csv:2: the value 'nan' is not a number"},
      {"r,k\n0,\n0.5,1\n1,2\n", "k.csv:2: the value is missing"},
      {"r,k\nn/a,3\n0.5,1\n1,2\n", "k.csv:2: the argument 'n/a' is not a number"},
      {"0,1\n1,2\n1,3\n", "k.csv:3: the argument 1 has the values 2 and 3"},
      {std::string("PK\3\4\x14\0", 6), "workbook"},
  }));
  CHECK_THROWS_WITH(pointsIn(bytes), Contains(wanted));
  CHECK(pointsIn("0;1.250\n1;2\n", {"k", "k.csv", {}, ','}).values[0] == 1250);
  CHECK(pointsIn("a,b,c\n0,1,2\n1,2,3\n", {"k", "k.csv", {"c", "1"}}).arguments == Vector{2, 3});
}

TEST_CASE("Smooth data are interpolated to fourth order, and their slope to third") {
  Vector between;
  for (int i = 0; i <= 997; ++i) between.push_back(i * 6.0 / 997);
  const auto error = [&](int pieces, int times) {
    Vector x;
    Vector y;
    for (int i = 0; i <= pieces; ++i) {
      x.push_back(2.0 * i / pieces * (2 + 1.0 * i / pieces));
      y.push_back(std::sin(x.back()));
    }
    Vector exact = between;
    for (double& value : exact) value = std::sin(value + times * pi / 2);
    return distance(interpolated(x, y, between, times), exact);
  };
  CHECK(observedOrder(error(64, 0), error(128, 0)) > 3.8);
  CHECK(observedOrder(error(64, 1), error(128, 1)) > 2.8);
}

TEST_CASE("Between rough data a table does not overshoot") {
  Dice dice;
  for (int round = 0; round < 200; ++round) {
    Vector x;
    Vector y;
    Vector between;
    for (Index i = 0, rows = dice.whole(2, 12); i < rows; ++i) {
      x.push_back(static_cast<double>(i));
      y.push_back(dice.whole(0, 1) == 0 ? 0.01 : 1);
      for (int k = 1; k < 8 && i > 0; ++k) between.push_back(x.back() - k / 8.0);
    }
    const auto [least, most] = std::ranges::minmax(interpolated(x, y, between));
    CHECK((least > 0.01 - 1e-15 && most < 1 + 1e-15));
  }
}

TEST_CASE("A table serves as a coefficient, with every basis") {
  const Measured square(csvOf([](double r) { return r * r; }, 1, 2, 9), pipe);
  for (const std::string& basis : accurateBases()) {
    CAPTURE(basis);
    CHECK(square({along("r", basis, 32)}).errors[0].max < 1e-10);
  }
  const Measured line("1,1\n1.5,1.5\n2,2", pipe);
  CHECK(line({"tables.k.interpolation=linear", "fields.u.exact=2 - 2/r"}).errors[0].max < 1e-12);
  // The second derivative is a point source at each kink, here of strength -2 at r = 1.5.
  const Measured roof("1,1\n1.5,1.5\n2,1", pipe);
  CHECK(
      roof({"tables.k.interpolation=linear", "fields.u.equation=dr(u, 2) = dr(k(r), 2)", "fields.u.exact=k(r) + r - 2"})
          .errors[0]
          .max < 1e-12);
}

TEST_CASE("A table serves as an initial state and as a boundary value") {
  const Measured growth(
      csvOf([](double x) { return std::exp(x); }, 0, 2, 401),
      deckOf("x: [0, 1]", "equation: dt(u) = lap(u), initial: k(x), exact: exp(x + t), boundary: {all: u = k(x + t)}",
             "time: {integrator: ark436, step: 0.002, end: 1}\ndiscretization: {x: {n: 16}}"));
  CHECK(growth().errors[0].max < 1e-8);
  CHECK_THROWS_WITH(growth({"time.end=1.5"}),
                    Contains("boundary.all: k(2.5) is outside the range") && Contains("my data.csv, which is 0 to 2"));
}

TEST_CASE("A table of a field is refused when the field leaves it") {
  // With k = u/100, the square of u is linear in x.
  const Measured wall(
      csvOf([](double u) { return u / 100; }, 300, 400, 6),
      deckOf("x: [0, 1]",
             "equation: dx(k(u)*dx(u)) = 0, initial: 350, exact: 100*sqrt(9 + 7*x), boundary: {x-min: u "
             "= 300, x-max: u = 400}",
             "discretization: {x: {n: 24}}"));
  CHECK(wall().errors[0].max < 1e-9);
  CHECK_THROWS_WITH(wall({"fields.u.boundary.x-max=u = 450"}), Contains("outside the range of the table"));
  CHECK_THROWS_WITH(wall({"fields.u.initial=null"}), Contains("k(0) is outside the range"));
  CHECK_THROWS_WITH(wall({"output.probes.p=maximum(k(2*u))"}), Contains("probes.p") && Contains("outside the range"));
  CHECK_THROWS_WITH(
      wall({"fields.u.equation=dt(u) = lap(u) + 1e3*k(u)", "time={integrator: sbdf, step: 1e-3, end: 1}"}),
      Contains("outside the range of the table"));
}

TEST_CASE("A table that is missing, short or misnamed is refused") {
  const Measured almost(csvOf([](double r) { return r * r; }, 1, 1.999, 9), pipe);
  CHECK_THROWS_WITH(almost({along("r", "jacobi-galerkin", 8)}), Contains("equation: k(2) is outside the range"));
  CHECK(almost({"fields.u.equation=div(k(min(r, 1.999))*grad(u)) = 0"}).errors[0].max < 1e-2);
  CHECK_THROWS_WITH(almost({"tables.k=other.csv"}), Contains("there is no file"));
  CHECK_THROWS_WITH(almost({"tables.exp=my data.csv"}), Contains("has a meaning already"));
  CHECK_THROWS_WITH(almost({"fields.u.equation=lap(u) = k"}), Contains("Write k(...)"));
}

TEST_CASE("The deck as run holds its tables") {
  const TemporaryFolder output;
  const double error = Measured("r;k\n1;1\n1,5;2,2\n2;4", pipe)({}, {output.path()}).errors[0].max;
  CHECK(error > 1e-5);
  CHECK(errorOf(contentsOf(output.path() / "deck-as-run.yaml")) == error);
}

}  // namespace lathe::tests
