#include "lathe/analysis/steady/steady_analysis.hpp"

#include <algorithm>

#include "lathe/analysis/steady/steady_state.hpp"
#include "lathe/diagnostics/diagnostics.hpp"
#include "lathe/diagnostics/regrid/resonance.hpp"
#include "lathe/solve/iterative/coupled_system.hpp"

namespace lathe {
namespace {

class SteadyAnalysis final : public Analysis {
 public:
  SteadyAnalysis(const DeckNode& root, Scope& scope) : stability_(Stability::read(root, scope)) {}

  Traits traits() const override { return stability_ ? stability_->traits() : Traits(); }

  Plan plan(const Mesh& mesh) const override { return planSteady(mesh); }

  Answer check(const std::shared_ptr<const Mesh>& mesh, const Job& job) const override {
    return checkSteady(mesh, stability_, job);
  }

  Answer solve(const std::shared_ptr<const Mesh>& mesh, const Job& job) const override {
    job.requireFeasible(*mesh);
    Answer answer(mesh, job);
    Result& result = answer.result;
    answer.output = job.openOutput(*mesh, OutputLayout::Times::steady);
    diagnoseData(*mesh, answer.warnings);
    SteadyState state = solveSteady(*mesh, plan(*mesh), answer.warnings);
    // The search for n compares grids anyway, so only given sizes need the check for resonance.
    if (std::ranges::none_of(mesh->methods(), &AxisMethod::isAutomatic)) {
      const auto solveOn = [&](const Mesh& other, Warnings& dropped) {
        return solveSteady(other, plan(other), dropped).values;
      };
      warnOfResonance(*mesh, state.values, solveOn, answer.warnings);
    }
    result.seconds = {job.clock.seconds() - state.solveSeconds, state.solveSeconds};
    if (stability_) {
      const GrowthRates rates = stability_->growthRates(*mesh, joinedValues(state));
      result.eigenvalues = rates.values;
      result.areGrowthRates = true;
      answer.warnings.add(rates.warnings);
      result.seconds.solve = job.clock.seconds() - result.seconds.setup;
    }
    answer.setSolution({*mesh, std::move(state.values), 0}, state.floating);
    return answer;
  }

 private:
  std::optional<Stability> stability_;
};

}  // namespace

// A coupled system can hold any problem, and assembles its matrices, sources and boundary data without factoring.
Answer checkSteady(const std::shared_ptr<const Mesh>& mesh, const std::optional<Stability>& stability, const Job& job) {
  Answer answer(mesh, job);
  diagnoseData(*mesh, answer.warnings);
  if (stability) stability->check(mesh->problem());
  const CoupledSystem assembled(*mesh, planSystem(*mesh, Regime::steady));
  return answer;
}

AnalysisKind steadyAnalysis() {
  const auto read = [](const DeckNode& root, Scope& scope) -> std::unique_ptr<Analysis> {
    return std::make_unique<SteadyAnalysis>(root, scope);
  };
  return {"", {"stability"}, "steady states", read};
}

}  // namespace lathe
