#include "lathe/solve/iterative/coupled_system.hpp"

#include <cmath>
#include <memory>

#include "lathe/numerics/passes.hpp"
#include "lathe/solve/direct/singularity.hpp"

namespace lathe {

CoupledSystem::Subsolver::Subsolver(const Mesh& mesh, const SubsystemPlan& plan)
    : assembled(plan.tried ? plan.tried : std::make_shared<BlockOperator>(mesh, plan.separation)),
      system(*assembled),
      needsCheck(!plan.whyIterated && !plan.tried),
      mismatches(plan.floating.size()) {
  if (!plan.floating.empty()) nullModes.emplace(system, plan.floating);
}

void CoupledSystem::Subsolver::solve(OperatorWeights weights, View load, Span state) {
  nullModes ? nullModes->solve(weights, load, state) : system.solve(weights, load, state);
}

CoupledSystem::CoupledSystem(const Mesh& mesh, const Plan& plan)
    : mesh_(mesh), equations_(mesh.problem().scalars.size()), isForPencil_(plan.isForPencil) {
  std::map<std::size_t, ScalarSystem*> systems;
  for (const SubsystemPlan& part : plan.parts) {
    for (std::size_t k = 0; k < part.floating.size(); ++k)
      floating_[part.members[part.floating[k]]] = {subsolvers_.size(), k};
    BlockOperator& system = subsolvers_.emplace_back(mesh, part).system;
    layout_.append(system, members_.emplace_back(part.members));
    for (std::size_t k = 0; k < part.members.size(); ++k) systems[part.members[k]] = &system[k];
  }
  for (std::size_t i = 0; i < count(); ++i) {
    if (scalar(i).isNumber) {
      numbers_.push_back(i);
      samples_.emplace_back(scalar(i).name);
    } else {
      equations_[i] = std::make_unique<ScalarEquation>(*systems.at(i), scalar(i));
      samples_.emplace_back(*systems.at(i));
    }
  }
  addNumbers();
  for (std::size_t part = 0; part < subsolvers_.size(); ++part) {
    for (const std::size_t i : members_[part]) {
      located(scalar(i).place, [&] { equations_[i]->bind(samples_, streams_[scalar(i).field]); });
      layout_.appendWallLoad(i, equations_[i]->wallLoadSize());
      subsolvers_[part].hasRate = subsolvers_[part].hasRate || equations_[i]->hasRate() || scalar(i).hasDynamicWall();
    }
  }
}

std::vector<Vector> CoupledSystem::separated(View values) const {
  std::vector<Vector> each;
  for (std::size_t i = 0; i < count(); ++i) each.emplace_back(valuesOf(i, values).begin(), valuesOf(i, values).end());
  return each;
}

Vector CoupledSystem::initialValues() const {
  Vector values(size());
  for (std::size_t i = 0; i < count(); ++i) {
    GridFunction(scalar(i).initial, mesh_.domain(), mesh_.points())
        .evaluate(mesh_.problem().start(), valuesOf(i, Span(values)));
  }
  return values;
}

Vector CoupledSystem::arbitraryValues() const {
  Vector values;
  for (std::size_t i = 0; i < count(); ++i) {
    Vector own = arbitraryShape(mesh_, static_cast<double>(i));
    if (scalar(i).isNumber) std::ranges::fill(own, 1 + std::sin(static_cast<double>(i * i)) / 2);
    values.insert(values.end(), own.begin(), own.end());
  }
  return values;
}

void CoupledSystem::analyze(std::size_t i, View values, Span state) const {
  if (equations_[i]) return equations_[i]->system().transform(Transform::analyze, values, layout_.stateOf(i, state));
  layout_.stateOf(i, state)[0] = values[0];
}

Vector CoupledSystem::analyzed(View values) const {
  Vector state(stateSize());
  for (std::size_t i = 0; i < count(); ++i) analyze(i, valuesOf(i, values), state);
  return state;
}

void CoupledSystem::synthesize(std::size_t i, View state, Span values) const {
  if (!equations_[i]) return void(std::ranges::fill(values, layout_.stateOf(i, state)[0]));
  equations_[i]->system().transform(Transform::synthesize, layout_.stateOf(i, state), values);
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
  for (std::size_t i = 0; i < count(); ++i) {
    if (equations_[i]) equations_[i]->imposeConditions(t, layout_.stateOf(i, state));
  }
}

std::vector<std::string> CoupledSystem::floatingScalars() const {
  std::vector<std::string> names;
  for (const auto& [i, place] : floating_) names.push_back(scalar(i).name);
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
    if (!solver.needsCheck || (solver.system.subsystem().isLone() && mesh_.problem().time)) continue;
    const OperatorWeights weights = solver.weightsFor(task);
    refuseIfSingular(solver.system, weights, [&](View load, Span state) { solver.solve(weights, load, state); });
  }
}

void CoupledSystem::apply(double mass, double stiffness, double t, View state, Span load) {
  this->load(state);
  for (std::size_t part = 0; part < subsolvers_.size(); ++part) {
    if (subsolvers_[part].hasRate)
      subsolvers_[part].system.apply({mass, stiffness, t}, layout_.stateOfSubsystem(part, state),
                                     layout_.loadOfSubsystem(part, load));
  }
  for (std::size_t i = 0; i < count(); ++i) {
    if (!equations_[i]) continue;
    if (equations_[i]->hasRate()) {
      equations_[i]->addRest(mass, stiffness, t, layout_.loadOf(i, load));
    } else {
      zeroed(layout_.loadOf(i, load));
    }
    equations_[i]->applyOnWalls(mass, stiffness, t, layout_.wallLoadOf(i, load));
  }
  for (std::size_t k = 0; k < numbers_.size(); ++k)
    layout_.loadOf(numbers_[k], load)[0] = numberEquations_[k].apply(mass, stiffness, t);
}

Expression CoupledSystem::coupledMassOf(std::size_t i) const {
  Expression sum = 0;
  for (std::size_t part = 0; part < subsolvers_.size(); ++part) {
    const Subsystem& subsystem = subsolvers_[part].system.subsystem();
    for (const auto& [entry, isMass, isImaginary, terms] : subsystem.couplings) {
      if (isMass && entry.condition == BlockEntry::inside && members_[part][entry.row] == i)
        sum = sum + applied(terms, Expression::unknown(subsystem.scalars[entry.column].name));
    }
  }
  return sum;
}

void CoupledSystem::addForcing(double scale, double t, View state, Span load) {
  this->load(state);
  for (std::size_t i = 0; i < count(); ++i) {
    if (equations_[i]) equations_[i]->addForcing(scale, t, layout_.loadOf(i, load));
  }
  for (std::size_t k = 0; k < numbers_.size(); ++k)
    layout_.loadOf(numbers_[k], load)[0] += scale * numberEquations_[k].forcing(t);
}

std::vector<Expression> CoupledSystem::termsOf(std::size_t i, const SweepTask& task) const {
  std::vector<Expression> terms =
      equations_[i] ? equations_[i]->termsOf(task) : numberEquations_[placeOfNumber(i)].termsOf(task);
  for (const Level& level : levels_) {
    if (level.nullMode && task.weight(Part::stiff) != 0 && (i == level.number || i == level.scalar))
      terms.push_back(Expression::unknown(scalar(i == level.number ? level.scalar : level.number).name));
  }
  return terms;
}

bool CoupledSystem::reads(std::size_t i, const SweepTask& task) const {
  for (std::size_t reader = 0; reader < count(); ++reader) {
    for (const Expression& term : termsOf(reader, task)) {
      if (holds(mesh_.problem().reductions.localized(term), scalar(i).name)) return true;
    }
  }
  return false;
}

const Schedule& CoupledSystem::scheduleOf(const SweepTask& task) {
  std::optional<Schedule>& known = schedules_[task.key()];
  if (known) return *known;
  std::vector<Schedule::Entry> entries;
  for (std::size_t i = 0; i < count(); ++i)
    entries.push_back({equations_[i] ? &equations_[i]->scalar() : &scalar(i), termsOf(i, task)});
  Schedule& made = known.emplace(mesh_.problem(), std::move(entries), members_, isForPencil_);
  const auto changes = [&](std::size_t part) { return !isNumbers(part) && subsolvers_[part].system.changesInTime(); };
  made.isCycleConstant = made.isCycleConstant && std::ranges::none_of(made.cycle(), changes);
  made.areBordersTimed = made.areBordersTimed || std::ranges::any_of(made.bordered, changes);
  return made;
}

void CoupledSystem::respond(std::size_t part, const SweepTask& task, std::optional<View> load, Span state) {
  if (isNumbers(part)) return respondWithNumbers(task, load, state);
  Subsolver& solver = subsolvers_[part];
  const OperatorWeights weights = solver.weightsFor(task);
  const Span right = reserved(right_, solver.system.loadSize());
  for (std::size_t k = 0; k < members_[part].size(); ++k) {
    const std::size_t i = members_[part][k];
    equations_[i]->prepareSolve(task, -weights.stiffness, load ? std::optional(layout_.loadOf(i, *load)) : std::nullopt,
                                layout_.wallLoadOf(i, load.value_or(View())), solver.system.loadOf(k, right),
                                layout_.stateOf(i, state));
  }
  solver.solve(weights, right, layout_.stateOfSubsystem(part, state));
  if (load && solver.nullModes) solver.mismatches = solver.nullModes->mismatches();
  addLevels(part, task, state);
}

void CoupledSystem::sweep(const SweepTask& task, View load, Span state, bool onlyCycle) {
  const Schedule& schedule = scheduleOf(task);
  if (!numbers_.empty()) {
    bordersFor(task, state);
    loadSubsystem(subsolvers_.size(), state);
  }
  for (const std::size_t i : schedule.feedback) samples_[i].load(layout_.stateOf(i, state));
  for (const std::size_t part : onlyCycle ? schedule.cycle() : std::span(schedule.order)) {
    isNumbers(part) ? sweepNumbers(task, load, {}, state) : respond(part, task, load, state);
    loadSubsystem(part, state);
  }
}

void CoupledSystem::residual(const SweepTask& task, View load, View state, Span result) {
  if (!numbers_.empty()) bordersFor(task, state);
  this->load(state);
  for (std::size_t part = 0; part < members_.size(); ++part) respond(part, task, load, result);
  addScaled(-1, state, result);
}

void CoupledSystem::linearize(std::size_t i, const SweepTask& task) {
  if (equations_[i]) return equations_[i]->linearize(task);
  numberEquations_[placeOfNumber(i)].linearize(task);
}

void CoupledSystem::linearize(const SweepTask& task) {
  for (std::size_t i = 0; i < count(); ++i) linearize(i, task);
}

void CoupledSystem::linearizeCycle(const SweepTask& task) {
  for (const std::size_t part : scheduleOf(task).cycle()) {
    for (const std::size_t i : members_[part]) linearize(i, task);
  }
}

void CoupledSystem::sweepLinearly(const SweepTask& task, View x, View offset, Span result) {
  const Schedule& schedule = scheduleOf(task);
  if (x.empty()) x = zeroed(result);
  if (!numbers_.empty()) bordersFor(task);
  constexpr double zero = 0;
  for (const std::size_t i : numbers_) samples_[i].loadZero(View(&zero, 1));
  for (const std::size_t i : schedule.feedback) samples_[i].load(layout_.stateOf(i, x));
  for (const std::size_t part : offset.empty() ? schedule.cycle() : std::span(schedule.order)) {
    if (isNumbers(part)) {
      sweepNumbers(task, std::nullopt, offset, result);
    } else {
      respond(part, task, std::nullopt, result);
      if (!offset.empty()) addScaled(1, layout_.stateOfSubsystem(part, offset), layout_.stateOfSubsystem(part, result));
    }
    loadSubsystem(part, result);
  }
}

void CoupledSystem::respondLinearly(const SweepTask& task, View x, Span result) {
  if (!numbers_.empty()) bordersFor(task);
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
