#include "lathe/solve/stepping/time_method.hpp"

namespace lathe {
namespace {

// Empirical: no run could finish more steps than this, and the count still fits an Index.
constexpr double mostSteps = 1e12;
// Empirical: with `cfl` alone, a run takes at least this many steps, so that a flow from rest is not passed over.
constexpr double fewestStepsByFlow = 100;
// Empirical: below this tolerance, the estimate of a step's error would be mostly round-off.
constexpr double leastTolerance = 1e-12;

Interval readTimeSpan(const DeckNode& section, Scope& scope) {
  section.allowOnly({"integrator", "step", "start", "end", "tolerance", "cfl"});
  const auto start = section.find("start");
  const DeckNode end = section.at("end", "1");
  const Interval span{start ? scope.finiteNumber(*start) : 0, scope.finiteNumber(end)};
  if (span.to <= span.from) end.fail("the end must come after the start, " + shortNumber(span.from));
  return span;
}

double readStep(const DeckNode& node, Interval span, Scope& scope) {
  const double step = scope.finiteNumber(node);
  if (step <= 0) node.fail("the step must be above 0");
  if (step < shortestShareOfTime * std::max(std::abs(span.from), std::abs(span.to)))
    node.fail("the step is lost in the round-off of t. Choose a longer one, or start nearer to 0");
  return step;
}

Index countSteps(const DeckNode& node, Interval span, double step) {
  // A quotient that is whole but for round-off must not add a sliver of a step. This share of it is empirical.
  constexpr double quotientRoundOff = 1e-14;

  const double steps = std::max(1.0, std::ceil((span.to - span.from) / step * (1 - quotientRoundOff) - sliverShare));
  if (steps > mostSteps) node.fail("the run would take " + shortNumber(steps) + " steps. Choose a longer step");
  return std::lround(steps);
}

Chosen<TimeIntegrator> readIntegrator(const DeckNode& section, Scope& scope) {
  const auto typed = section.find("integrator");
  Chosen<TimeIntegrator> chosen =
      scope.choose<TimeIntegrator>(typed ? *typed : Deck::defaults().root().at("integrator", "a plugin"));
  if (!typed) chosen.place = section.place() + ": the default integrator '" + chosen.name + "'";
  for (const int count : {chosen.plugin->order(), chosen.plugin->levels()}) {
    if (count >= 1 && count < History::mostLevels) continue;
    refuse(chosen.place, "its order and its levels must be from 1 to " + std::to_string(History::mostLevels - 1) +
                             ". Correct the plugin");
  }
  return chosen;
}

}  // namespace

TimeMethod readTimeMethod(const DeckNode& section, Scope& scope) {
  const Interval span = readTimeSpan(section, scope);
  TimeMethod method{span, readIntegrator(section, scope), 0, 0, INFINITY, std::nullopt, std::nullopt, ""};
  if (const auto node = section.find("cfl")) {
    method.cfl = scope.finiteNumber(*node);
    if (*method.cfl <= 0) node->fail("the Courant number must be above 0. Try 0.5");
    method.place = node->place();
  }
  if (const auto node = section.find("tolerance")) {
    const double tolerance = scope.finiteNumber(*node);
    if (tolerance < leastTolerance || tolerance >= 1)
      node->fail("a relative error must be below 1, and at least " + shortNumber(leastTolerance) + ". Try 1e-6");
    method.tolerance = tolerance;
    method.place = node->place();
    method.step = std::sqrt(tolerance);
  } else if (method.cfl) {
    // A flow that starts from rest sets no limit yet.
    method.step = method.longest = (span.to - span.from) / fewestStepsByFlow;
  }
  if (method.varies() && !section.find("step")) return method;
  if (!section.find("step"))
    section.fail("it needs `step`, as in step: 0.01, or else `tolerance` or `cfl` to choose it");
  const DeckNode node = section.at("step", "0.01");
  method.step = readStep(node, span, scope);
  if (method.tolerance && !method.cfl) return method;
  method.longest = method.step;
  const Index steps = countSteps(node, span, method.step);
  if (method.cfl) return method;
  method.steps = steps;
  method.place = node.place();
  return method;
}

}  // namespace lathe
