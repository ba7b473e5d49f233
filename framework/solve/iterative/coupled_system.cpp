#include "lathe/solve/iterative/coupled_system.hpp"

namespace lathe {

CoupledSystem::CoupledSystem(const Mesh& mesh, const Plan& plan) : mesh_(mesh) {
  for (const ScalarPlan& scalar : plan.scalars) {
    const ScalarSystem& system = equations_.emplace_back(mesh, scalar).system();
    samples_.emplace_back(system);
    stateStarts_.push_back(stateSize() + system.stateSize());
    loadStarts_.push_back(loadSize() + system.loadSize());
  }
  for (ScalarEquation& equation : equations_)
    located(equation.scalar().place, [&] { equation.bind(samples_, streams_[equation.scalar().field]); });
}

std::vector<Vector> CoupledSystem::separated(View values) const {
  std::vector<Vector> each;
  for (std::size_t i = 0; i < count(); ++i) each.emplace_back(valuesOf(i, values).begin(), valuesOf(i, values).end());
  return each;
}

Vector CoupledSystem::initialValues() const {
  Vector values(size());
  for (std::size_t i = 0; i < count(); ++i) {
    GridFunction(equations_[i].scalar().initial, mesh_.domain(), mesh_.points())
        .evaluate(mesh_.problem().start(), valuesOf(i, Span(values)));
  }
  return values;
}

Vector CoupledSystem::arbitraryValues() const {
  Vector values;
  for (std::size_t i = 0; i < count(); ++i) {
    const Vector own = arbitraryShape(mesh_, static_cast<double>(i));
    values.insert(values.end(), own.begin(), own.end());
  }
  return values;
}

std::vector<std::string> CoupledSystem::floatingScalars() const {
  std::vector<std::string> names;
  for (const ScalarEquation& equation : equations_) {
    if (equation.floats()) names.push_back(equation.scalar().name);
  }
  return names;
}

void CoupledSystem::analyze(View values, Span state) {
  for (std::size_t i = 0; i < count(); ++i)
    equations_[i].system().transform(Transform::analyze, valuesOf(i, values), stateOf(i, state));
}

void CoupledSystem::analyze(std::size_t i, View values) {
  const Span state = stateOf(i, reserved(state_, stateSize()));
  if (values.empty()) {
    zeroed(state);
  } else {
    equations_[i].system().transform(Transform::analyze, valuesOf(i, values), state);
  }
  samples_[i].load(state);
}

void CoupledSystem::synthesize(View state, Span values) {
  for (std::size_t i = 0; i < count(); ++i) equations_[i].synthesize(stateOf(i, state), valuesOf(i, values));
}

void CoupledSystem::load(View state) {
  for (std::size_t i = 0; i < count(); ++i) samples_[i].load(stateOf(i, state));
}

void CoupledSystem::imposeConditions(double t, Span state) {
  load(state);
  for (std::size_t i = 0; i < count(); ++i) equations_[i].imposeConditions(t, stateOf(i, state));
}

const Schedule& CoupledSystem::scheduleOf(const SweepTask& task) {
  std::size_t key = 0;
  for (const double weight : task.weights) key = 2 * key + (weight != 0 ? 1 : 0);
  std::optional<Schedule>& known = schedules_[key];
  return known ? *known : known.emplace(equations_, task);
}

void CoupledSystem::sweepCycle(const SweepTask& task, std::optional<View> right, Span state) {
  const Schedule& schedule = scheduleOf(task);
  for (const std::size_t i : schedule.feedback) samples_[i].load(stateOf(i, state));
  for (const std::size_t i : schedule.cycle()) {
    right ? equations_[i].respond(task, loadOf(i, *right), stateOf(i, state))
          : equations_[i].respondLinearly(task, stateOf(i, state));
    samples_[i].load(stateOf(i, state));
  }
}

void CoupledSystem::sweep(const SweepTask& task, View right, Span state) {
  sweepCycle(task, right, state);
  const Schedule& schedule = scheduleOf(task);
  for (const std::size_t i : std::span(schedule.order).subspan(schedule.cycleLength)) {
    equations_[i].respond(task, loadOf(i, right), stateOf(i, state));
    samples_[i].load(stateOf(i, state));
  }
}

void CoupledSystem::residual(const SweepTask& task, View right, View values, Span result) {
  for (std::size_t i = 0; i < count(); ++i) analyze(i, values);
  for (std::size_t i = 0; i < count(); ++i) equations_[i].respond(task, loadOf(i, right), stateOf(i, Span(state_)));
  synthesize(state_, result);
  addScaled(-1, values, result);
}

void CoupledSystem::linearize(const SweepTask& task) {
  for (ScalarEquation& equation : equations_) equation.linearize(task);
}

void CoupledSystem::sweepLinearly(const SweepTask& task, View x, View offset, Span result) {
  const Schedule& schedule = scheduleOf(task);
  for (const std::size_t i : schedule.feedback) analyze(i, x);
  const Span state = reserved(state_, stateSize());
  for (const std::size_t i : schedule.order) {
    equations_[i].respondLinearly(task, stateOf(i, state));
    if (!offset.empty() || std::ranges::binary_search(schedule.feedback, i))
      equations_[i].synthesize(stateOf(i, state), valuesOf(i, result));
    if (offset.empty()) {
      samples_[i].load(stateOf(i, state));
    } else {
      addScaled(1, valuesOf(i, offset), valuesOf(i, result));
      analyze(i, result);
    }
  }
}

void CoupledSystem::respondLinearly(const SweepTask& task, View x, Span result) {
  for (std::size_t i = 0; i < count(); ++i) analyze(i, x);
  for (std::size_t i = 0; i < count(); ++i) equations_[i].respondLinearly(task, stateOf(i, Span(state_)));
  synthesize(state_, result);
}

Vector valuesOn(const Mesh& other, const Solution& solution) {
  Vector values;
  for (const ScalarProblem& scalar : solution.mesh().problem().scalars) {
    const Vector own = solution.onGridOf(other, Expression::unknown(scalar.name));
    values.insert(values.end(), own.begin(), own.end());
  }
  return values;
}

}  // namespace lathe
