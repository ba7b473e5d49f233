// How a deck chooses its analysis, and what all analyses have in common.
#include "discretized.hpp"
#include "lathe/analysis/resolution/change.hpp"
#include "lathe/diagnostics/regrid/solve_again.hpp"
#include "support.hpp"

namespace lathe::tests {

TEST_CASE("The sections of two analyses do not go together") {
  const std::string deck =
      deckOf("x: [0, 1]", "equation: dt(u) = lap(u) + c, boundary: {all: u = 0}", "constants: {c: 1}");
  const std::string time = "time={step: 1, end: 1}";
  const std::string eigen = "eigen={variable: E}";
  CHECK_THAT(refusalOf(deck, {time, eigen}),
             Contains("eigen: it is for eigenproblems. Remove either this section, or time"));
  CHECK_THAT(refusalOf(deck, {time, "stability={count: 1}"}),
             Contains("stability: it is for steady states") && Contains("or time"));
  CHECK_THAT(refusalOf(deck, {eigen, "continuation={constant: c, to: 2}"}),
             Contains("continuation: it is for steady states") && Contains("or eigen"));
}

// Differences of second order on 11 and on 21 points err by h^2 / 12 times the fourth derivative of sin(pi x).
TEST_CASE("Any analysis can be solved again on another grid, and its answers compared") {
  const auto [equation, section] = GENERATE(table<std::string, std::string>({
      {"-lap(u) = sin(pi*x)", ""},
      {"dt(u) = lap(u) + sin(pi*x)", "time: {step: 0.01, end: 3}"},
      {"-lap(u) = E*u", "eigen: {variable: E}"},
      {"-lap(u) = c*sin(pi*x)", "constants: {c: 1}\ncontinuation: {constant: c, to: 2}"},
  }));
  CAPTURE(equation);
  const Discretized posed(deckWith(deckOf("x: [0, 1]", "equation: " + equation + ", boundary: {all: u = 0}", section),
                                   {exactly("x", differences(2), 11)}));
  const Stopwatch clock;
  const OutputRequest request;
  const RunOptions options;
  const Job job{posed.setup.deck, request, options, posed.setup.warnings, clock};
  const auto solveOn = [&](const std::shared_ptr<const Mesh>& mesh, Warnings& /*dropped*/) {
    return posed.setup.analysis->solve(mesh, job);
  };
  const Answer coarse = solveAgain(*posed.mesh, {11}, solveOn);
  const Answer fine = solveAgain(*posed.mesh, {21}, solveOn);
  CHECK(fine.result.unknowns == 21);
  CHECK_THAT(changeBetween(coarse, fine, 0), Catch::WithinRel(pi * pi / 12 * (0.01 - 0.0025), 0.05));
}

}  // namespace lathe::tests
