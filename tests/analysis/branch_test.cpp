// What the writers make of a continuation.
#include <nlohmann/json.hpp>

#include "discretized.hpp"
#include "lathe/io/json.hpp"
#include "lathe/io/output.hpp"
#include "lathe/study/run_record.hpp"
#include "support.hpp"

namespace lathe::tests {
namespace {

using Json = nlohmann::json;

// The steady states of du/dt = 1 - c - u^2, which fold at c = 1 and grow at the rate -2u.
Result roundAFold() {
  Result result;
  Result::Branch branch{"c", {"u"}};
  for (const double u : {1.0, 0.5, 0.0, -0.5})
    branch.points.push_back({1 - u * u, {std::abs(u)}, {u}, {{0 - 2 * u, 0}}});
  result.branch = branch;
  result.events = {{"fold", 1, 2}, {"bifurcation", 0.75, 3, 2.5}};
  result.probes = {{"=middle", -0.5}};
  result.eigenvalues = {{1, 0}};
  result.areGrowthRates = true;
  return result;
}

}  // namespace

TEST_CASE("The JSON has a branch and its events, even if there are none") {
  Result result = roundAFold();
  const Json json = Json::parse(toJson(result));
  CHECK(json["events"] == Json::parse(R"([{"type": "fold", "value": 1, "point": 2},
                                          {"type": "bifurcation", "value": 0.75, "point": 3, "frequency": 2.5}])"));
  CHECK(json["branch"]["constant"] == "c");
  CHECK(json["branch"]["points"][1] ==
        Json::parse(R"({"value": 0.75, "sizes": {"u": 0.5}, "probes": {"=middle": 0.5}, "growth-rates": [[-1, 0]]})"));
  result.events.clear();
  CHECK(Json::parse(toJson(result)).at("events") == Json::array());
  CHECK_FALSE(Json::parse(toJson(Result())).contains("events"));
}

TEST_CASE("A study's record keeps the branch") {
  const Result kept = unpacked(packed({roundAFold(), {}})).result;
  CHECK(toJson(kept) == toJson(roundAFold()));
  CHECK(kept.areGrowthRates);
  CHECK(kept.namedEvents() == decltype(kept.probes){{"fold.0", 1}, {"bifurcation.0", 0.75}});
}

TEST_CASE("Every format takes a steady state with a branch and growth rates") {
  Discretized posed(deckWith(deckOf("x: [0, 1]", "equation: lap(u) = 0, boundary: {all: u = 1}",
                                    "output: {formats: [csv, html, netcdf, vtk]}"),
                             {}));
  const TemporaryFolder folder;
  Output output(readOutputRequest(posed.setup.deck.root(), *posed.setup.problem, posed.setup.scope).writers, {},
                *posed.mesh, posed.setup.deck, OutputLayout::Times::steady, false, folder.path());
  const Solution state(*posed.mesh, {Vector(posed.mesh->shape().size(), -0.5)}, 0);
  output.write(state);
  CHECK(output.finish(roundAFold(), &state, {}).size() == 7);
  CHECK(contentsOf(folder.path() / "branch.csv") ==
        "c,u.rms,'=middle,growth-rate.0.real,growth-rate.0.imag,event\n"
        "0,1,1,-2,0,\n0.75,0.5,0.5,-1,0,\n1,0,0,0,0,fold\n0.75,0.5,-0.5,1,0,bifurcation\n");
  CHECK_THAT(contentsOf(folder.path() / "solution.html"), Contains(R"("probes":[-0.5],"rates":[1.0])"));
}

}  // namespace lathe::tests
