// Several threads of one program call solveDeck at once. .ci/run also runs these under ThreadSanitizer.
#include <Teuchos_ParameterList.hpp>
#include <future>
#include <latch>

#include "lathe/embed/embed.hpp"
#include "lathe/numerics/error.hpp"
#include "support.hpp"

namespace lathe::tests {
namespace {

// Starts work(0) and work(1) at the same moment, and returns what they give.
template <class Work>
auto onTwoThreads(const Work& work) {
  std::latch start(2);
  const auto begin = [&](int thread) {
    start.arrive_and_wait();
    return work(thread);
  };
  auto other = std::async(std::launch::async, begin, 1);
  auto own = begin(0);
  return std::array{std::move(own), other.get()};
}

struct KnownAnswer {
  std::string deck;
  double value;  // of the first event, or else the first eigenvalue, or else the first probe
  double tolerance;
};

double valueOf(const Result& result) {
  if (!result.events.empty()) return result.events[0].value;
  return result.eigenvalues ? result.eigenvalues->at(0).real() : result.probes.at(0).second;
}

const std::string walls = ", boundary: {all: u = 0}";

// Between them they use every analysis, the search for n, FFTW, Belos, ARPACK, netCDF, a model and a table.
const std::vector<KnownAnswer> knownAnswers{
    {deckOf("coordinates: cylindrical, r: [0, 1], phi: [0, 2*pi], z: [0, 1]",
            "equation: lap(u) = 0, manufactured: exp(x)*cos(z)" + walls,
            "discretization: {r: {n: 40}, phi: {n: 64}, z: {n: 40}}\noutput: {probes: {p: 'at(u, r=0, z=0.5)'}}"),
     std::cos(0.5), 1e-10},
    {deckOf("x: [0, 1]", "equation: lap(u) + c*exp(u) = 0" + walls,
            "constants: {c: 1}\ncontinuation: {constant: c, to: 4, steps: 20}\ndiscretization: {x: {n: 24}}"),
     3.513830719125161, 1e-8},
    {deckOf("x: [0, pi]", "equation: -lap(u) = E*u" + walls,
            "eigen: {variable: E, near: 3.9}\ndiscretization: {x: {basis: ultraspherical, n: 300}}"),
     4, 1e-10},
    {deckOf("x: [0, 2*pi], periodic: [x]", "equation: dt(u) + u*dx(u) = lap(u), manufactured: sin(x - t)",
            "time: {tolerance: 1e-6, end: 1}\ndiscretization: {x: {n: 16}}\n"
            "output: {formats: [netcdf, csv, vtk, html], checkpoint: 0.5, probes: {p: 'at(u, x=2)'}}"),
     std::sin(1.0), 1e-4},
    {deckOf("x: [0, 1]", "equation: dx(k(u)*dx(u)) = 0, boundary: {x-min: u = 0, x-max: u = 1}",
            "tables: {k: {data: \"-1,0\\n3,4\"}}\noutput: {probes: {p: 'at(u, x=0.5)'}}"),
     std::sqrt(2.5) - 1, 1e-8},
    {deckOf("x: [0, 1], y: [-1, 1], periodic: [x]",
            "rank: vector, equation: 'advect(u, u) = lap(u) - grad(p) + vec(2, 0)'" + walls,
            "  p: {equation: div(u) = 0}\nmodel: incompressible-flow\ndiscretization: {x: {n: 4}, y: {n: 12}}\n"
            "output: {probes: {top: 'at(u_x, x=0, y=0)'}}"),
     1, 1e-9},
};

}  // namespace

TEST_CASE("Two threads solve decks at once, each with threads of its own") {
  const TemporaryFolder folder;
  std::vector<std::filesystem::path> paths;
  for (const KnownAnswer& known : knownAnswers)
    paths.push_back(folder.write(format("deck{}.yaml", paths.size()), known.deck));
  for (std::size_t i = 0; i < paths.size(); ++i) {
    // The second thread takes the same deck, so that both reach each library together, and then the next one.
    for (const std::size_t offset : {0, 1}) {
      const auto deckOfThread = [&](int thread) { return (i + offset * thread) % paths.size(); };
      const auto values = onTwoThreads([&](int thread) {
        return valueOf(solveDeck(paths[deckOfThread(thread)], {folder.path() / std::to_string(thread), 2 + thread}));
      });
      for (const int thread : {0, 1}) {
        const KnownAnswer& known = knownAnswers[deckOfThread(thread)];
        CAPTURE(known.deck, thread);
        CHECK_THAT(values[thread], near(known.value, known.tolerance));
      }
      if (offset == 0) CHECK(values[0] == values[1]);
    }
  }
}

TEST_CASE("Two threads may pass the same parameter list") {
  Teuchos::ParameterList deck("shared");
  deck.sublist("domain").set("x", Teuchos::Array<double>(Teuchos::tuple(0.0, 2.0)));
  deck.sublist("fields").sublist("u").set("equation", "-lap(u) = 2").sublist("boundary").set("all", "u = 0");
  deck.sublist("output").sublist("probes").set("top", "maximum(u)");
  for (const double top : onTwoThreads([&](int /*thread*/) { return valueOf(solveDeck(deck)); }))
    CHECK_THAT(top, near(1, 1e-12));
}

TEST_CASE("A run hears only of its own tables") {
  const TemporaryFolder folder;
  const auto leaving = [&](const std::string& table) {
    return folder.write(
        table + ".yaml",
        deckOf("x: [0, 1]", "equation: dt(u) = " + table + "(u)",
               "tables: {" + table +
                   ": {data: \"0,1\\n1,1\"}}\ntime: {step: 0.001, end: 2}\ndiscretization: {x: {n: 4}}"));
  };
  const std::array decks{leaving("first"), leaving("second")};
  for (int round = 0; round < 20; ++round) {
    const auto messages = onTwoThreads([&](int thread) -> std::string {
      try {
        solveDeck(decks[thread]);
      } catch (const ComputationError& failure) {
        return failure.what();
      }
      return "";
    });
    CHECK_THAT(messages[0], Contains("On the way, first(") && !Contains("second("));
    CHECK_THAT(messages[1], Contains("On the way, second(") && !Contains("first("));
  }
}

}  // namespace lathe::tests
