// The same decks under MPI, on two and three ranks.
#include <nlohmann/json.hpp>

#include "lathe/io/checkpoint/checkpoint.hpp"
#include "support.hpp"

namespace lathe::tests {
namespace {

using Json = nlohmann::json;

const std::string cylinder = "coordinates: cylindrical, r: [0, 1], phi: [0, 2*pi], z: [0, 1]";
const std::string cylinderGrid = "discretization: {r: {basis: jacobi-galerkin, n: 11}, phi: {n: 18}, z: {n: 10}}\n";
const std::string heatedCan = deckOf(
    cylinder, "equation: dt(u) = lap(u) - u^2, manufactured: exp(x + y/2 - t)*cos(z), boundary: {all: dirichlet}",
    cylinderGrid + "time: {integrator: cnab3, step: 0.05, end: 1}\n");
const std::string heatedPlate = deckOf(
    "x: [0, 1], y: [0, 2]",
    "equation: dt(u) = lap(u) - u*dy(u), manufactured: exp(x - t)*cos(y), boundary: {x-max: neumann, all: dirichlet}",
    "discretization: {x: {basis: ultraspherical, n: 17}, y: {n: 13}}\ntime: {integrator: cnab3, step: 0.05, end: 1}\n");

std::string launcher(int ranks) {
  return ranks == 1 ? "" : format("timeout 80 mpirun --allow-run-as-root --oversubscribe -np {} ", ranks);
}

class Ranks : public TemporaryFolder {
 public:
  Finished attempt(int ranks, const std::string& arguments) const {
    return shell(*this, launcher(ranks) + "lathe " + arguments);
  }

  Json resultOn(int ranks, const std::string& options = "--set output.formats=[]") const {
    const Finished done = attempt(ranks, "run deck.yaml --json " + options);
    CAPTURE(done.err);
    REQUIRE(done.status == 0);
    CHECK_THAT(done.err, !Contains("ranks"));
    Json result = Json::parse(done.out);
    result.erase("seconds");
    result.erase("solver");  // One rank may factor a small matrix where several iterate.
    return result.flatten();
  }

  void checkAlike(const Json& divided, const Json& whole, double tolerance = 1e-10) const {
    REQUIRE(divided.size() == whole.size());
    for (const auto& [key, value] : whole.items()) {
      CAPTURE(key);
      if (value.is_number()) CHECK_THAT(divided.at(key).get<double>(), near(value, tolerance));
    }
  }

  void checkDeck(const std::string& deck, double tolerance = 1e-10) const {
    CAPTURE(deck);
    write("deck.yaml", deck);
    const Json whole = resultOn(1);
    for (const int ranks : {2, 3}) checkAlike(resultOn(ranks), whole, tolerance);
  }
};

std::size_t countOf(const std::string& word, const std::string& text) {
  std::size_t count = 0;
  for (std::size_t at = text.find(word); at != std::string::npos; at = text.find(word, at + 1)) ++count;
  return count;
}

}  // namespace

TEST_CASE_METHOD(Ranks, "Ranks give the result of one process on axes in pieces") {
  checkDeck(deckOf(
      cylinder,
      "equation: dt(u) = div((1 + 4*step(r - 0.6))*grad(u)) + x*delta(z - 0.4) - u^2, boundary: {all: dirichlet}",
      cylinderGrid + "time: {step: 0.05, end: 0.3}\noutput: {probes: {a: integral(x*u), b: 'at(jump(dz(u)), r=0.3, "
                     "phi=0, z=0.4)'}}"));
  checkDeck(deckOf("x: [0, 1], y: [0, 1]",
                   "equation: -div((1 + 4*step(x - 0.3)*step(y - 0.6))*grad(u)) = 1, boundary: {all: dirichlet}, "
                   "interfaces: [{y: 0.2, conditions: [jump(u) = before(dy(u)), jump(dy(u)) = 0]}]",
                   "discretization: {x: {n: 10}, y: {n: 9}}\noutput: {probes: {a: integral(u), b: maximum(u)}}"));
}

TEST_CASE_METHOD(Ranks, "Ranks give the steady solution and the probes of one process") {
  checkDeck(deckOf(cylinder, "equation: div((3 + x*z)*grad(u)) = 1, boundary: {all: dirichlet}",
                   cylinderGrid + "output: {probes: {a: integral(x*u)}}"));
  checkDeck(deckOf(cylinder, "equation: lap(u) = 0, manufactured: exp(x)*sin(y + z), boundary: {all: neumann}",
                   cylinderGrid + "output: {probes: {a: 'at(dr(u), r=0.3, phi=1, z=0.2)', b: integral(u^2), c: "
                                  "maximum(u), d: 'integral(at(dr(u)*u, r=1))', e: 'at(dphi(u)/r, r=0, phi=1, z=0)'}}"),
            1e-9);
  checkDeck(
      deckOf("x: [0, 1], y: [0, 2], z: [0, 1]",
             "equation: lap(u) = 1, boundary: {x-min: u = y, y-max: dy(u) = x*z, all: dirichlet}",
             "discretization: {x: {basis: ultraspherical, n: 11}, y: {basis: jacobi-galerkin, n: 10}, z: {n: 7}}\n"
             "output: {probes: {a: integral(u), b: minimum(u)}}"));
  checkDeck(deckOf("x: [0, 2*pi], y: [0, 2*pi], z: [0, inf], periodic: [x, y]",
                   "equation: lap(u) = u, manufactured: exp(sin(x + y) - z), boundary: {z-min: dirichlet}",
                   "discretization: {x: {n: 10}, y: {n: 7}, z: {n: 24}}\noutput: {probes: {a: integral(u)}}"));
}

TEST_CASE_METHOD(Ranks, "Ranks give the complex field of one process") {
  checkDeck(deckOf("x: [0, 2*pi], y: [0, 1], periodic: [x]",
                   "complex: true, equation: dt(u) = lap(u) + i*abs(u)^2*u, manufactured: exp(i*(x - t) + y), "
                   "boundary: {all: dirichlet}",
                   "discretization: {x: {n: 12}, y: {n: 13}}\ntime: {integrator: cnab3, step: 0.05, end: 0.5}\n"
                   "output: {probes: {a: 'arg(at(u, x=1, y=0.5))', b: integral(abs(u))}}"));
}

TEST_CASE_METHOD(Ranks, "Ranks give the evolution of one process") {
  checkDeck(heatedCan);
  checkDeck(heatedPlate);
  checkDeck(
      deckOf("coordinates: cylindrical, r: [0, 1], phi: [0, 2*pi]",
             "equation: dt(u) = 0.1*lap(u) - dphi(u) - u^3, initial: x*(1 - r^2), boundary: {all: dirichlet}",
             "discretization: {r: {n: 31}, phi: {n: 15}}\ntime: {integrator: ark436, tolerance: 1e-6, cfl: 1, end: "
             "0.3}\noutput: {probes: {a: integral(u^2)}}"));
}

TEST_CASE_METHOD(Ranks, "Ranks follow a branch with Newton's method and GMRES as one process does") {
  checkDeck(
      deckOf("x: [0, 1], y: [0, 1]", "equation: div((1 + x*y/2)*grad(u)) + c*exp(u) = 0, boundary: {all: dirichlet}",
             "constants: {c: 0}\ndiscretization: {x: {n: 11}, y: {n: 10}}\n"
             "continuation: {constant: c, from: 0, to: 4}\noutput: {probes: {a: 'at(u, x=0.5, y=0.5)'}}"),
      1e-8);
}

TEST_CASE_METHOD(Ranks, "Ranks give the flow of one process") {
  checkDeck("model: incompressible-flow\ndomain: {" + cylinder + R"(}
fields:
  u:
    rank: vector
    equation: dt(u) + advect(u, u) = -grad(p) + 0.1*lap(u)
    manufactured: cos(t) * cartesian(sin(y + z), cos(x - z), x*y)
    boundary: {all: dirichlet}
  p: {equation: div(u) = 0, manufactured: x*z}
discretization: {r: {basis: jacobi-galerkin, n: 26}, phi: {n: 36}, z: {n: 22}}
time: {integrator: {type: sbdf, order: 2}, step: 0.002, end: 0.01})");
  checkDeck(R"(model: incompressible-flow
domain: {x: [0, 1], y: [0, 1]}
fields:
  u:
    rank: vector
    equation: advect(u, u) = -grad(p) + 0.1*lap(u)
    boundary: {y-max: 'u = vec(sin(pi*x)^2, 0)', all: dirichlet}
  p: {equation: div(u) = 0}
discretization: {x: {n: 16}, y: {n: 15}}
output: {probes: {a: 'at(u_x, x=0.3, y=0.6)'}})",
            1e-9);
}

TEST_CASE_METHOD(Ranks, "What is too small or cannot be divided runs on fewer ranks, and says so") {
  const auto [deck, reason] = GENERATE(table<std::string, std::string>(
      {{deckOf("x: [0, 1]", "equation: lap(u) = 0, manufactured: x^3, boundary: {all: dirichlet}"), "1 of the 3"},
       {deckOf("coordinates: cylindrical, r: [0, 1], phi: [0, 2*pi]",
               "equation: lap(u) = 0, manufactured: x*r^2, boundary: {all: dirichlet}",
               "discretization: {r: {n: 12}, phi: {n: 3}}"),
        "1 of the 3"},
       {deckOf("x: [0, 2*pi], y: [0, 1], periodic: [x, y]", "equation: lap(u) = u, manufactured: sin(x)",
               "discretization: {x: {n: 16}, y: {n: 2}}"),
        "2 of the 3"}}));
  write("deck.yaml", deck);
  const Finished done = attempt(3, "run deck.yaml --json");
  CHECK_THAT(done.err, Contains(reason));
  CHECK(Json::parse(done.out).at("/fields/u/error/max"_json_pointer) < 1e-12);
}

TEST_CASE_METHOD(Ranks, "Ranks write the files of one process") {
  write("deck.yaml", heatedCan);
  const std::string formats = "--set 'output={formats: [csv, vtk, netcdf, html], every: 0.5}' --output ";
  resultOn(1, formats + "one");
  resultOn(3, formats + "three");
  CHECK(shell(*this, "cd three; find . | sort").out == shell(*this, "cd one; find . | sort").out);
  const auto numbersOf = [&](const std::string& folder) {
    std::istringstream text(shell(*this, "tail -n +2 " + folder + "/solution.csv | tr , ' '").out);
    return Vector(std::istream_iterator<double>(text), {});
  };
  REQUIRE(numbersOf("three").size() == std::size_t{3} * 11 * 18 * 10 * 5);
  CHECK(distance(numbersOf("three"), numbersOf("one")) < 1e-11);
}

TEST_CASE_METHOD(Ranks, "A checkpoint restarts on any number of ranks, as if unbroken") {
  write("deck.yaml", GENERATE(heatedCan, heatedPlate));
  const Json unbroken = resultOn(1);
  const auto [before, after] = GENERATE(table<int, int>({{3, 2}, {1, 2}, {2, 1}}));
  resultOn(before, "--set time.end=0.5 --set 'output={checkpoint: 0.5, formats: []}' --output out");
  checkAlike(resultOn(after, "--set output.formats=[] --restart out/checkpoint.nc"), unbroken);
}

TEST_CASE_METHOD(Ranks, "After a rank is killed, the last checkpoint restarts") {
  write("deck.yaml", heatedPlate);
  const Finished stopped = attempt(2,
                                   "run deck.yaml --output out --set time.end=1e6 --set output.checkpoint=0.1 & "
                                   "while [ ! -e out/checkpoint.nc ] && kill -0 $!; do sleep 0.01; done; "
                                   "pkill -KILL -n -P $(pgrep -P $!); wait $!");
  REQUIRE(stopped.status == 137);
  const std::string further =
      format("--set time.end={}", std::ceil(readCheckpoint(path() / "out/checkpoint.nc").loop.time) + 1);
  checkAlike(resultOn(3, further + " --restart out/checkpoint.nc"), resultOn(1, further));
}

TEST_CASE_METHOD(Ranks, "An error on any rank ends all of them with one message") {
  write("deck.yaml", heatedCan);
  write("taken", "");
  const auto [options, status, message] = GENERATE(table<std::string, int, std::string>(
      {{"--set 'fields.u.equation=dt(u) = lap(u) + sqrt(0.9 - r)' --set fields.u.manufactured=null", 2, "r = 0.9"},
       {"--set 'fields.u={equation: dt(u) = lap(u) + u^3, initial: 30, boundary: {all: neumann}}'", 1, "step"},
       {"--output taken", 2, "cannot write there"},
       {"--colour", 2, "--colour"}}));
  const Finished done = attempt(3, "run deck.yaml --json " + options);
  CAPTURE(done.err);
  CHECK(done.status == status);
  CHECK(countOf("error: ", done.err) == 1);
  CHECK_THAT(Json::parse(done.out).at("message").get<std::string>(), Contains(message));
}

TEST_CASE_METHOD(Ranks, "A rank that fails while the others wait for it ends them") {
  write("deck.yaml", deckOf("x: [0, 1], y: [0, 1], z: [0, 1]", "equation: lap(u) = 1, boundary: {all: dirichlet}",
                            "discretization: {x: {n: 400}, y: {n: 400}, z: {n: 400}}"));
  const Finished done =
      shell(*this,
            "timeout 80 mpirun --allow-run-as-root --oversubscribe -np 1 lathe run deck.yaml : -np 1 sh -c "
            "'ulimit -v 1800000; exec lathe run deck.yaml'");
  CHECK(done.status == 2);
  CHECK(countOf("GiB of memory", done.err) == 1);
}

TEST_CASE_METHOD(Ranks, "Ranks that are given different decks are refused") {
  write("deck.yaml", heatedCan);
  const Finished done = attempt(2, "run deck.yaml : -np 1 lathe run deck.yaml --set time.end=2");
  CHECK(done.status == 2);
  CHECK(countOf("different decks", done.err) == 1);
}

TEST_CASE_METHOD(Ranks, "Ranks share the runs of a study, and write one report") {
  write("deck.yaml", heatedPlate + "study: {vary: {discretization.y.n: [6, 7, 8, 9, 0], time.step: [0.1, 0.2]}}");
  const auto runsOn = [&](int ranks) {
    Json runs = Json::parse(attempt(ranks, format("study deck.yaml --json --output on{}", ranks)).out).at("runs");
    for (Json& run : runs) run.at("result").erase("seconds");
    return runs;
  };
  CHECK(runsOn(3) == runsOn(1));
  CHECK(shell(*this, "ls -A on3").out == "deck-as-run.yaml\nreport.html\nresults.csv\n");
}

TEST_CASE_METHOD(Ranks, "A serial run does not load Epetra") {
  write("deck.yaml", heatedCan);
  const Finished done = shell(*this, "LD_DEBUG=files lathe run deck.yaml --set output.formats=[]");
  CHECK_THAT(done.err, Contains("liblathe-kernel") && !Contains("epetra"));
}

TEST_CASE_METHOD(Ranks, "Ranks give the numbers, the reductions and the walls with dt of one process") {
  checkDeck(deckOf(cylinder,
                   "equation: 'lap(u) = c*z + mean(u, z) + mean(u^2, phi)/9 + at(u, phi=1)*r^4 + integral(u, r)*r^4', "
                   "boundary: {all: u = x}",
                   cylinderGrid + "unknowns: {c: {equation: 'at(u, r=0.5, phi=2, z=0.3) + integral(u^2)/9 = 1'}}\n"
                                  "output: {probes: {a: 'at(mean(u, r), phi=1, z=0.2)', b: mean(u)}}"));
  checkDeck(deckOf("x: [0, 1], y: [0, 2]", "equation: lap(u) = tau + x*y, boundary: {all: neumann}",
                   "discretization: {x: {n: 17}, y: {n: 13}}\nunknowns: {tau: {equation: 'at(u, x=0.2, y=0.1) = 3'}}\n"
                   "output: {probes: {a: mean(u)}}"));
  checkDeck(deckOf(
      "x: [0, 1], y: [0, 2]",
      "equation: 'dt(u) = lap(u) - u*mean(u, x) + at(u, x=0.5) + T', initial: 1, "
      "boundary: {x-min: dt(u) = dx(u), y-max: 'dt(u) = mean(u, y) - dy(u)', all: u = T}",
      "discretization: {x: {n: 17}, y: {n: 13}}\ntime: {integrator: ars443, step: 0.05, end: 0.3}\n"
      "unknowns: {T: {equation: 'dt(T) = -integral(at(dx(u), x=1))', initial: 1}}\noutput: {probes: {a: mean(u)}}"));
}

TEST_CASE_METHOD(Ranks, "Numbers go through a checkpoint to another number of ranks") {
  write("deck.yaml",
        deckOf("x: [0, 1], y: [0, 2]", "equation: dt(u) = lap(u) + mean(u), initial: 1, boundary: {all: u = T}",
               "discretization: {x: {n: 17}, y: {n: 13}}\ntime: {integrator: sbdf, step: 0.05, end: 1}\n"
               "unknowns: {T: {equation: dt(T) = -mean(u), initial: 1}}\noutput: {formats: [netcdf], checkpoint: 1}"));
  const Json whole = resultOn(1, "--output whole");
  resultOn(2, "--output parts --set time.end=0.5");
  checkAlike(resultOn(3, "--output parts --restart parts/checkpoint.nc"), whole);
}

}  // namespace lathe::tests
