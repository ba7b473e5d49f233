// Gives an onset the growth rates of a steady state.
#include <algorithm>
#include <array>

#include "lathe/analysis/onset/subject.hpp"
#include "lathe/analysis/steady/steady_analysis.hpp"
#include "lathe/diagnostics/diagnostics.hpp"
#include "lathe/runtime/log.hpp"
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

double negligibleStateOf(const Problem& problem) {
  double size = 0;
  for (const Field& field : problem.fields) size = std::max(size, negligibleSizeOf(field, problem));
  return size;
}

// Returns the mean of the states at a gap to either side of the constant's value.
BaseState meanOver(double gap, const std::shared_ptr<const Mesh>& mesh, const BaseState* nearby,
                   const OnsetRequest::Constant& constant) {
  // The mean errs by about the square of the share by which the two states differ. Beyond this share, that would show.
  constexpr double mostChange = 1e-3;
  const double value = mesh->problem().parameters.at(constant.name);
  const BaseState above = solvedOn(mesh->withParameters({{constant.name, value + gap}}), nearby);
  BaseState base = solvedOn(mesh->withParameters({{constant.name, value - gap}}), nearby);
  base.mesh = mesh;
  Vector change = joinedValues(above.steady);
  addScaled(-1, joinedValues(base.steady), change);
  // A state that has only decayed to the round-off of Newton's method differs by any share.
  const double size = std::max(maxAbs(joinedValues(above.steady)), negligibleStateOf(mesh->problem()));
  if (maxAbs(change) > mostChange * size) {
    base.warnings.add(constant.place,
                      "the steady state is singular at the onset, as when a source drives the critical mode. The "
                      "fields are those at " +
                          constant.name + " = " + shortNumber(value) + " - " + shortNumber(gap));
    return base;
  }
  for (std::size_t i = 0; i < base.steady.values.size(); ++i) {
    std::ranges::transform(base.steady.values[i], above.steady.values[i], base.steady.values[i].begin(),
                           [](double a, double b) { return (a + b) / 2; });
  }
  return base;
}

// Where a real rate is zero the equations are singular, though the state is smooth in the constant. So it is taken
// from either side, as near as the solvers allow.
BaseState bridgedOn(const std::shared_ptr<const Mesh>& mesh, const BaseState* nearby,
                    const OnsetRequest::Constant& constant) {
  // Empirical: the first gap, as a share of the value, suits most operators, and the last those of high order.
  constexpr std::array narrowGaps{1e-6, 1e-4};
  constexpr double widestGap = 1e-2;
  const double size = constant.sizeAt(mesh->problem().parameters.at(constant.name));
  for (const double gap : narrowGaps) {
    try {
      return meanOver(gap * size, mesh, nearby, constant);
    } catch (const InputError& refusal) {
      logDebug("{}", refusal.what());
    }
  }
  return meanOver(widestGap * size, mesh, nearby, constant);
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

  Answer answerAt(const Growth& critical, bool isAlone, const Job& job) const override {
    const BaseState& base = *critical.base;
    const Mesh& mesh = *base.mesh;
    job.requireFeasible(mesh);
    Answer answer(base.mesh, job);
    answer.output = job.openOutput(mesh, OutputLayout::Times::steady, false, modeOf(critical));
    diagnoseData(mesh, answer.warnings);
    answer.warnings.add(base.warnings);
    if (!isAlone) answer.warnings.add(base.steady.ofFamily);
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
