#include "lathe/solve/time/evolution_system.hpp"

#include <ranges>
#include <utility>

#include "lathe/solve/time/corrected_start.hpp"
#include "lathe/solve/time/smooth_start.hpp"

namespace lathe {
namespace {

// A scalar that follows from the dt of another is found by a step of this share of a typical one. Empirical: a shorter
// step drowns it in round-off, and a longer one lets the other scalars move.
constexpr double shortestShareWithRate = 1e-5;

}  // namespace

EvolutionSystem::EvolutionSystem(const Mesh& mesh, double step, Warnings& warnings)
    : mesh_(mesh),
      step_(step),
      warnings_(warnings),
      system_(mesh, planSystem(mesh, Regime::moving, step)),
      newton_(system_) {
  system_.requireRegular({{1, 0, -1}, step, mesh.problem().start()});
  for (std::size_t i = 0; i < system_.count(); ++i) {
    if (!system_.floats(i) || system_.scalar(i).isAuxiliary()) continue;
    watched_.push_back(i);
    if (system_.scalar(i).role == Role::plain) warnings.add(system_.scalar(i).place, zeroMeanNote(system_.scalar(i)));
  }
}

StatePlaces EvolutionSystem::placesInWhole() const {
  StatePlaces places;
  for (const std::size_t i : system_.layout().order()) {
    if (system_.scalar(i).isNumber) {
      places.parts.push_back({places.wholeSize++, 1});
    } else {
      std::ranges::copy(system_[i].system().placesInWhole(places.wholeSize), std::back_inserter(places.parts));
    }
  }
  return places;
}

void EvolutionSystem::apply(double mass, double stiffness, double t, View u, Span b) {
  system_.apply(mass, stiffness, t, u, b);
}

void EvolutionSystem::addForcing(double scale, double t, View u, Span b) { system_.addForcing(scale, t, u, b); }

void EvolutionSystem::solve(double alpha, double t, View b, Span u) { solve({{1, 0, -1}, alpha, t}, b, u); }

void EvolutionSystem::solveImplicit(double alpha, double t, View b, Span u) { solve({{1, 1, -1}, alpha, t}, b, u); }

void EvolutionSystem::solve(const SweepTask& task, View b, Span u) {
  if (const NewtonOutcome outcome = newton_.solveStep(task, b, u); !outcome.converged) {
    throw ComputationError(
        "the implicit equations did not converge; " + outcome.history() +
        ". Either they have no solution, or the step is too long. Shorten it, or set time.tolerance");
  }
  warnOfMismatches(task.t, u);
}

// Warns once of each floating scalar whose source does not balance the flux through the walls.
void EvolutionSystem::warnOfMismatches(double t, View u) {
  // Empirical: a mismatch with a smaller share in the solution may be only the error of the discretization.
  constexpr double mostMismatch = 1e-2;
  // Empirical: below this share of the whole state, a mismatch is the round-off of the other scalars.
  constexpr double mismatchNoise = 1e-10;
  std::erase_if(watched_, [&](std::size_t i) {
    const ScalarEquation& equation = system_[i];
    const auto [mismatch, share] = system_.mismatchOf(i, u);
    if (!(std::abs(mismatch) > mismatchNoise * team::maxAbs(u)) || !(share > mostMismatch)) return false;
    warnings_.add(equation.scalar().place, "its source and the flux through the walls differ by " +
                                               shortNumber(std::abs(mismatch)) + " at t = " + shortNumber(t) +
                                               ", so it has no solution. The difference was taken from the "
                                               "source. Correct the data, or raise n");
    return true;
  });
}

void EvolutionSystem::takeShortStep(double t, double alpha, Vector& state) {
  Vector load(loadSize());
  apply(1, 0, t, state, load);
  addForcing(alpha, t, state, load);
  solve(alpha, t + alpha, load, state);
}

// Fills in the values of the scalars that do not evolve. They are taken from an implicit step that is too short to
// change anything else.
void EvolutionSystem::meetConstraints(std::vector<Vector>& values) {
  // Empirical: this share of a typical step serves if no scalar follows from a dt.
  constexpr double shortestShare = 1e-10;
  // A step that fails is lengthened by this factor, until one above the last share has failed too. Empirical.
  constexpr int lengthening = 100;
  constexpr double lastRetriedShare = 1e-5;
  const Problem& problem = mesh_.problem();
  const auto follows = [&](const ScalarProblem& scalar) { return !problem.evolves(scalar.name); };
  const auto first = std::ranges::find_if(problem.scalars, follows);
  if (first == problem.scalars.end()) return;
  const bool hasMultiplier = std::ranges::any_of(problem.scalars, [&](const ScalarProblem& scalar) {
    const auto hasOtherMass = [](const Condition& condition) { return !condition.mass.isZero(); };
    return (follows(scalar) && (scalar.isAbsent || !scalar.otherMass.isZero())) ||
           std::ranges::any_of(scalar.conditions | std::views::join | std::views::join, hasOtherMass);
  });
  Vector state = stateOf(values, std::nullopt);
  if (!team::allFinite(state)) zeroed(state);
  const std::vector<std::size_t> watched = std::exchange(watched_, {});
  double alpha = (hasMultiplier ? shortestShareWithRate : shortestShare) * step_;
  located(first->initialPlace, [&] {
    for (;; alpha *= lengthening) {
      try {
        Vector trial = state;
        Vector load = initialLoad();
        if (hasMultiplier) addForcing(alpha, problem.start(), state, load);
        solve(alpha, problem.start() + alpha, load, trial);
        return state.swap(trial);
      } catch (const ComputationError&) {
        if (alpha > lastRetriedShare * step_) throw;
      }
    }
  });
  // The first step holds the impulse that meets the constraints, and the second the force that keeps them met.
  if (hasMultiplier) located(first->initialPlace, [&] { takeShortStep(problem.start() + alpha, alpha, state); });
  std::vector<Vector> after = valuesOf(state);
  watched_ = watched;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (follows(problem.scalars[i])) values[i] = std::move(after[i]);
  }
}

const std::vector<Vector>& EvolutionSystem::initialValues() {
  if (!initialValues_.empty()) return initialValues_;
  initialValues_ = system_.separated(system_.initialValues());
  if (mesh_.problem().hasNumbers()) {
    const Vector state = stateOf(initialValues_, std::nullopt);
    for (std::size_t i = 0; i < system_.count(); ++i) {
      if (system_.scalar(i).isNumber) system_.synthesize(i, state, initialValues_[i]);
    }
  }
  corrected_ = correctedStart(mesh_);
  for (std::size_t i = 0; i < system_.count(); ++i) {
    if (const auto own = corrected_.find(system_.scalar(i).name); own != corrected_.end())
      initialValues_[i] = own->second;
  }
  meetConstraints(initialValues_);
  return initialValues_;
}

std::vector<Vector> EvolutionSystem::valuesOf(View state) {
  std::vector<Vector> values(system_.count(), Vector(mesh_.shape().size()));
  valuesOf(state, values);
  return values;
}

void EvolutionSystem::valuesOf(View state, std::span<Vector> values) {
  for (std::size_t i = 0; i < system_.count(); ++i) system_.synthesize(i, state, values[i]);
}

std::vector<Vector> EvolutionSystem::consistentValuesOf(View state, double t, double step) {
  // Four steps of this share of the run stay within the slack at the end of a table.
  constexpr double mostShareOfRun = 2e-7;
  const Problem& problem = mesh_.problem();
  std::vector<Vector> values = valuesOf(state);
  if (!problem.hasAbsentScalar()) return values;
  const double alpha = std::min(shortestShareWithRate * step, mostShareOfRun * (problem.span().to - problem.start()));
  // The error is proportional to the short step, so two sizes take it out.
  Vector later(state.size());
  for (const auto& [size, weight] : {std::pair(alpha, 2), std::pair(2 * alpha, -1)}) {
    Vector own(state.begin(), state.end());
    takeShortStep(t, size, own);
    takeShortStep(t + size, size, own);
    addScaled(weight, own, later);
  }
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (problem.scalars[i].isAbsent) system_.synthesize(i, later, values[i]);
  }
  return values;
}

View EvolutionSystem::drivesOf(View magnitudes, double step) {
  const std::vector<ScalarProblem>& scalars = mesh_.problem().scalars;
  fieldSizes_.assign(std::ranges::max_element(scalars, {}, &ScalarProblem::field)->field + 1, 0);
  for (std::size_t i = 0; i < scalars.size(); ++i)
    fieldSizes_[scalars[i].field] = std::max(fieldSizes_[scalars[i].field], magnitudes[i]);
  const View byField = system_.drives().of(fieldSizes_, fieldSizes_, step);
  drives_.clear();
  for (const ScalarProblem& scalar : scalars)
    drives_.push_back(std::max(byField[scalar.field], fieldSizes_[scalar.field]));
  return drives_;
}

bool EvolutionSystem::startsSmoothly(double step) {
  const std::vector<Vector>& values = initialValues();
  return corrected_.empty() && std::ranges::all_of(values, [](const Vector& one) { return team::allFinite(one); }) &&
         lathe::startsSmoothly({mesh_, values, mesh_.problem().start()}, step);
}

Vector EvolutionSystem::initialState() { return stateOf(initialValues(), mesh_.problem().start()); }

Vector EvolutionSystem::stateOf(const std::vector<Vector>& values, std::optional<double> t) {
  Vector state(stateSize());
  for (std::size_t i = 0; i < system_.count(); ++i) system_.analyze(i, values[i], state);
  system_.completeReductions(t.value_or(mesh_.problem().start()), state);
  if (t) system_.imposeConditions(*t, state);
  return state;
}

Vector EvolutionSystem::initialLoad() {
  Vector load(loadSize());
  const Problem& problem = mesh_.problem();
  const double t = problem.start();
  // Numbers, reductions and walls are loaded from the state, and all else from the formulas.
  const auto needsState = [&](const ScalarProblem& scalar) {
    return scalar.isNumber || !std::ranges::all_of(unknownsOf(scalar.otherMass),
                                                   [&](const Expression& one) { return isField(one, problem); });
  };
  if (std::ranges::any_of(problem.scalars, needsState) ||
      std::ranges::any_of(problem.scalars, &ScalarProblem::hasDynamicWall))
    apply(1, 0, t, stateOf(system_.separated(system_.initialValues()), std::nullopt), load);
  for (std::size_t i = 0; i < system_.count(); ++i) {
    if (needsState(system_.scalar(i))) continue;
    const ScalarProblem& scalar = system_[i].scalar();
    if (const auto own = corrected_.find(scalar.name); own != corrected_.end()) {
      const Expression u = Expression::unknown(scalar.name);
      const GridFunction weighted(applied(scalar.mass, u), mesh_.domain(), mesh_.points(), {u});
      projectChecked(system_[i].system(), weighted(t, std::array{View(own->second)}),
                     system_.layout().loadOf(i, Span(load)), scalar.initialPlace, "the initial value", t);
      continue;
    }
    const Expression weighted =
        applied(scalar.mass, scalar.initial) + atStart(scalar.otherMass + system_.coupledMassOf(i), mesh_.problem());
    if (calls(weighted, impulseFunction))
      refuse(scalar.initialPlace, "dt acts on derivatives of " + scalar.name + ", so it must start smooth");
    projectChecked(system_[i].system(), GridFunction(weighted, mesh_.domain(), mesh_.points())(t),
                   system_.layout().loadOf(i, Span(load)), scalar.initialPlace, "the initial value", t);
  }
  return load;
}

double EvolutionSystem::courantRate(double t, View state) {
  Advection& advection = advection_ ? *advection_ : advection_.emplace(mesh_, system_.samples());
  system_.load(state);
  return advection.rate(t);
}

std::string EvolutionSystem::firstNotFinite(View state) const {
  for (std::size_t i = 0; i < system_.count(); ++i) {
    const ScalarProblem& scalar = system_.scalar(i);
    if (!scalar.isHidden() && !team::allFinite(system_.layout().stateOf(i, state)))
      return mesh_.problem().fields[scalar.field].name;
  }
  return mesh_.problem().fields[0].name;
}

std::vector<std::string> EvolutionSystem::floatingScalars() const { return system_.floatingScalars(); }

}  // namespace lathe
