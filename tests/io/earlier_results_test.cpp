// A run that fails in a folder that was used before leaves what it finds there.
#include "support.hpp"

namespace lathe::tests {
namespace {

namespace fs = std::filesystem;
using Files = std::map<std::string, std::string>;

struct UsedFolder : TemporaryFolder {
  UsedFolder() {
    write("deck.yaml", deckOf("x: [0, 1]", "equation: dt(u) = lap(u), initial: sin(pi*x), boundary: {all: u = 0}",
                              "discretization: {x: {n: 64}}\ntime: {step: 0.01, end: 0.1}\n"
                              "output: {every: 0.05, checkpoint: 0.05, formats: [csv, netcdf, vtk, html]}\n"
                              "study: {vary: {time.step: [0.01, 0.02]}}"));
    REQUIRE(shell(*this, command).status == 0);
    earlier = files();
  }

  Files files() const {
    Files all;
    for (const fs::path& file : fs::recursive_directory_iterator(out)) {
      if (is_regular_file(file)) all[file.lexically_relative(out)] = contentsOf(file);
    }
    return all;
  }

  // A run with checkpoints of its own gives the earlier one another name.
  void checkIntact(bool hasOwnCheckpoint = true) const {
    Files now = files();
    REQUIRE(now.contains("checkpoint-earlier.nc") == hasOwnCheckpoint);
    if (hasOwnCheckpoint) now["checkpoint.nc"] = now.at("checkpoint-earlier.nc");
    std::vector<std::string> harmed;
    for (const auto& [name, bytes] : earlier) {
      if (!now.contains(name) || now.at(name) != bytes) harmed.push_back(name);
    }
    CHECK_THAT(harmed, Catch::Equals(std::vector<std::string>()));
  }

  std::string command = "lathe run deck.yaml --output out ";
  std::string blowUp = "--set 'fields.u.equation=dt(u) = 100*u' --set fields.u.boundary=null --set time.end=99 ";
  fs::path out = path() / "out";
  Files earlier;
};

}  // namespace

TEST_CASE_METHOD(UsedFolder, "A blow-up after checkpoints of its own leaves earlier results") {
  const Finished done = shell(*this, command + blowUp + "--set output.every=1 --set output.checkpoint=1");
  CHECK(done.status == 1);
  CHECK_THAT(done.err, Contains("out/stopped-at-t6.") && Contains("kept as out/checkpoint-earlier.nc"));
  checkIntact();
  CHECK(shell(*this, command + "--set time.end=0.2 --restart out/checkpoint-earlier.nc").status == 0);
}

TEST_CASE_METHOD(UsedFolder, "A resumed run that fails keeps the checkpoint that it started from") {
  CHECK(shell(*this, command + blowUp + "--set output={checkpoint:\\ 1} --restart out/checkpoint.nc").status == 1);
  const Files now = files();
  CHECK((now.at("checkpoint-earlier.nc") == earlier.at("checkpoint.nc")));
  CHECK((now.at("before-t0.1/solution.csv") == earlier.at("solution.csv")));
}

TEST_CASE_METHOD(UsedFolder, "A run that succeeds replaces earlier results, and leaves nothing else") {
  const std::string listing = shell(*this, "ls -A out").out;
  CHECK(shell(*this, command + "--set time.end=0.2").status == 0);
  CHECK(shell(*this, "ls -A out").out == listing);
  CHECK_THAT(contentsOf(out / "result.json"), Contains("\"time\":0.2"));
}

TEST_CASE_METHOD(UsedFolder, "A signal or a kill leaves earlier results") {
  const auto [signal, status] = GENERATE(table<std::string, int>({{"INT", 130}, {"KILL", 137}}));
  CAPTURE(signal);
  const Finished done = shell(*this, command +
                                         "--set time.end=1e6 & "
                                         "while [ ! -e out/checkpoint-earlier.nc ] && kill -0 $!; do sleep 0.01; done; "
                                         "kill -" +
                                         signal + " $!; wait $!");
  CHECK(done.status == status);
  checkIntact();
}

TEST_CASE_METHOD(UsedFolder, "A full disk ends a run with a message, and leaves earlier results") {
  const std::string formats = GENERATE("csv", "netcdf", "vtk", "html");
  const std::string checkpoint = GENERATE("null", "0.5");
  const int blocks = GENERATE(2, 400);
  CAPTURE(formats, checkpoint, blocks);
  // One snapshot of VTK is a file, so only a fine grid makes it large.
  const std::string size = formats == "vtk" ? "'discretization.x={basis: finite-difference, n: 8000}'" : "time.end=9";
  const Finished done = shell(*this, format("ulimit -f {}; {} --set output.formats=[{}] --set output.checkpoint={} "
                                            "--set output.every=0.01 --set {}",
                                            blocks, command, formats, checkpoint, size));
  CHECK(done.status == 1);
  CHECK(done.out.empty());
  CHECK_THAT(done.err, Contains("cannot write") && Contains("free space"));
  // No checkpoint fits in two blocks, nor one of the fine grid in 400.
  checkIntact(checkpoint != "null" && blocks == 400 && formats != "vtk");
}

TEST_CASE_METHOD(UsedFolder, "A study that fails leaves an earlier one") {
  const std::string study = "lathe study deck.yaml --output out ";
  REQUIRE(shell(*this, study).status == 0);
  earlier = files();
  CHECK(shell(*this, study + "--vary time.step=-1,-2").status == 2);
  CHECK(shell(*this, "ulimit -f 100; " + study).status == 1);
  CHECK((files() == earlier));
  const std::string killOnceStarted =
      "& while [ ! -e out/.unfinished-* ] && kill -0 $!; do sleep 0.01; done; kill -KILL $!; wait $!";
  CHECK(shell(*this, study + "--set time.end=1e6 " + killOnceStarted).status == 137);
  CHECK((files() == earlier));
}

TEST_CASE_METHOD(UsedFolder, "If one file cannot be replaced, none is") {
  fs::remove(out / "solution.nc");
  write("out/solution.nc/notes.txt", "mine");
  earlier = files();
  const Finished done = shell(*this, command + "--set time.end=0.2");
  CHECK(done.status == 1);
  CHECK_THAT(done.err, Contains("out/solution.nc: Is a directory") && Contains("Take the new ones from"));
  checkIntact();
}

}  // namespace lathe::tests
