// The program, as a user or a script meets it.
#include <nlohmann/json.hpp>

#include "support.hpp"

namespace lathe::tests {
namespace {

using Json = nlohmann::json;

struct Desk : TemporaryFolder {
  Desk() { write("my ring.yaml", input("2-evolution/ring.yaml")); }
};

}  // namespace

TEST_CASE_METHOD(Desk, "run prints a summary and writes its results") {
  const Finished done = shell(*this, "lathe run 'my ring.yaml' --set discretization.x.n=8");
  REQUIRE(done.status == 0);
  CHECK(done.err.empty());
  CHECK_THAT(done.out, Contains("fourier, n = 8") && Contains("1000 steps") && Contains("error of u"));
  std::istringstream table(contentsOf(path() / "results/my ring/solution.csv"));
  std::string line;
  std::getline(table, line);
  CHECK(line == "x,u");
  int rows = 0;
  for (; std::getline(table, line); ++rows) {
    CHECK_THAT(std::stod(line), near(rows * pi / 4, 1e-15));
    CHECK_THAT(std::stod(line.substr(line.find(',') + 1)), near(std::exp(-0.2) * std::cos(rows * pi / 2 - 4), 1e-5));
  }
  CHECK(rows == 8);
  CHECK_THAT(contentsOf(path() / "results/my ring/deck-as-run.yaml"), Contains("n: 8"));
}

TEST_CASE_METHOD(Desk, "Snapshots come at their times, and at the end") {
  REQUIRE(shell(*this, "lathe run 'my ring.yaml' --set output.every=0.3 --output out").status == 0);
  CHECK(shell(*this, "cut -d, -f1 out/solution.csv | uniq | cut -c1-3").out == "t\n0\n0.3\n0.6\n0.9\n1\n");
}

TEST_CASE_METHOD(Desk, "With --json, standard output is one object") {
  const Finished done = shell(*this, "lathe run --json --verbose --set output.formats=[] 'my ring.yaml'");
  const Json result = Json::parse(done.out);
  CHECK(result.at("status") == "ok");
  CHECK(result.at("resolution") == Json{{"x", 16}});
  CHECK(result.at("steps") == 1000);
  CHECK(result.at("fields").at("u").at("error").at("max") < 1e-5);
  CHECK(result.at("warnings") == Json::array());
  CHECK_FALSE(result.contains("probes"));
  CHECK_THAT(done.err, Contains("solved in"));
  CHECK_FALSE(exists(path() / "results"));
}

TEST_CASE_METHOD(Desk, "The exit status tells wrong input from a failed computation") {
  const auto [arguments, status, wanted] = GENERATE(table<std::string, int, std::string>({
      {"run absent.yaml", 2, "absent.yaml: cannot open"},
      {"run .", 2, "folder"},
      {"rnu x", 2, "Did you mean 'run'?"},
      {"run", 2, "DECK"},
      {"run 'my ring.yaml' --output 'my ring.yaml/out'", 2, "cannot write there"},
      {"check 'my ring.yaml' --set time.stpe=1", 2, "Did you mean 'step'?"},
      {"plugins fourrier", 2, "Did you mean 'fourier'?"},
      {"run 'my ring.yaml' --set 'fields.u.equation=dt(u) = log(0.5 - t)'", 1, "not finite"},
  }));
  const Finished done = shell(*this, "lathe " + arguments + " --json");
  CHECK(done.status == status);
  CHECK_THAT(Json::parse(done.out).at("message").get<std::string>(), Contains(wanted));
  CHECK_THAT(done.err, Contains(wanted));
}

TEST_CASE_METHOD(Desk, "A run that fails half-way leaves earlier results as they were") {
  REQUIRE(shell(*this, "lathe run 'my ring.yaml' --output out && cp -r out before").status == 0);
  CHECK(
      shell(
          *this,
          "lathe run 'my ring.yaml' --output out --set output.every=0.1 --set 'fields.u.equation=dt(u) = log(0.5 - t)'")
          .status == 1);
  CHECK(shell(*this, "diff -r before out").out == "Only in out: stopped-at-t0.499\n");
}

TEST_CASE_METHOD(Desk, "check prints the split and writes nothing") {
  const Finished done =
      shell(*this, "lathe check 'my ring.yaml' --set 'fields.u.equation=sin(x) + lap(u) = dt(u) + u'");
  CHECK(done.status == 0);
  CHECK_THAT(done.out, Contains("dt(u) = L + F, with L = -u + dx(u, 2) and F = sin(x)"));
  CHECK_FALSE(exists(path() / "results"));
}

TEST_CASE_METHOD(Desk, "The program describes itself and its plugins") {
  CHECK_THAT(shell(*this, "lathe --version").out, Catch::Matches("lathe [0-9.]+\n"));
  CHECK_THAT(shell(*this, "lathe run --help").out, Contains("--set"));
  CHECK_THAT(shell(*this, "lathe plugins").out, Contains("gauss-radau") && Contains("cnab3"));
  CHECK_THAT(shell(*this, "lathe plugins finite-difference").out, Contains("order: whole number; default 2"));
}

TEST_CASE_METHOD(Desk, "Plugins come from LATHE_PLUGIN_PATH, and bad files are named") {
  write("deck.yaml", input("1-boundary-values/manufactured.yaml"));
  write("more/mapping/junk.so", "not a library");
  std::filesystem::create_directory(path() / "more/basis");
  std::filesystem::copy(LATHE_FIXTURES "/mapping/cubic.so", path() / "more/basis");
  write("more/mapping/short.so", contentsOf(LATHE_FIXTURES "/mapping/cubic.so").substr(0, 9000));
  const std::string lathe = "LATHE_PLUGIN_PATH='more:" LATHE_FIXTURES "' lathe ";
  const auto runWith = [&](const std::string& choice) {
    return shell(*this, lathe + "run deck.yaml --json --set discretization.x.n=96 --set discretization.x." + choice);
  };
  CHECK(Json::parse(runWith("mapping=cubic").out).at("fields").at("u").at("error").at("max") < 1e-11);
  CHECK_THAT(runWith("mapping=junk").err, Contains("more/mapping/junk.so") && Contains("Rebuild"));
  CHECK_THAT(runWith("mapping=short").err, Contains("short.so is cut short"));
  CHECK_THAT(runWith("mapping=no-plugin").err, Contains("no-plugin.so is not a lathe plugin"));
  CHECK_THAT(runWith("mapping=old-version").err, Contains("old-version.so was built for interface version 0"));
  CHECK_THAT(runWith("basis=cubic").err, Contains("cubic.so is of the kind mapping"));

  const Finished listing = shell(*this, lathe + "plugins");
  CHECK(listing.status == 0);
  CHECK_THAT(listing.out, Contains("Gathers points in the middle") && Contains("ultraspherical"));
  CHECK_THAT(listing.err, Contains("junk.so"));
  CHECK_THAT(shell(*this, "cd more && LATHE_PLUGIN_PATH=: lathe plugins junk").err, Contains("there is no plugin"));
}

}  // namespace lathe::tests
