#include "lathe/study/study.hpp"

#include <nlohmann/json.hpp>

#include "support.hpp"

namespace lathe::tests {
namespace {

using Json = nlohmann::json;

std::vector<Result> resultsOf(const std::string& text, const Assignments& variations = {}) {
  Deck deck(text, "deck.yaml");
  for (const std::string& variation : variations) deck.vary(variation);
  Study study(deck);
  study.perform({});
  std::vector<Result> results;
  for (Index run = 0; run < study.runs(); ++run) results.push_back(study.result(run));
  return results;
}

std::vector<Result> shipped(const std::string& name, const Assignments& variations = {}) {
  return resultsOf(input("7-studies/" + name + ".yaml"), variations);
}

double orderBetween(const std::vector<Result>& results, std::size_t coarse, std::size_t fine) {
  return observedOrder(results.at(coarse).errors.at(0).max, results.at(fine).errors.at(0).max);
}

}  // namespace

TEST_CASE("The Gauss-Radau scan finds the known complex pairs, and none under the map") {
  const auto wavenumbers = [](const std::string& degree, const std::string& alpha) {
    const auto results = shipped("radau-scan", {"fields.u.boundary.r-max=neumann", "constants.alpha=" + alpha,
                                                "constants.N=" + degree, "constants.k=0..499"});
    std::vector<int> found;
    for (int k = 0; k < 500; ++k) {
      if (results.at(k).complexPairs() > 0) found.push_back(k);
    }
    return found;
  };
  CHECK(wavenumbers("24", "0") == std::vector{5, 11, 49, 72, 141, 167});
  CHECK(wavenumbers("24", "0.99").empty());
}

TEST_CASE("The shipped studies show what their comments say") {
  const auto rows = shipped("neumann-rows");
  CHECK_THAT(orderBetween(rows, 5, 6), near(1, 0.05));
  CHECK_THAT(orderBetween(rows, 12, 13), near(2, 0.05));
  const auto radii = shipped("spectral-radius");
  CHECK_THAT(observedOrder(radii.at(8).spectralRadius(), radii.at(6).spectralRadius()), near(4, 0.1));
  CHECK_THAT(observedOrder(radii.at(44).spectralRadius(), radii.at(42).spectralRadius()), near(2, 0.1));
  const auto conditions = shipped("jacobi-conditioning");
  CHECK_THAT(observedOrder(conditions.at(4).condition.value_or(0), conditions.at(3).condition.value_or(0)),
             near(4, 0.1));
  CHECK(conditions.at(19).condition < 1000);
  const auto shifts = shipped("mapped-spectrum");
  CHECK(shifts.at(0).complexPairs() == 1);
  CHECK(shifts.at(3).spectralRadius() < shifts.at(0).spectralRadius() / 10);
  const auto noise = shipped("sensitivity");
  for (const Result& result : noise) CHECK(probe(result, "amplification") < result.condition);
  CHECK_THAT(observedOrder(probe(noise.at(11), "amplification"), probe(noise.at(10), "amplification")),
             near(1.5, 0.15));
  CHECK(shipped("map-accuracy").at(9).errors.at(0).max < 1e-11);
  CHECK(orderBetween(shipped("banded-against-dense"), 1, 11) > 4);
  CHECK_THAT(orderBetween(shipped("bases"), 61, 63), near(2, 0.1));
}

TEST_CASE("Without an exact solution, runs are measured against the finest of the same problem") {
  const auto steps = shipped("time-steps");
  CHECK_THAT(orderBetween(steps, 2, 3), near(2, 0.02));
  CHECK(std::ranges::count_if(steps, [](const Result& result) { return result.errors.empty(); }) == 1);
  // The reference is a spectral run, though differences have as many points.
  const Result differenced = shipped("bessel-modes").at(6);
  CHECK_THAT(differenced.errors.at(0).max,
             near(std::abs(differenced.spectralRadius() - std::pow(8.653727912911012, 2)), 1e-9));

  const auto two = resultsOf(deckOf("x: [0, 1]", "equation: lap(u) = k*u, boundary: {all: u = 1}"),
                             {"constants.k=1,100", "discretization.x.n=[24, 32]"});
  CHECK(two.at(0).errors.at(0).max < 1e-12);
  CHECK(two.at(1).errors.empty());
  CHECK(two.at(2).errors.at(0).max < 1e-11);
}

TEST_CASE("Lists need no brackets, and may hold maps, lists and null") {
  const auto results = resultsOf(input("1-boundary-values/convection-diffusion.yaml"),
                                 {"domain.x=[0,1],[0,2]", "discretization.x={n: 12},{n: 20}", "title=null,x"});
  REQUIRE(results.size() == 8);
  CHECK(results[2].unknowns == 20);
  CHECK(results[2].title.empty());
}

TEST_CASE("A wrong study is refused") {
  const std::string deck = input("1-boundary-values/well.yaml");
  CHECK_THROWS_WITH(resultsOf(deck), Contains("'study' is missing"));
  CHECK_THROWS_WITH(resultsOf(deck, {"constants.inflow=[]"}), Contains("empty"));
  CHECK_THROWS_WITH(resultsOf(deck, {"constants.inflow=5..1"}), Contains("lower first"));
  CHECK_THROWS_WITH(resultsOf(deck, {"constants.inflow=1..9999", "constants.edge=1..9999"}),
                    Contains("the limit is two million"));
  CHECK_THROWS_WITH(resultsOf(deck, {"discretization.r.m=[8, 16]"}),
                    Contains("Did you mean 'n'?") && Contains("every run"));
  CHECK_THAT(warningsOf(resultsOf(deck, {"constants.Inflow=[1, 2]"}).at(0)), Contains("no formula uses"));
}

TEST_CASE_METHOD(TemporaryFolder, "A study goes on past runs that fail or crash, and keeps text as text") {
  write("deck.yaml", input("1-boundary-values/manufactured.yaml"));
  const std::string command = "LATHE_PLUGIN_PATH='" LATHE_FIXTURES
                              "' lathe study deck.yaml --output out --set 'output.probes={\"=1+1\": maximum(u)}' "
                              "--vary 'discretization.x.mapping=[crashing, \"@bad,\\\"\", {type: tanh, strength: "
                              "0.5}]' --vary discretization.x.n=20..21";
  const Json runs = Json::parse(shell(*this, command + " --json").out).at("runs");
  REQUIRE(runs.size() == 6);
  CHECK_THAT(runs[1].at("result").at("message").get<std::string>(), Contains("signal 9"));
  CHECK_THAT(runs[2].at("result").at("message").get<std::string>(), Contains("no mapping plugin"));
  CHECK(runs[5].at("set") ==
        Json{{"discretization.x.mapping", {{"type", "tanh"}, {"strength", 0.5}}}, {"discretization.x.n", 21}});
  CHECK(runs[5].at("result").at("unknowns") == 21);
  const std::string table = contentsOf(path() / "out/results.csv");
  CHECK(std::ranges::count(table, '\n') == 7);
  CHECK_THAT(table, Contains(",'=1+1,") && Contains("\n\"'@bad,\"\"\",20,error,"));
  CHECK_THAT(shell(*this, command).out, Contains("error of u") && Contains("failed: ") && Contains("report.html"));
}

}  // namespace lathe::tests
