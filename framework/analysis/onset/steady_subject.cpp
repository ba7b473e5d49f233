// Gives an onset the growth rates of a steady state.
#include <algorithm>

#include "lathe/analysis/onset/subject.hpp"
#include "lathe/analysis/steady/steady_analysis.hpp"
#include "lathe/diagnostics/diagnostics.hpp"
#include "lathe/solve/iterative/coupled_system.hpp"

namespace lathe {
namespace {

// An empty guess stands for the deck's `initial`.
Vector guessOn(const Mesh& mesh, const BaseState* nearby) {
  if (nearby == nullptr || nearby->steady.values.size() != mesh.problem().scalars.size()) return {};
  if (nearby->mesh->shape().extents == mesh.shape().extents) return joinedValues(nearby->steady);
  return valuesOn(mesh, Solution(*nearby->mesh, nearby->steady.values, 0));
}

BaseState solvedOn(const std::shared_ptr<const Mesh>& mesh, const BaseState* nearby) {
  BaseState base{mesh};
  const Plan plan = planSteady(*mesh);
  base.steady = plan.isWhole ? solveDirectly(*mesh, plan, base.warnings)
                             : solveCoupledSteady(*mesh, plan, guessOn(*mesh, nearby), base.warnings);
  return base;
}

// Where a real rate is zero the equations are singular, though the state is smooth in the constant. So it is taken as
// the mean of the states to either side.
BaseState bridgedOn(const std::shared_ptr<const Mesh>& mesh, const BaseState* nearby,
                    const OnsetRequest::Constant& constant) {
  // The mean has an error of the square of this share, and the solvers call nothing singular at such a distance.
  constexpr double gapShare = 1e-6;
  const double value = mesh->problem().parameters.at(constant.name);
  // Empirical: a value below this share of the deck's stands for zero.
  constexpr double leastShare = 1e-3;
  const double gap = gapShare * std::max(std::abs(value), leastShare * constant.size());
  const BaseState above = solvedOn(mesh->withParameters({{constant.name, value + gap}}), nearby);
  BaseState base = solvedOn(mesh->withParameters({{constant.name, value - gap}}), nearby);
  base.mesh = mesh;
  Vector change = joinedValues(above.steady);
  addScaled(-1, joinedValues(base.steady), change);
  // A state with a pole changes its sign between the two.
  if (maxAbs(change) > maxAbs(joinedValues(above.steady))) {
    base.warnings.add(constant.place,
                      "the steady state has no finite limit at the onset, since the data drive the "
                      "critical mode. The fields are those just below it");
    return base;
  }
  for (std::size_t i = 0; i < base.steady.values.size(); ++i) {
    std::ranges::transform(base.steady.values[i], above.steady.values[i], base.steady.values[i].begin(),
                           [](double a, double b) { return (a + b) / 2; });
  }
  return base;
}

class SteadySubject final : public OnsetSubject {
 public:
  explicit SteadySubject(Stability stability) : stability_(std::move(stability)) {}

  Analysis::Traits traits() const override { return stability_.traits(); }
  Plan plan(const Mesh& mesh) const override { return planSteady(mesh); }
  Answer check(const std::shared_ptr<const Mesh>& mesh, const Job& job) const override {
    return checkSteady(mesh, stability_, job);
  }

  BaseState baseOn(const std::shared_ptr<const Mesh>& mesh, const BaseState* nearby,
                   const OnsetRequest::Constant& constant) const override {
    try {
      return solvedOn(mesh, nearby);
    } catch (const Error&) {
      return bridgedOn(mesh, nearby, constant);
    }
  }

  Disturbances disturbances(const BaseState& base, std::optional<Complex> near) const override {
    return stability_.disturbances(*base.mesh, joinedValues(base.steady), near);
  }

  Answer answerAt(const Growth& critical, bool /*isAlone*/, const Job& job) const override {
    const BaseState& base = *critical.base;
    const Mesh& mesh = *base.mesh;
    job.requireFeasible(mesh);
    Answer answer(base.mesh, job);
    answer.output = job.openOutput(mesh, OutputLayout::Times::steady, false, modeOf(critical));
    diagnoseData(mesh, answer.warnings);
    answer.warnings.add(base.warnings);
    const GrowthRates rates = stability_.growthRates(mesh, joinedValues(base.steady));
    answer.result.eigenvalues = rates.values;
    answer.result.areGrowthRates = true;
    answer.warnings.add(rates.warnings);
    answer.setSolution({mesh, base.steady.values, 0}, base.steady.floating);
    return answer;
  }

 private:
  std::optional<ModeFields> modeOf(const Growth& critical) const {
    const auto [own, solver] = disturbances(*critical.base, critical.rate);
    const std::vector<EigenMode> nearest = solver->leading(1, true);
    if (nearest.empty()) return std::nullopt;
    Eigenfunction function = solver->eigenfunction(nearest[0]);
    ModeFields mode{own ? own : critical.base->mesh, {}};
    mode.parts.emplace_back(*mode.mesh, std::move(function.real), 0);
    if (std::ranges::any_of(function.imaginary, [](const Vector& values) { return maxAbs(values) > 0; }))
      mode.parts.emplace_back(*mode.mesh, std::move(function.imaginary), 0);
    return mode;
  }

  Stability stability_;
};

}  // namespace

std::unique_ptr<OnsetSubject> steadySubject(const Stability& stability) {
  return std::make_unique<SteadySubject>(stability);
}

}  // namespace lathe
