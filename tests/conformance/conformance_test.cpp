#include "lathe/conformance/conformance.hpp"

#include "lathe/runtime/loading/registry.hpp"
#include "support.hpp"

namespace lathe::tests {
namespace {

std::string failuresOf(const PluginUnderTest& plugin) {
  std::string failures;
  for (const Verdict& verdict : checkPlugin(plugin)) {
    if (verdict.status != Verdict::Status::failed) continue;
    failures +=
        format("{} {} {}\n", verdict.check, verdict.measurement ? verdict.measurement->value : NAN, verdict.remark);
  }
  return failures;
}

const std::string withFixtures = "LATHE_PLUGIN_PATH='" LATHE_FIXTURES "' lathe ";

}  // namespace

TEST_CASE("Every plugin that we ship keeps its contract") {
  std::vector<PluginUnderTest> plugins;
  for (const PluginFile& file : pluginFiles()) plugins.push_back({file.kind, file.name});
  REQUIRE(plugins.size() > 25);
  for (const std::string setting :
       {"order=4", "order=8", "neumann=one-sided", "neumann=corrected", "neumann=staggered"})
    plugins.push_back({"basis", "finite-difference", {setting}});
  for (const std::string setting : {"order=1", "order=3", "order=4"})
    plugins.push_back({"integrator", "sbdf", {setting}});
  plugins.push_back({"model", "incompressible-flow", {}, LATHE_SOURCE "/inputs/9-flows/kovasznay.yaml"});
  for (const PluginUnderTest& plugin : plugins) {
    const std::string failures = failuresOf(plugin);
    CAPTURE(plugin.name, plugin.assignments, failures);
    CHECK(failures.empty());
  }
}

TEST_CASE("The suite passes a sound plugin, and names each fault") {
  const auto [kind, fault, check] = GENERATE(table<std::string, std::string, std::string>({
      {"basis", "weights", "the error of quadrature"},
      {"basis", "derivative", "first derivatives on the grid"},
      {"basis", "analysis", "from analyze() and synthesize()"},
      {"basis", "operator", "a solve with Dirichlet conditions"},
      {"basis", "throws", "no such node"},
      {"mapping", "folds", "the least slope"},
      {"mapping", "short", "the gap at the ends is 0.001"},
      {"mapping", "kink", "the error of a solve"},
      {"mapping", "refuses", "accepts at least one"},
      {"boundary", "empty", "depends on the field"},
      {"integrator", "boasts", "the order from an exact history"},
      {"integrator", "start", "in its first steps"},
      {"integrator", "equal-steps", "when the step changes"},
      {"integrator", "remembers", "from a restart"},
      {"model", "meddles", "the Poisson equation"},
      {"output", "silent", "if it cannot write"},
      {"output", "slabs", "for any slabs"},
  }));
  CAPTURE(kind, fault);
  const TemporaryFolder folder;
  const std::string command = withFixtures + "check-plugin " + kind + " faulty";
  CHECK(shell(folder, command).status == 0);
  CHECK(shell(folder, command + " --set fault=" + fault).status == 1);
  CHECK_THAT(shell(folder, command + " --set fault=" + fault + " | grep ^FAILED").out, Contains(check));
}

TEST_CASE("A plugin that throws is named by its path") {
  const TemporaryFolder folder;
  folder.write("deck.yaml", input("1-boundary-values/manufactured.yaml"));
  const Finished thrown =
      shell(folder, withFixtures + "run deck.yaml --set 'discretization.x.basis={type: faulty, fault: throws}'");
  CHECK(thrown.status == 1);
  CHECK_THAT(thrown.err, Contains("no such node") && Contains("basis/faulty.so"));
}

TEST_CASE("new-plugin overwrites nothing, and refuses a bad kind or name") {
  const TemporaryFolder folder;
  folder.write("taken/notes", "mine");
  CHECK_THAT(shell(folder, "lathe new-plugin basis mine taken").err, Contains("not an empty folder"));
  CHECK_THAT(shell(folder, "lathe new-plugin bases mine new").err, Contains("Did you mean 'basis'?"));
  CHECK_THAT(shell(folder, "lathe new-plugin basis ../mine new").err, Contains("cannot name a plugin"));
  CHECK_THAT(shell(folder, "lathe new-plugin basis fourier new").err, Contains("already"));
  CHECK(!exists(folder.path() / "new"));
}

TEST_CASE("The reference page of the plugins is up to date") {
  INFO("Renew it with: build/bin/lathe plugins --markdown > docs/plugins.md");
  CHECK(shell(TemporaryFolder(), "lathe plugins --markdown").out == contentsOf(LATHE_SOURCE "/docs/plugins.md"));
}

}  // namespace lathe::tests
