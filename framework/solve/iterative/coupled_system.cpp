#include "lathe/solve/iterative/coupled_system.hpp"

#include "lathe/numerics/passes.hpp"
#include "lathe/solve/direct/singularity.hpp"

namespace lathe {

CoupledSystem::Subsolver::Subsolver(const Mesh& mesh, const SubsystemPlan& plan)
    : system(mesh, plan.separation), isIterated(plan.whyIterated.has_value()), mismatches(plan.floating.size()) {
  if (!plan.floating.empty()) nullModes.emplace(system, plan.floating);
}

void CoupledSystem::Subsolver::solve(OperatorWeights weights, View load, Span state) {
  nullModes ? nullModes->solve(weights, load, state) : system.solve(weights, load, state);
}

CoupledSystem::CoupledSystem(const Mesh& mesh, const Plan& plan) : mesh_(mesh) {
  std::map<std::size_t, ScalarSystem*> systems;
  for (const SubsystemPlan& part : plan.parts) {
    for (std::size_t k = 0; k < part.floating.size(); ++k)
      floating_[part.members[part.floating[k]]] = {subsolvers_.size(), k};
    BlockOperator& system = subsolvers_.emplace_back(mesh, part).system;
    layout_.append(system, members_.emplace_back(part.members));
    for (std::size_t k = 0; k < part.members.size(); ++k) systems[part.members[k]] = &system[k];
  }
  for (const auto& [i, system] : systems) {
    equations_.emplace_back(*system, mesh.problem().scalars[i]);
    samples_.emplace_back(*system);
  }
  for (ScalarEquation& equation : equations_)
    located(equation.scalar().place, [&] { equation.bind(samples_, streams_[equation.scalar().field]); });
  for (std::size_t part = 0; part < members_.size(); ++part)
    subsolvers_[part].hasRate =
        std::ranges::any_of(members_[part], [&](std::size_t i) { return equations_[i].hasRate(); });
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

Vector CoupledSystem::analyzed(View values) const {
  Vector state(stateSize());
  for (std::size_t i = 0; i < count(); ++i)
    equations_[i].system().transform(Transform::analyze, valuesOf(i, values), layout_.stateOf(i, Span(state)));
  return state;
}

void CoupledSystem::synthesize(std::size_t i, View state, Span values) const {
  equations_[i].system().transform(Transform::synthesize, layout_.stateOf(i, state), values);
  if (floats(i)) removeMean(mesh_, values);
}

Vector CoupledSystem::synthesized(View state) const {
  Vector values(size());
  for (std::size_t i = 0; i < count(); ++i) synthesize(i, state, valuesOf(i, Span(values)));
  return values;
}

void CoupledSystem::load(View state) {
  for (std::size_t i = 0; i < count(); ++i) samples_[i].load(layout_.stateOf(i, state));
}

void CoupledSystem::loadSubsystem(std::size_t part, View state) {
  for (const std::size_t i : members_[part]) samples_[i].load(layout_.stateOf(i, state));
}

void CoupledSystem::imposeConditions(double t, Span state) {
  load(state);
  for (std::size_t i = 0; i < count(); ++i) equations_[i].imposeConditions(t, layout_.stateOf(i, state));
}

std::vector<std::string> CoupledSystem::floatingScalars() const {
  std::vector<std::string> names;
  for (const auto& [i, place] : floating_) names.push_back(equations_[i].scalar().name);
  return names;
}

CoupledSystem::Mismatch CoupledSystem::mismatchOf(std::size_t i, View state) const {
  const auto [part, k] = floating_.at(i);
  const Subsolver& solver = subsolvers_[part];
  if (solver.mismatches[k] == 0 || !solver.nullModes) return {0, 0};
  const double effect = solver.nullModes->effectOf(k, solver.mismatches[k]);
  return {solver.mismatches[k], effect / (effect + team::maxAbs(layout_.stateOf(i, state)))};
}

void CoupledSystem::requireRegular(const SweepTask& task) {
  for (Subsolver& solver : subsolvers_) {
    if (solver.isIterated || (solver.system.subsystem().isLone() && mesh_.problem().time)) continue;
    const OperatorWeights weights = solver.weightsFor(task);
    refuseIfSingular(solver.system, weights, [&](View load, Span state) { solver.solve(weights, load, state); });
  }
}

void CoupledSystem::apply(double mass, double stiffness, double t, View state, Span load) {
  this->load(state);
  for (std::size_t part = 0; part < members_.size(); ++part) {
    if (subsolvers_[part].hasRate)
      subsolvers_[part].system.apply({mass, stiffness, t}, layout_.stateOfSubsystem(part, state),
                                     layout_.loadOfSubsystem(part, load));
  }
  for (std::size_t i = 0; i < count(); ++i) {
    if (equations_[i].hasRate()) {
      equations_[i].addRest(mass, stiffness, t, layout_.loadOf(i, load));
    } else {
      zeroed(layout_.loadOf(i, load));
    }
  }
}

Expression CoupledSystem::coupledMassOf(std::size_t i) const {
  Expression sum = 0;
  for (std::size_t part = 0; part < members_.size(); ++part) {
    const Subsystem& subsystem = subsolvers_[part].system.subsystem();
    for (const auto& [entry, isMass, isImaginary, terms] : subsystem.couplings) {
      if (isMass && members_[part][entry.row] == i)
        sum = sum + applied(terms, Expression::unknown(subsystem.scalars[entry.column].name));
    }
  }
  return sum;
}

void CoupledSystem::addForcing(double scale, double t, View state, Span load) {
  this->load(state);
  for (std::size_t i = 0; i < count(); ++i) equations_[i].addForcing(scale, t, layout_.loadOf(i, load));
}

const Schedule& CoupledSystem::scheduleOf(const SweepTask& task) {
  std::size_t key = 0;
  for (const double weight : task.weights) key = 2 * key + (weight != 0 ? 1 : 0);
  std::optional<Schedule>& known = schedules_[key];
  return known ? *known : known.emplace(equations_, members_, task);
}

bool CoupledSystem::isCycleConstant(const SweepTask& task) {
  const Schedule& schedule = scheduleOf(task);
  return schedule.isCycleConstant && std::ranges::none_of(schedule.cycle(), [&](std::size_t part) {
           return subsolvers_[part].system.changesInTime();
         });
}

void CoupledSystem::respond(std::size_t part, const SweepTask& task, std::optional<View> load, Span state) {
  Subsolver& solver = subsolvers_[part];
  const OperatorWeights weights = solver.weightsFor(task);
  const Span right = reserved(right_, solver.system.loadSize());
  for (std::size_t k = 0; k < members_[part].size(); ++k) {
    const std::size_t i = members_[part][k];
    equations_[i].prepareSolve(task, -weights.stiffness, load ? std::optional(layout_.loadOf(i, *load)) : std::nullopt,
                               solver.system.loadOf(k, right), layout_.stateOf(i, state));
  }
  solver.solve(weights, right, layout_.stateOfSubsystem(part, state));
  if (load && solver.nullModes) solver.mismatches = solver.nullModes->mismatches();
}

void CoupledSystem::sweep(const SweepTask& task, View load, Span state, bool onlyCycle) {
  const Schedule& schedule = scheduleOf(task);
  for (const std::size_t i : schedule.feedback) samples_[i].load(layout_.stateOf(i, state));
  for (const std::size_t part : onlyCycle ? schedule.cycle() : std::span(schedule.order)) {
    respond(part, task, load, state);
    loadSubsystem(part, state);
  }
}

void CoupledSystem::residual(const SweepTask& task, View load, View state, Span result) {
  this->load(state);
  for (std::size_t part = 0; part < members_.size(); ++part) respond(part, task, load, result);
  addScaled(-1, state, result);
}

void CoupledSystem::linearize(const SweepTask& task) {
  for (ScalarEquation& equation : equations_) equation.linearize(task);
}

void CoupledSystem::linearizeCycle(const SweepTask& task) {
  for (const std::size_t part : scheduleOf(task).cycle()) {
    for (const std::size_t i : members_[part]) equations_[i].linearize(task);
  }
}

void CoupledSystem::sweepLinearly(const SweepTask& task, View x, View offset, Span result) {
  const Schedule& schedule = scheduleOf(task);
  if (x.empty()) x = zeroed(result);
  for (const std::size_t i : schedule.feedback) samples_[i].load(layout_.stateOf(i, x));
  for (const std::size_t part : offset.empty() ? schedule.cycle() : std::span(schedule.order)) {
    respond(part, task, std::nullopt, result);
    if (!offset.empty()) addScaled(1, layout_.stateOfSubsystem(part, offset), layout_.stateOfSubsystem(part, result));
    loadSubsystem(part, result);
  }
}

void CoupledSystem::respondLinearly(const SweepTask& task, View x, Span result) {
  load(x);
  for (std::size_t part = 0; part < members_.size(); ++part) respond(part, task, std::nullopt, result);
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
