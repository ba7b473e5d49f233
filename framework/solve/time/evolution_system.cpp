#include "lathe/solve/time/evolution_system.hpp"

#include "lathe/solve/time/corrected_start.hpp"
#include "lathe/solve/time/smooth_start.hpp"

namespace lathe {

EvolutionSystem::EvolutionSystem(const Mesh& mesh, double step, Warnings& warnings)
    : mesh_(mesh), step_(step), warnings_(warnings), system_(mesh, planSteps(mesh)), implicit_(system_) {
  for (std::size_t i = 0; i < system_.count(); ++i) {
    if (!system_[i].floats() || system_[i].scalar().role != Role::plain) continue;
    watched_.push_back(i);
    warnings.add(system_[i].scalar().place, zeroMeanNote(system_[i].scalar()));
  }
}

StatePlaces EvolutionSystem::placesInWhole() const {
  StatePlaces places;
  for (std::size_t i = 0; i < system_.count(); ++i)
    std::ranges::copy(system_[i].system().placesInWhole(places.wholeSize), std::back_inserter(places.parts));
  return places;
}

void EvolutionSystem::apply(double mass, double stiffness, double t, View u, Span b) {
  system_.load(u);
  for (std::size_t i = 0; i < system_.count(); ++i)
    system_[i].apply(mass, stiffness, t, system_.stateOf(i, u), system_.loadOf(i, b));
}

void EvolutionSystem::addForcing(double scale, double t, View u, Span b) {
  system_.load(u);
  for (std::size_t i = 0; i < system_.count(); ++i) system_[i].addForcing(scale, t, system_.loadOf(i, b));
}

void EvolutionSystem::solve(double alpha, double t, View b, Span u) { solve({{1, 0, -1}, alpha, t}, b, u); }

void EvolutionSystem::solveImplicit(double alpha, double t, View b, Span u) { solve({{1, 1, -1}, alpha, t}, b, u); }

void EvolutionSystem::solve(const SweepTask& task, View b, Span u) {
  implicit_(task, b, u);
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
    const bool isNoise = !(std::abs(equation.mismatch()) > mismatchNoise * team::maxAbs(u));
    if (isNoise || !(equation.mismatchShare(system_.stateOf(i, u)) > mostMismatch)) return false;
    warnings_.add(equation.scalar().place, "its source and the flux through the walls differ by " +
                                               shortNumber(std::abs(equation.mismatch())) +
                                               " at t = " + shortNumber(t) +
                                               ", so it has no solution. The difference was taken from the "
                                               "source. Correct the data, or raise n");
    return true;
  });
}

// Fills in the values of the scalars that do not evolve. They are taken from an implicit step that is too short to
// change anything else.
void EvolutionSystem::meetConstraints(std::vector<Vector>& values) {
  // These are shares of a typical step. A scalar that follows from the dt of another drowns in round-off if the step is
  // too short, so it starts with the longer one. Empirical: longer steps let the other scalars move.
  constexpr double shortestShare = 1e-10;
  constexpr double shortestShareWithRate = 1e-6;
  // A step that fails is lengthened by this factor, until one above the last share has failed too. Empirical.
  constexpr int lengthening = 100;
  constexpr double lastRetriedShare = 1e-5;
  const Problem& problem = mesh_.problem();
  const auto follows = [&](const ScalarProblem& scalar) { return !problem.evolves(scalar.name); };
  const auto first = std::ranges::find_if(problem.scalars, follows);
  if (first == problem.scalars.end()) return;
  Vector state = stateOf(values, std::nullopt);
  if (!team::allFinite(state)) zeroed(state);
  located(first->initialPlace, [&] {
    for (double share = first->otherMass.isZero() ? shortestShare : shortestShareWithRate;; share *= lengthening) {
      try {
        Vector trial = state;
        solve(share * step_, problem.start(), initialLoad(), trial);
        return state.swap(trial);
      } catch (const ComputationError&) {
        if (share > lastRetriedShare) throw;
      }
    }
  });
  std::vector<Vector> after = valuesOf(state);
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (follows(problem.scalars[i])) values[i] = std::move(after[i]);
  }
}

const std::vector<Vector>& EvolutionSystem::initialValues() {
  if (!initialValues_.empty()) return initialValues_;
  initialValues_ = system_.separated(system_.initialValues());
  corrected_ = correctedStart(mesh_);
  for (std::size_t i = 0; i < system_.count(); ++i) {
    if (const auto own = corrected_.find(system_[i].scalar().name); own != corrected_.end())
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
  for (std::size_t i = 0; i < system_.count(); ++i) system_[i].synthesize(system_.stateOf(i, state), values[i]);
}

bool EvolutionSystem::startsSmoothly() {
  const std::vector<Vector>& values = initialValues();
  return corrected_.empty() && std::ranges::all_of(values, [](const Vector& one) { return team::allFinite(one); }) &&
         lathe::startsSmoothly({mesh_, values, mesh_.problem().start()});
}

Vector EvolutionSystem::initialState() { return stateOf(initialValues(), mesh_.problem().start()); }

Vector EvolutionSystem::stateOf(const std::vector<Vector>& values, std::optional<double> t) {
  Vector state(stateSize());
  for (std::size_t i = 0; i < system_.count(); ++i)
    system_[i].system().transform(Transform::analyze, values[i], system_.stateOf(i, Span(state)));
  if (t) system_.imposeConditions(*t, state);
  return state;
}

Vector EvolutionSystem::initialLoad() {
  Vector load(loadSize());
  const double t = mesh_.problem().start();
  for (std::size_t i = 0; i < system_.count(); ++i) {
    const ScalarProblem& scalar = system_[i].scalar();
    if (const auto own = corrected_.find(scalar.name); own != corrected_.end()) {
      const Expression u = Expression::unknown(scalar.name);
      const GridFunction weighted(applied(scalar.mass, u), mesh_.domain(), mesh_.points(), {u});
      projectChecked(system_[i].system(), weighted(t, std::array{View(own->second)}), system_.loadOf(i, Span(load)),
                     scalar.initialPlace, "the initial value", t);
      continue;
    }
    const Expression weighted = (system_[i].hasOwnRate() ? applied(scalar.mass, scalar.initial) : 0) +
                                atStart(scalar.otherMass, mesh_.problem());
    if (calls(weighted, impulseFunction))
      refuse(scalar.initialPlace, "dt acts on derivatives of " + scalar.name + ", so it must start smooth");
    projectChecked(system_[i].system(), GridFunction(weighted, mesh_.domain(), mesh_.points())(t),
                   system_.loadOf(i, Span(load)), scalar.initialPlace, "the initial value", t);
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
    const ScalarProblem& scalar = system_[i].scalar();
    if (!scalar.isHidden() && !team::allFinite(system_.stateOf(i, state)))
      return mesh_.problem().fields[scalar.field].name;
  }
  return mesh_.problem().fields[0].name;
}

std::vector<std::string> EvolutionSystem::floatingScalars() const { return system_.floatingScalars(); }

}  // namespace lathe
