#include "lathe/analysis/evolution/evolution_analysis.hpp"

#include <algorithm>

#include "lathe/analysis/evolution/march.hpp"
#include "lathe/diagnostics/data/growing_modes.hpp"
#include "lathe/diagnostics/data/growing_waves.hpp"
#include "lathe/diagnostics/diagnostics.hpp"
#include "lathe/solve/stepping/step_stability.hpp"
#include "lathe/solve/stepping/time_loop.hpp"

namespace lathe {
namespace {

class EvolutionAnalysis final : public Analysis {
 public:
  EvolutionAnalysis(const DeckNode& section, Scope& scope) : method_(readTimeMethod(section, scope)) {
    // Only a model asks how the integrator steps, and finding that out takes some thousands of trial steps.
    if (scope.statement()->model)
      stepping_ = {std::min(method_.longest, method_.span.to - method_.span.from),
                   toleratesStiffLag(*method_.integrator.plugin)};
  }

  Traits traits() const override {
    return {.dependence = {.time = method_.span, .stepping = stepping_},
            .canRestart = true,
            .solvedOperator = {1, -method_.step, method_.span.from}};
  }

  Plan plan(const Mesh& mesh) const override { return planSystem(mesh, Regime::moving, method_.step); }

  Answer check(const std::shared_ptr<const Mesh>& mesh, const Job& job) const override {
    const TimeMethod method = freshMethod();
    Answer answer = begin(mesh, method, job);
    const TimeLoop assembled(*mesh, method, answer.warnings);
    return answer;
  }

  Answer solve(const std::shared_ptr<const Mesh>& mesh, const Job& job) const override {
    job.requireFeasible(*mesh);
    const TimeMethod method = freshMethod();
    Answer answer = begin(mesh, method, job);
    answer.output = job.openOutput(*mesh, OutputLayout::Times::last);
    march(method, job, answer);
    return answer;
  }

 private:
  // An integrator may keep arrays of the size of one system, so each solve gets its own.
  TimeMethod freshMethod() const {
    TimeMethod method = method_;
    method.integrator.plugin = method.integrator.createAnother();
    return method;
  }

  Answer begin(const std::shared_ptr<const Mesh>& mesh, const TimeMethod& method, const Job& job) const {
    Answer answer(mesh, job);
    answer.result.time = {method.integrator.name, method.step, method.steps, method_.span.to};
    answer.timeOrder = method.integrator.plugin->order();
    diagnoseData(*mesh, answer.warnings);
    checkGrowingModes(*mesh, method, answer.warnings);
    warnOfGrowingWaves(*mesh, method, answer.warnings);
    return answer;
  }

  TimeMethod method_;
  Stepping stepping_;
};

}  // namespace

AnalysisKind evolutionAnalysis() {
  const auto read = [](const DeckNode& root, Scope& scope) -> std::unique_ptr<Analysis> {
    return std::make_unique<EvolutionAnalysis>(root.at("time", ""), scope);
  };
  return {"time", {}, "evolutions", read};
}

}  // namespace lathe
