// Measures how the cost of a run grows with its pieces, and what a thin layer costs.
#include <fmt/core.h>

#include <string>
#include <vector>

#include "lathe/analysis/run/run.hpp"
#include "lathe/runtime/context.hpp"
#include "measure.hpp"

namespace lathe::benchmarks {
namespace {

constexpr int rounds = 7;

TimedJob wholeRun(const std::string& text) {
  return [deck = Deck(text, "pieces.yaml")] { return run(deck, {}).seconds.total; };
}

// The layers alternate between two materials, and lathe finds them in the formula.
bool compareLayers(const std::string& label, const std::string& otherAxis, const std::string& rest, int fewer) {
  constexpr int growth = 10;
  constexpr double mostRatio = 16;
  const auto deckWith = [&](int layers) {
    return fmt::format(
        "domain: {{x: [0, 1]{}}}\nconstants: {{k: 2 + sign(sin({}*pi*x))}}\n"
        "fields: {{u: {{equation: 'dt(u) = div(k*grad(u)) + 1', boundary: {{all: u = 0}}}}}}\n{}\n",
        otherAxis, layers, rest);
  };
  const std::vector<Vector> times = inTurns({wholeRun(deckWith(growth * fewer)), wholeRun(deckWith(fewer))}, rounds);
  return reportRatio(
      fmt::format("{}: {} layers, over {} with {}", label, growth * fewer, formatSeconds(median(times[1])), fewer),
      times[0], times[1], mostRatio);
}

bool compareWidths() {
  constexpr double mostRatio = 10;
  const auto deckWith = [](double width) {
    return fmt::format(
        "domain: {{x: [-1, 1]}}\nfields: {{u: {{equation: '{}^2*dx(u, 2) + x*dx(u) = 0', boundary: {{all: u = "
        "x}}}}}}\n",
        width);
  };
  const std::vector<Vector> times = inTurns({wholeRun(deckWith(1e-6)), wholeRun(deckWith(1e-2))}, rounds);
  return reportRatio(
      fmt::format("n: auto: an inner layer of width 1e-6, over {} for 1e-2", formatSeconds(median(times[1]))), times[0],
      times[1], mostRatio);
}

}  // namespace

bool pieces() {
  const RunContext context({.threads = 1});
  bool met = compareLayers("a steady line", "", "discretization: {x: {n: 8}}", 200);
  met = compareLayers("100 steps on a line", "", "discretization: {x: {n: 8}}\ntime: {step: 0.01, end: 1}", 200) && met;
  met = compareLayers("a steady plate", ", y: [0, 1]", "discretization: {x: {n: 8}, y: {n: 32}}", 40) && met;
  return compareWidths() && met;
}

}  // namespace lathe::benchmarks
