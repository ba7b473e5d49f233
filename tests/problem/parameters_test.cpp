// Constants that change after the deck has been read.
#include "discretized.hpp"
#include "lathe/deck/tables/tables.hpp"
#include "lathe/problem/passes/formulate.hpp"
#include "support.hpp"

namespace lathe::tests {
namespace {

// The constant L stands in another constant, the domain, the equation, a plugin's argument and a probe.
// The solution is u = L x^2, so the probe is L^3 / 4.
const std::string scaledRod =
    deckOf("x: [0, L]",
           "equation: lap(u) = twice*k(x), boundary: {x-min: u = 0, x-max: {type: robin, a: 1, b: L, value: 3*L^3}}",
           "constants: {L: 1, twice: 2*L}\ntables: {k: {data: \"0,1\\n9,1\"}}\ndiscretization: {x: {n: 8}}\n"
           "output: {probes: {middle: 'at(u, x=L/2)'}}");

}  // namespace

TEST_CASE("A parameter reaches all that depends on it, when the deck and its files are gone") {
  std::shared_ptr<const Problem> problem;
  {
    const TemporaryFolder folder;
    folder.write("k.csv", "0,1\n9,1\n");
    Deck deck = Deck::read(folder.write("deck.yaml", scaledRod));
    deck.set("tables.k={file: k.csv}");
    problem = readSetup(withTablesInside(deck)).problem;
  }
  const auto longer = withParameters(*problem, {{"L", 3}});
  const ScalarProblem& u = longer->scalars[0];
  CHECK(longer->domain.axes[0].interval.to == 3);
  CHECK(std::abs(longer->domain.meanOf(u.source, {})) == 6);
  const Condition& robin = u.conditions[0][1].at(0);
  CHECK_THAT(robin.weights[0].number().value_or(0), near(1.0 / 3, 1e-15));
  CHECK_THAT(robin.data.number().value_or(0), near(27, 1e-13));
  CHECK(longer->probes[0].reductions.all().begin()->second.fixed.at(0) == 1.5);
  CHECK(problem->domain.axes[0].interval.to == 1);
}

TEST_CASE("Parameters keep their values while others change") {
  const auto first = withParameters(*readSetup(deckWith(scaledRod, {})).problem, {{"L", 2}});
  const auto second = withParameters(*first, {{"twice", 7}});
  CHECK(second->parameters == ParameterValues{{"L", 2}, {"twice", 7}});
  CHECK(second->domain.axes[0].interval.to == 2);
  CHECK(std::abs(second->domain.meanOf(second->scalars[0].source, {})) == 7);
  CHECK_THROWS_WITH(withParameters(*first, {{"length", 1}}), Contains("no constant 'length'"));
  CHECK_THROWS_WITH(withParameters(*first, {{"L", -1}}),
                    Contains("deck.yaml:1: domain.x") && Contains("lower end first"));
}

TEST_CASE("A branch follows a constant through the domain and through other constants") {
  const Result result = solve(scaledRod, {"continuation={constant: L, to: 2}"});
  const Result::Branch branch = result.branch.value_or(Result::Branch());
  REQUIRE(branch.points.size() > 5);
  CHECK(branch.points.back().value == 2);
  for (const Result::Branch::Point& point : branch.points)
    CHECK_THAT(point.probes[0], near(std::pow(point.value, 3) / 4, 1e-9));
}

TEST_CASE("The request for growth rates follows the parameter") {
  const Result result =
      solve(deckOf("coordinates: cylindrical, r: [0, 1]", "equation: dt(u) = lap(u), boundary: {all: u = 0}",
                   "constants: {a: 1}\ndiscretization: {r: {n: 20}}\ncontinuation: {constant: a, to: 2}\nstability: "
                   "{mode: 1 + step(a - 1.5)}"));
  const Result::Branch branch = result.branch.value_or(Result::Branch());
  REQUIRE(branch.points.size() > 1);
  // The rates are minus the squares of the first zeros of the Bessel functions J1 and J2.
  CHECK_THAT(branch.points.front().growthRates.at(0).real(), near(-std::pow(3.831705970207512, 2), 1e-8));
  CHECK_THAT(branch.points.back().growthRates.at(0).real(), near(-std::pow(5.135622301840683, 2), 1e-8));
}

TEST_CASE("A parameter must affect the problem, and must not affect the grid") {
  const auto refusal = [](Assignments assignments) {
    assignments.emplace_back("continuation={constant: c, to: 2}");
    assignments.emplace_back("constants.c=1");
    return refusalOf(scaledRod, assignments);
  };
  CHECK_THAT(refusal({"output.probes={p: 'c*at(u, x=0)'}"}), Contains("does not depend on c"));
  CHECK_THAT(refusal({"constants.L=c", "discretization.x.n=8*twice"}), Contains("discretization: it depends on c"));
}

}  // namespace lathe::tests
