#include "lathe/analysis/continuation/continuation_analysis.hpp"

#include <fmt/core.h>

#include <cmath>

#include "lathe/analysis/continuation/branch_follower.hpp"
#include "lathe/analysis/continuation/corrector.hpp"
#include "lathe/analysis/steady/steady_analysis.hpp"
#include "lathe/analysis/steady/steady_state.hpp"
#include "lathe/diagnostics/diagnostics.hpp"

namespace lathe {
namespace {

BranchRequest readBranchRequest(const DeckNode& root, Scope& scope) {
  // The default is that of docs/continuation.md. The limit is arbitrary, and the refusal below states it.
  constexpr int defaultSteps = 1000;
  constexpr int mostSteps = 1'000'000;
  const DeckNode section = root.at("continuation", "");
  section.allowOnly({"constant", "from", "to", "steps"});
  const DeckNode name = section.at("constant", "Re");
  const Statement::Definition& constant = scope.statement()->constantNamedBy(name);
  const auto from = section.find("from");
  const DeckNode to = section.at("to", "100");
  BranchRequest request{name.text(),
                        scope.finiteNumber(from ? Formula(*from) : constant.formula),
                        scope.finiteNumber(to),
                        defaultSteps,
                        section.place(),
                        Stability::read(root, scope)};
  if (request.to == request.from) to.fail("it must differ from the start, " + shortNumber(request.from));
  if (const auto steps = section.find("steps"))
    request.steps = scope.wholeNumber(Formula(*steps), 1, mostSteps, "give a whole number from 1 to a million");
  return request;
}

class ContinuationAnalysis final : public Analysis {
 public:
  ContinuationAnalysis(const DeckNode& root, Scope& scope)
      : request_(readBranchRequest(root, scope)),
        constantPlace_(root.at("continuation", "").at("constant", "").place()) {}

  Traits traits() const override {
    Traits traits = request_.stability ? request_.stability->traits() : Traits();
    traits.parameters = {{request_.constant, constantPlace_}};
    return traits;
  }

  Plan plan(const Mesh& mesh) const override { return planBranch(mesh); }

  Answer check(const std::shared_ptr<const Mesh>& mesh, const Job& job) const override {
    return checkSteady(mesh, request_.stability, job);
  }

  // The answer is that of the last point, with the branch added.
  Answer solve(const std::shared_ptr<const Mesh>& mesh, const Job& job) const override {
    // Opening the output reports a bad folder now, and not after the work.
    job.openOutput(*mesh, OutputLayout::Times::steady);
    FollowedBranch followed = followBranch(*mesh, request_);
    const Mesh& last = *followed.mesh;
    job.requireFeasible(last);
    Answer answer(followed.mesh, job);
    const Deck deck = deckAt(last.problem().parameters.at(request_.constant), job.deck);
    answer.output =
        Job{deck, job.request, job.options, job.warnings, job.clock}.openOutput(last, OutputLayout::Times::steady);
    diagnoseData(last, answer.warnings);
    SteadyState state = solveCoupledSteady(last, plan(last), followed.values, answer.warnings);
    answer.warnings.add(state.ofFamily);
    Result& result = answer.result;
    result.seconds.solve = followed.seconds + state.solveSeconds;
    result.seconds.setup = job.clock.seconds() - result.seconds.solve;
    result.areGrowthRates = request_.stability.has_value();
    if (result.areGrowthRates) result.eigenvalues = followed.branch.points.back().growthRates;
    result.events = std::move(followed.events);
    result.branch = std::move(followed.branch);
    answer.warnings.add(followed.warnings);
    answer.setSolution({last, std::move(state.values), 0}, state.floating);
    return answer;
  }

 private:
  // The files describe the last point, so the deck that they store has its constant.
  Deck deckAt(double value, Deck deck) const {
    deck.set(fmt::format("constants.{}={}", request_.constant, value));
    deck.set(fmt::format("continuation.from={}", request_.from));  // `from` may have defaulted to that constant
    return deck;
  }

  BranchRequest request_;
  std::string constantPlace_;
};

}  // namespace

AnalysisKind continuationAnalysis() {
  const auto read = [](const DeckNode& root, Scope& scope) -> std::unique_ptr<Analysis> {
    return std::make_unique<ContinuationAnalysis>(root, scope);
  };
  return {"continuation", {"stability"}, "steady states", read};
}

}  // namespace lathe
