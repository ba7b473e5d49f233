// Implements the methods by which a CoupledSystem solves for its numbers, by block elimination.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>
#include <utility>

#include "lathe/numerics/weighted_sum.hpp"
#include "lathe/solve/iterative/coupled_system.hpp"
#include "lathe/symbolic/linear_form.hpp"

namespace lathe {
namespace {

// A task without the stiffness has the A of the plain one.
SweepTask taskOfOperator(const SweepTask& task) { return task.weight(Part::stiff) != 0 ? task : SweepTask{}; }

}  // namespace

void CoupledSystem::addNumbers() {
  if (numbers_.empty()) return;
  layout_.appendNumbers(members_.emplace_back(numbers_));
  change_.resize(numbers_.size());
  for (const std::size_t i : numbers_) {
    located(scalar(i).place, [&] { numberEquations_.emplace_back(scalar(i), mesh_, samples_); });
    if (scalar(i).levelOf.empty()) continue;
    const std::vector<ScalarProblem>& scalars = mesh_.problem().scalars;
    const auto own =
        static_cast<std::size_t>(std::ranges::find(scalars, scalar(i).levelOf, &ScalarProblem::name) - scalars.begin());
    Level& level = levels_.emplace_back(Level{i, own});
    const auto floating = floating_.extract(own);
    if (!floating) continue;
    std::tie(level.part, level.nullMode) = floating.mapped();
    ScalarSystem& system = equations_[own]->system();
    system.transform(Transform::analyze, Vector(mesh_.shape().size(), 1.0),
                     reserved(level.constant, system.stateSize()));
  }
}

void CoupledSystem::addLevels(std::size_t part, const SweepTask& task, Span state) {
  for (Level& level : levels_) {
    const std::optional<NullModes>& nullModes = subsolvers_[part].nullModes;
    if (!level.nullMode || level.part != part || !nullModes) continue;
    level.mismatch = nullModes->mismatches()[*level.nullMode];
    addScaled(task.weight(Part::stiff) * samples_[level.number].number(), level.constant,
              layout_.stateOf(level.scalar, state));
  }
}

void CoupledSystem::completeReductions(double t, Span state) {
  const auto standsForReduction = [&](std::size_t i) {
    return scalar(i).role == Role::border && !scalar(i).stiffness.empty();
  };
  if (std::ranges::none_of(numbers_, standsForReduction)) return;
  load(state);
  for (std::size_t k = 0; k < numbers_.size(); ++k) {
    if (standsForReduction(numbers_[k]))
      layout_.stateOf(numbers_[k], state)[0] += numberEquations_[k].residual({{1, 1}, 1, t}, 0);
  }
}

bool CoupledSystem::forgetBorders(const SweepTask& task) {
  if (scheduleOf(task).areBordersLinear) return false;
  borders_[task.key()].reset();
  return true;
}

void CoupledSystem::adoptBorders(const CoupledSystem& other) {
  const std::size_t key = SweepTask{}.key();
  if (const std::optional<Borders>& known = other.borders_[key])
    borders_[key] = Borders{known->alpha, known->t, std::vector<Vector>(numbers_.size()), known->factors};
}

const CoupledSystem::Borders& CoupledSystem::bordersFor(const SweepTask& given, View state) {
  const SweepTask task = taskOfOperator(given);
  const Schedule& schedule = scheduleOf(task);
  std::optional<Borders>& known = borders_[task.key()];
  // Borders that only precondition need not follow the time.
  if (known && known->alpha == task.alpha &&
      (known->t == task.t || !schedule.areBordersTimed || !schedule.areBordersExact))
    return *known;
  if (!state.empty()) {
    load(state);
    linearize(task);
  }
  known.reset();
  return known.emplace(makeBorders(task));
}

CoupledSystem::Borders CoupledSystem::makeBorders(const SweepTask& task) {
  // A pivot that has kept less of its size has few digits left. A pencil is multiplied by the inverse, which must not
  // be large at all. Both shares are empirical.
  constexpr double leastShare = 1e-11;
  constexpr double leastShareInPencil = 0.1;
  const Schedule& schedule = scheduleOf(task);
  const Index count = std::ssize(numbers_);
  Matrix entries = Matrix::dense(count, count);
  Matrix sizes = Matrix::dense(count, count);
  std::vector<Vector> responses(count);
  const Vector zeros(stateSize());
  for (Index j = 0; j < count; ++j) {
    for (std::size_t i = 0; i < this->count(); ++i) samples_[i].loadZero(layout_.stateOf(i, View(zeros)));
    samples_[numbers_[j]].load(std::array{1.0});
    for (Level& level : levels_) level.mismatch = 0;
    if (schedule.numbersRead.contains(numbers_[j])) {
      responses[j] = zeros;
      for (const std::size_t part : schedule.bordered) {
        respond(part, task, std::nullopt, responses[j]);
        loadSubsystem(part, responses[j]);
      }
    }
    findResiduals(task, std::nullopt);
    const Vector terms = responses[j].empty() ? Vector(count) : sizesOfTerms(task, responses[j]);
    for (Index i = 0; i < count; ++i) std::tie(entries.at(i, j), sizes.at(i, j)) = std::pair(change_[i], terms[i]);
  }
  SchurFactors factors(std::move(entries), std::move(sizes), isForPencil_ ? leastShareInPencil : leastShare);
  if (const auto defect = factors.defect(); defect && schedule.areBordersExact) refuseDefect(*defect);
  return {task.alpha, task.t, std::move(responses), std::move(factors)};
}

// Returns about what fields of the size of this response would add to each number's equation, if nothing cancelled.
Vector CoupledSystem::sizesOfTerms(const SweepTask& task, View response) {
  const Problem& problem = mesh_.problem();
  for (std::size_t k = gains_.size(); k < numbers_.size(); ++k) {
    auto& gains = gains_.emplace_back();
    for (const Part part : allParts) {
      const Expression f = problem.reductions.localized(numberEquations_[k].formulaOf(part));
      for (const Expression& unknown : unknownsOf(f)) {
        if (!isField(unknown, problem)) continue;
        const std::size_t i =
            std::ranges::find(problem.scalars, unknown.name(), &ScalarProblem::name) - problem.scalars.begin();
        const double slope =
            problem.domain.meanOf(call("abs", atStart(derivative(f, unknown), problem)), problem.span());
        gains[i][static_cast<std::size_t>(part)] += std::isfinite(slope) ? slope * gainOf(unknown, mesh_) : 0;
      }
    }
  }
  Vector sizes(numbers_.size());
  for (std::size_t k = 0; k < numbers_.size(); ++k) {
    for (const auto& [i, gains] : gains_[k]) {
      const double size = layout_.sizeOf(i, response);
      for (const Part part : allParts)
        sizes[k] += std::abs(numberEquations_[k].weightOf(part, task)) * gains[static_cast<std::size_t>(part)] * size;
    }
    const auto level = std::ranges::find(levels_, numbers_[k], &Level::number);
    if (level == levels_.end()) continue;
    const std::optional<std::size_t> mode = level->nullMode;
    const std::optional<NullModes>& nullModes = subsolvers_[level->part].nullModes;
    if (mode && nullModes) sizes[k] = layout_.sizeOf(level->scalar, response) / nullModes->effectOf(*mode, 1);
  }
  return sizes;
}

void CoupledSystem::refuseDefect(SchurFactors::Defect defect) const {
  const ScalarProblem& equation = scalar(numbers_[defect.row]);
  const ScalarProblem& open = scalar(numbers_[defect.column]);
  const std::string name = open.role != Role::border
                               ? open.name
                               : fmt::format("the {}{}", open.levelOf.empty() ? "value of " : "", open.name.substr(1));
  const std::string surplus =
      !equation.levelOf.empty() ? "nothing is left to balance the source of " + equation.levelOf
      : equation.role == Role::border
          ? "a condition or a term here cancels the rest"
          : "the equation for " + equation.name + " is one too many, as it repeats or contradicts the rest";
  refuse(equation.place, "the equations are singular: nothing determines " + name + ", and " + surplus +
                             ". See that it asks for nothing that a wall or another equation has fixed, and that "
                             "symmetry does not cancel the effect of an unknown");
}

void CoupledSystem::findResiduals(const SweepTask& task, std::optional<View> load) {
  const View loads = load.value_or(View());
  for (std::size_t k = 0; k < numbers_.size(); ++k) {
    std::optional<double> own;
    if (load) own = loads.empty() ? 0 : layout_.loadOf(numbers_[k], loads)[0];
    change_[k] = numberEquations_[k].residual(task, own);
  }
  for (const Level& level : levels_) {
    change_[placeOfNumber(level.number)] =
        level.nullMode ? level.mismatch : task.weight(Part::stiff) * samples_[level.number].number();
  }
}

void CoupledSystem::respondWithNumbers(const SweepTask& task, std::optional<View> load, Span state) {
  findResiduals(task, load);
  bordersFor(task).factors.solve(change_);
  for (std::size_t k = 0; k < numbers_.size(); ++k)
    layout_.stateOf(numbers_[k], state)[0] = task.weight(Part::stiff) * samples_[numbers_[k]].number() - change_[k];
}

void CoupledSystem::sweepNumbers(const SweepTask& task, std::optional<View> load, View offset, Span state) {
  respondWithNumbers(task, load, state);
  const Schedule& schedule = scheduleOf(task);
  const Borders& borders = bordersFor(task);
  for (std::size_t k = 0; k < numbers_.size(); ++k) {
    const double added = offset.empty() ? 0 : layout_.stateOf(numbers_[k], offset)[0];
    layout_.stateOf(numbers_[k], state)[0] += added;
    change_[k] -= added;
  }
  for (const std::size_t part : schedule.bordered) {
    WeightedSum sum(layout_.stateOfSubsystem(part, state), true);
    for (std::size_t k = 0; k < numbers_.size(); ++k) {
      if (!borders.responses[k].empty())
        sum.add(-change_[k], layout_.stateOfSubsystem(part, View(borders.responses[k])));
    }
    sum.finish();
  }
  if (isNumbers(schedule.order.back())) return;
  for (const std::size_t part : schedule.bordered) loadSubsystem(part, state);
}

}  // namespace lathe
