// Checkpoints, restarts, and what is left of a run that stops early.
#include "lathe/io/checkpoint/checkpoint.hpp"
#include "lathe/io/checkpoint/dataset.hpp"
#include "support.hpp"

namespace lathe::tests {
namespace {

namespace fs = std::filesystem;

struct Restart : TemporaryFolder {
  Restart() { write("deck.yaml", deck); }

  Result first(const Assignments& assignments) const { return run(deckWith(deck, assignments), {.output = out}); }
  Result resumed(const Assignments& assignments) const {
    return run(deckWith(deck, assignments), {.output = out, .restart = file});
  }
  // The times in a table, on one line.
  std::string timesIn(const std::string& folder) const {
    return shell(*this, "tail -n +2 " + folder + "/solution.csv | cut -d, -f1 | uniq | xargs printf '%g '").out;
  }

  std::string deck = deckOf("x: [0, 1]",
                            "equation: dt(u) = k*lap(u) - dx(u) + sin(9*t*x), initial: sin(pi*x), "
                            "boundary: {all: u = wall}",
                            "constants: {k: 2*half, half: 0.1, wall: 0, T: 1}\n"
                            "discretization: {x: {basis: jacobi-galerkin, n: 24}}\n"
                            "time: {integrator: {type: sbdf, order: 4}, step: 0.01, end: T}\n"
                            "output: {checkpoint: 0.25, formats: [], probes: {p: 'at(u, x=0.4)'}}");
  fs::path out = path() / "out";
  fs::path file = out / "checkpoint.nc";
};

Assignments operator+(Assignments some, const std::string& more) {
  some.push_back(more);
  return some;
}

}  // namespace

TEST_CASE_METHOD(Restart, "A run in pieces resumes as if unbroken, also on other pieces") {
  const Assignments layered{"constants.k=0.2 + step(x - 0.3)",
                            "fields.u.equation=dt(u) = dx(k*dx(u)) + cos(t)*delta(x - 0.6)",
                            "discretization.x={n: [12, 16, 14]}"};
  const double unbroken = probe(solve(deck, layered), "p");
  first(layered + "constants.T=0.5");
  fs::copy_file(file, path() / "half.nc");
  file = path() / "half.nc";
  CHECK(probe(resumed(layered), "p") == unbroken);
  CHECK_THAT(probe(resumed(layered + "discretization.x={breaks: [0.8], n: 20}"), "p"), near(unbroken, 1e-6));
  CHECK_THAT(probe(resumed(layered + "discretization=null"), "p"), near(unbroken, 1e-6));
}

TEST_CASE_METHOD(Restart, "A resumed run equals an unbroken one, to the last bit") {
  const std::string integrator = GENERATE("crank-nicolson", "cnab3", "{type: sbdf, order: 4}", "ark436");
  const std::string control = GENERATE("time.step=0.01", "time.tolerance=1e-6", "time.cfl=0.5");
  CAPTURE(integrator, control);
  // Driven runs take their longest step from their length, unless cfl comes with a step.
  Assignments method{"time.integrator=" + integrator, control};
  if (control == "time.tolerance=1e-6") method.emplace_back("time.cfl=100");
  const Result unbroken = solve(deck, method);
  first(method + "constants.T=0.015");
  resumed(method + "constants.T=0.5" + "fields.u.initial=7");
  resumed(method + "constants.T=0.5");
  resumed(method + "constants.T=0.7371");
  const Result last = resumed(method + "fields.u.initial=log(-1 - x)");
  CHECK(probe(last, "p") == probe(unbroken, "p"));
  CHECK(last.time.value_or(Result::Time{}).steps == unbroken.time.value_or(Result::Time{}).steps);
}

TEST_CASE_METHOD(Restart, "A restart may change the grid, the integrator and the step") {
  const std::string change = GENERATE(along("x", "jacobi-galerkin", 40), along("x", "ultraspherical", 24),
                                      along("x", "gauss-lobatto", 32, "tanh"), along("x", differences(8), 24),
                                      std::string("time.step=0.004"), std::string("time.integrator=ark436"));
  CAPTURE(change);
  const Assignments smooth{"fields.u={equation: dt(u) = lap(u), manufactured: sin(t + 3*x), boundary: {all: robin}}"};
  first(smooth + "time.end=0.9");
  CHECK(resumed(smooth + change).errors[0].max < 2 * std::max(errorOf(deck, smooth), errorOf(deck, smooth + change)));
}

TEST_CASE_METHOD(Restart, "A vector field in a disk moves to another grid") {
  deck = deckOf("coordinates: cylindrical, r: [0, 1], phi: [0, 2*pi]",
                "rank: vector, equation: dt(u) = lap(u), boundary: {all: dirichlet}, "
                "manufactured: '(1 + t)*cartesian(exp(x), sin(x + y), x*y)'",
                "time: {step: 0.01, end: 0.1}\noutput: {checkpoint: 1, formats: []}");
  first({along("r", "jacobi-galerkin", 14), along("phi", "fourier", 28), "time.end=0.09"});
  CHECK(resumed({along("r", "gauss-radau", 17), along("phi", "fourier", 30)}).errors[0].max < 1e-9);
}

TEST_CASE_METHOD(Restart, "A constant that changes at a restart acts from then on") {
  const std::string grid = GENERATE(along("x", "jacobi-galerkin", 24), along("x", "jacobi-galerkin", 30));
  const Assignments heat{"fields.u.equation=dt(u) = k*lap(u)"};
  first(heat + "time.end=0.5");
  const double decayed = std::exp(-pi * pi * (0.2 * 0.5 + 0.3 * 0.5)) * std::sin(0.4 * pi);
  CHECK_THAT(probe(resumed(heat + grid + "constants.half=0.15"), "p"), near(decayed, 1e-7));

  first(heat + "time.end=0.5");
  double warmed = 1 + std::exp(-0.2 * pi * pi) * std::sin(0.4 * pi);
  for (const int m : {1, 3, 5}) warmed -= 4 / (m * pi) * std::exp(-0.1 * m * m * pi * pi) * std::sin(0.4 * m * pi);
  CHECK_THAT(probe(resumed(heat + grid + "constants.wall=1"), "p"), near(warmed, 1e-6));
}

TEST_CASE_METHOD(Restart, "A checkpoint that does not fit the deck is refused") {
  first({"time.end=0.5"});
  CHECK_THROWS_WITH(resumed({"domain.x=[0, 2]"}), Contains("x in [0, 1]") && Contains("keep the domain"));
  CHECK_THROWS_WITH(resumed({"fields.v={equation: dt(v) = 1}"}), Contains("it holds u, and the deck solves for u, v"));
  CHECK_THROWS_WITH(resumed({"time.end=0.4"}), Contains("Raise time.end"));
  CHECK_THROWS_WITH(resumed({"time.start=0.6"}), Contains("Lower time.start"));
  CHECK_THROWS_WITH(resumed({"time=null", "output=null", "fields.u.equation=lap(u) = 1"}),
                    Contains("only an evolution"));
}

TEST_CASE_METHOD(Restart, "A file that is no sound checkpoint is refused") {
  first({"time.end=0.5", "output.formats=[netcdf]"});
  const std::string bytes = contentsOf(file);
  write("empty.nc", "");
  write("half.nc", bytes.substr(0, bytes.size() / 2));
  write("short.nc", bytes.substr(0, bytes.size() - 1));
  write("unsealed.nc", bytes.substr(0, bytes.rfind("\nlathe crc32")));
  write("classic.nc", "CDF\1" + std::string(28, '\0'));
  const Checkpoint saved = readCheckpoint(file);
  const std::size_t values = bytes.find(reinterpret_cast<const char*>(saved.loop.values[0].data() + 5), 0, 8);
  write("flipped.nc", std::string(bytes).replace(values, 1, 1, static_cast<char>(~bytes.at(values))));
  Dataset data = DatasetReader(file).data();
  data.arrays.erase("state");
  writeDataset(data, path() / "lacking.nc", [](ArrayFile* /*left empty*/) {});
  data.integers["format_version"] = 2;
  writeDataset(data, path() / "newer.nc", [](ArrayFile* /*left empty*/) {});
  writeDataset({}, path() / "other.nc", [](ArrayFile* /*left empty*/) {});
  for (const auto& [name, wanted] :
       std::map<std::string, std::string>{{"absent.nc", "cannot open"},
                                          {"out", "not a file"},
                                          {"deck.yaml", "not a netCDF file"},
                                          {"out/solution.nc", "a lathe solution, not a checkpoint"},
                                          {"other.nc", "not a checkpoint"},
                                          {"classic.nc", "netCDF file is not a checkpoint"},
                                          {"unsealed.nc", "another program has changed it"},
                                          {"empty.nc", "it is empty"},
                                          {"half.nc", "cut short"},
                                          {"short.nc", "cut short"},
                                          {"flipped.nc", "damaged"},
                                          {"lacking.nc", "'state' is missing"},
                                          {"newer.nc", "format version 2"}}) {
    const Finished done = shell(*this, "lathe run deck.yaml --restart " + name);
    CHECK(done.status == 2);
    CHECK_THAT(done.err, Contains(name + ": ") && Contains(wanted));
  }
}

TEST_CASE_METHOD(Restart, "A checkpoint is named as cut short or damaged, wherever that happened") {
  first({"time.end=0.5"});
  const std::string bytes = contentsOf(file);
  const auto refusalOfBytes = [&](const std::string& spoilt) -> std::string {
    try {
      readCheckpoint(write("spoilt.nc", spoilt));
    } catch (const InputError& refusal) {
      return refusal.what();
    }
    return "accepted";
  };
  // Every byte near the two ends, which say what the file is.
  for (std::size_t at = 0; at < bytes.size(); at += at < 64 || at + 64 > bytes.size() ? 1 : 13) {
    CAPTURE(at);
    REQUIRE_THAT(refusalOfBytes(bytes.substr(0, at)), Contains("cut short") && !Contains("damaged"));
    const auto flipped = static_cast<char>(bytes[at] ^ 1);
    REQUIRE_THAT(refusalOfBytes(std::string(bytes).replace(at, 1, 1, flipped)), Contains("it is damaged"));
  }
}

TEST_CASE_METHOD(Restart, "Output from before a restart is kept") {
  const Assignments series{"output.formats=[csv]", "output.every=0.25", "time.tolerance=1e-5"};
  first(series + "time.end=0.5");
  resumed(series);
  CHECK(timesIn("out/before-t0.5") == "0 0.25 0.5 ");
  CHECK(timesIn("out") == "0.5 0.75 1 ");
}

TEST_CASE_METHOD(Restart, "After a signal or a kill, the run goes on as if unbroken") {
  const auto [signal, status] = GENERATE(table<std::string, int>({{"INT", 130}, {"TERM", 143}, {"KILL", 137}}));
  CAPTURE(signal);
  const Assignments series{"output.formats=[csv, netcdf]", "output.every=0.25"};
  const Finished stopped = shell(*this,
                                 "lathe run deck.yaml --output out --set time.end=1e6 --set output.every=0.25 "
                                 "--set 'output.formats=[csv, netcdf]' & "
                                 "while [ ! -e out/checkpoint.nc ] && kill -0 $!; do sleep 0.01; done; kill -" +
                                     signal + " $!; wait $!");
  REQUIRE(stopped.status == status);
  const double t = readCheckpoint(file).loop.time;
  if (signal != "KILL") CHECK_THAT(stopped.err, Contains("interrupted at t = " + shortNumber(t)));
  const Assignments further = series + format("time.end={}", std::ceil(t) + 1);
  CHECK(probe(resumed(further), "p") == probe(solve(deck, further), "p"));
  const std::string earlier = (signal == "KILL" ? "out/killed-after-t" : "out/before-t") + shortNumber(t);
  CHECK_THAT(timesIn(earlier), Catch::StartsWith("0 0.25 "));
}

TEST_CASE_METHOD(Restart, "A checkpoint that cannot be stored leaves the last good one") {
  first({"time.end=0.5"});
  const std::string good = contentsOf(file);
  // A limit on the size of files fails a write as a full disk does.
  const Finished done = shell(*this, "ulimit -f 8; lathe run deck.yaml --output out --restart out/checkpoint.nc");
  CHECK(done.status == 1);
  CHECK_THAT(done.err, Contains("cannot write out/checkpoint.nc"));
  CHECK(contentsOf(file) == good);
  CHECK(shell(*this, "ls -A out").out == "checkpoint.nc\n");
}

TEST_CASE_METHOD(Restart, "A blow-up keeps its snapshots and its last finite state") {
  const Finished done =
      shell(*this,
            "lathe run deck.yaml --output out --set 'output={every: 1, formats: [csv, html, netcdf]}' "
            "--set 'fields.u.equation=dt(u) = 100*u' --set 'fields.u.boundary=null' "
            "--set 'time={step: 0.01, end: 99}'");
  CHECK(done.status == 1);
  // The trapezoidal rule triples u in each step, and 3^646 is the last power below 1.8e308.
  CHECK_THAT(done.err, Catch::Matches(".*u is not finite at t = 6.4[0-7], in step 64[0-7] of size 0.01.*\n"));
  CHECK_THAT(timesIn("out"), Catch::StartsWith("0 1 2 3 4 5 6 6."));
  CHECK_THAT(contentsOf(out / "result.json"), Contains("\"error\"") && Contains("not finite"));
}

TEST_CASE_METHOD(Restart, "Numbers and walls with dt resume to the last bit, and on another grid") {
  deck = deckOf(
      "x: [0, 1]",
      "equation: dt(u) = lap(u) + integral(u) - q*u, initial: 1, boundary: {x-min: u = q, x-max: dt(u) = -dx(u)}",
      "unknowns: {q: {equation: 'dt(q) = at(dx(u), x=0)', initial: 1}}\ndiscretization: {x: {n: 20}}\n"
      "time: {integrator: {type: sbdf, order: 3}, step: 0.01, end: 1}\noutput: {checkpoint: 0.25, formats: []}");
  const double unbroken = probe(solve(deck), "q");
  first({"time.end=0.5"});
  CHECK(probe(resumed({}), "q") == unbroken);
  first({"time.end=0.5"});
  CHECK_THAT(probe(resumed({"discretization.x.n=24"}), "q"), near(unbroken, 1e-6));
  CHECK_THROWS_WITH(resumed({"unknowns.other.equation=other = 1"}), Contains("must keep the fields and the unknowns"));
}

TEST_CASE_METHOD(Restart, "A deck without a domain resumes, and writes its numbers") {
  deck =
      "unknowns: {y: {equation: dt(y) = -2*y, initial: 1}}\ntime: {integrator: ark436, step: 0.01, end: 1}\n"
      "output: {checkpoint: 0.25, every: 0.25, formats: [csv, netcdf]}";
  first({"time.end=0.5"});
  CHECK_THAT(probe(resumed({}), "y"), near(std::exp(-2), 1e-9));
  CHECK_THAT(contentsOf(out / "solution.csv"), Catch::StartsWith("t,y\n0.5,0.36787944"));
  CHECK(timesIn("out") == "0.5 0.75 1 ");
}

}  // namespace lathe::tests
