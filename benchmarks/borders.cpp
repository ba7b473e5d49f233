// Compares problems that have a few dense borders with the same problems without them.
#include <fmt/core.h>

#include <array>
#include <string>
#include <vector>

#include "lathe/analysis/run/run.hpp"
#include "lathe/runtime/context.hpp"
#include "measure.hpp"

namespace lathe::benchmarks {
namespace {

struct Geometry {
  std::string label;
  std::string domain;
  std::string discretization;
  std::string shape;  // a function of the coordinates
  std::string point;
  int steps;
};

// The borders are an integral in the equation, and a source whose strength holds a value at one point.
std::string deckOf(const Geometry& geometry, bool evolves, bool hasBorders) {
  std::string deck = fmt::format(
      "domain: {{{}}}\ndiscretization: {{{}}}\n"
      "fields: {{u: {{equation: 'dt(u) = lap(u) - u + 1 {}', initial: 0, boundary: {{all: u = 0}}}}}}\n",
      geometry.domain, geometry.discretization, (hasBorders ? "- integral(u) + q*" : "+ ") + geometry.shape);
  if (hasBorders) deck += fmt::format("unknowns: {{q: {{equation: 'dt(q) = 0.1 - at(u, {})'}}}}\n", geometry.point);
  return evolves ? deck + fmt::format("time: {{integrator: cnab2, step: 1e-4, end: {}e-4}}\n", geometry.steps) : deck;
}

bool compare(const Geometry& geometry, bool evolves) {
  constexpr int rounds = 9;
  constexpr double mostRatio = 2;
  const auto jobOf = [&](bool hasBorders) -> TimedJob {
    return [evolves, deck = Deck(deckOf(geometry, evolves, hasBorders), "borders.yaml")] {
      const Result::Seconds seconds = run(deck, {}).seconds;
      return evolves ? seconds.solve : seconds.total;
    };
  };
  const std::vector<Vector> times = inTurns({jobOf(true), jobOf(false)}, rounds);
  return reportRatio(
      fmt::format("{}: {} with two borders, over {} without", geometry.label, evolves ? "a step" : "a steady run",
                  formatSeconds(median(times[1]) / (evolves ? geometry.steps : 1))),
      times[0], times[1], mostRatio);
}

}  // namespace

bool borders() {
  const RunContext context({.threads = 1});
  const std::array<Geometry, 5> geometries{{
      {"banded line, n = 16384", "x: [0, 1]", "x: {basis: ultraspherical, n: 16384}", "exp(x)", "x=0.3", 300},
      {"periodic line, n = 16384", "x: [0, 2*pi], periodic: [x]", "x: {n: 16384}", "exp(sin(x))", "x=1", 1000},
      {"banded channel, 128 x 256", "x: [0, 2*pi], y: [0, 1], periodic: [x]",
       "x: {n: 128}, y: {basis: ultraspherical, n: 256}", "exp(sin(x))*y", "x=1, y=0.3", 200},
      {"diagonalized box, 192 x 192", "x: [0, 1], y: [0, 1]", "x: {n: 192}, y: {n: 192}", "exp(x*y)", "x=0.3, y=0.6",
       300},
      {"diagonalized cylinder, 32 x 48 x 48", "coordinates: cylindrical, r: [0, 1], phi: [0, 2*pi], z: [0, 1]",
       "r: {n: 48}, phi: {n: 32}, z: {n: 48}", "exp(x*z)", "r=0.3, phi=1, z=0.6", 200},
  }};
  bool met = true;
  for (const bool evolves : {false, true}) {
    for (const Geometry& geometry : geometries) met = compare(geometry, evolves) && met;
  }
  return met;
}

}  // namespace lathe::benchmarks
