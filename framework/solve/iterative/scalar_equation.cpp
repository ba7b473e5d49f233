#include "lathe/solve/iterative/scalar_equation.hpp"

#include "lathe/symbolic/complex_parts.hpp"

namespace lathe {
namespace {

using Place = Sampling::Place;

struct Scratch {
  Vector values;
  Vector projected;
};

// All scalars share it, so that it stays in the cache.
Scratch& scratch() {
  thread_local Scratch arrays;
  return arrays;
}

Region regionOf(const WallCondition& wall) {
  Region region{};
  region[wall.axis] = wall.side == 0 ? Place::lowerEnd : Place::upperEnd;
  return region;
}

bool isMass(Part part) { return part == Part::mass || part == Part::imaginaryMass; }

Expression partOf(Part part, const Expression& stiff, const Expression& nonstiff, const Expression& mass) {
  if (part == Part::nonstiff) return nonstiff;
  const ComplexParts parts = complexParts(isMass(part) ? mass : stiff);
  return part == Part::stiff || part == Part::mass ? parts.real : parts.imaginary;
}

}  // namespace

ScalarEquation::ScalarEquation(ScalarSystem& system, const ScalarProblem& whole)
    : system_(system),
      whole_(whole),
      boundary_(system),
      forcing_(system),
      hasRate_(system.mesh().problem().time && (!whole.mass.empty() || !whole.otherMass.isZero())) {}

void ScalarEquation::bind(std::deque<Samples>& samples, std::map<Part, StreamedTerms>& streams) {
  const Mesh& mesh = system_.mesh();
  const std::optional<Expression>& eigenvalue = mesh.problem().eigenvalue;
  const std::vector<WallCondition> walls = wallConditionsOf(scalar(), mesh.domain());
  onWalls_.resize(walls.size());
  for (const Part part : allParts) {
    Terms& own = terms(part);
    const Expression f = partOf(part, scalar().stiffRest, scalar().explicitRest, scalar().otherMass);
    if (!f.isZero()) {
      const Place place = split(f).nonlinear.isZero() ? Place::grid : Place::padded;
      own.inside.emplace(f, Region{place, place, place}, mesh, samples);
      if (place == Place::padded) {
        own.projection = Transform::projectPadded;
        own.stream = &streams.try_emplace(part, mesh, samples).first->second;
        own.placeInStream = own.stream->include(f, system_);
      } else {
        own.modal = ModalTerm::of(f, system_, samples);
      }
    }
    own.walls.resize(walls.size());
    for (std::size_t w = 0; w < walls.size(); ++w) {
      const Expression& whole = walls[w].condition->coupling;
      const Expression g =
          eigenvalue ? partOf(part, substitute(whole, *eigenvalue, 0), 0, -derivativeByParameter(whole, *eigenvalue))
                     : partOf(part, whole, 0, 0);
      if (g.isZero()) continue;
      onWalls_[w].resize(own.walls[w].emplace(g, regionOf(walls[w]), mesh, samples).size());
      hasWallTerms_ = true;
    }
  }
  if (!mesh.problem().time) return;
  for (const WallCondition& wall : wallConditionsOf(whole_, mesh.domain())) {
    std::optional<GridTerm>& term = wholeWalls_.emplace_back();
    if (!wall.condition->coupling.isZero()) term.emplace(wall.condition->coupling, regionOf(wall), mesh, samples);
  }
}

bool ScalarEquation::isLinear(const SweepTask& task) const {
  const auto linear = [](const std::optional<GridTerm>& term) { return !term || term->isLinear(); };
  return std::ranges::all_of(allParts, [&](Part part) {
    const Terms& own = terms_[static_cast<std::size_t>(part)];
    return task.weight(part) == 0 || (linear(own.inside) && std::ranges::all_of(own.walls, linear));
  });
}

bool ScalarEquation::reads(const std::string& name, const SweepTask& task) const {
  const auto holdsIt = [&](const std::optional<GridTerm>& term) { return term && holds(term->formula(), name); };
  return std::ranges::any_of(allParts, [&](Part part) {
    const Terms& own = terms_[static_cast<std::size_t>(part)];
    return task.weight(part) != 0 && (holdsIt(own.inside) || std::ranges::any_of(own.walls, holdsIt));
  });
}

// Without a time, it is the linearization.
void ScalarEquation::addInside(Part part, double scale, std::optional<double> t, Span load) {
  Terms& own = terms(part);
  if (!own.inside || scale == 0) return;
  if (own.modal) return own.modal->add(scale, load);
  const Span projected = reserved(scratch().projected, std::ssize(load));
  if (own.placeInStream && t) {
    own.stream->project(*own.placeInStream, *t, projected);
  } else {
    const Span values = reserved(scratch().values, own.inside->size());
    t ? own.inside->evaluate(*t, values) : own.inside->applyLinearization(values);
    system_.transform(own.projection, values, projected);
  }
  addScaled(scale, projected, load);
}

void ScalarEquation::addWalls(const SweepTask& task, std::optional<double> t, Span state) {
  if (!hasWallTerms_) return;
  for (std::size_t w = 0; w < onWalls_.size(); ++w) {
    zeroed(onWalls_[w]);
    for (const Part part : allParts) {
      std::optional<GridTerm>& term = terms(part).walls[w];
      if (!term || task.weight(part) == 0) continue;
      const Span values = reserved(scratch().values, term->size());
      t ? term->evaluate(*t, values) : term->applyLinearization(values);
      addScaled(task.weight(part), values, onWalls_[w]);
    }
  }
  boundary_.add(onWalls_, state);
}

void ScalarEquation::prepareSolve(const SweepTask& task, double alpha, std::optional<View> load, Span right,
                                  Span state) {
  const std::optional<double> t = load ? std::optional(task.t) : std::nullopt;
  if (hasRate_ && load) {
    copyInto(*load, right);
  } else {
    zeroed(right);
  }
  for (const Part part : allParts) addInside(part, task.weight(part) * (isMass(part) ? 1 : alpha), t, right);
  if (!load) {
    boundary_.clear(state);
  } else {
    if (!hasRate_ || task.weight(Part::nonstiff) != 0) forcing_.add(alpha, task.t, right);
    boundary_.impose(task.t, state);
  }
  addWalls(task, t, state);
}

void ScalarEquation::linearize(const SweepTask& task) {
  for (const Part part : allParts) {
    Terms& own = terms(part);
    if (own.inside && (task.weight(part) != 0 || own.inside->isLinear())) own.inside->linearize(task.t);
    for (std::optional<GridTerm>& term : own.walls) {
      if (term) term->linearize(task.t);
    }
  }
}

void ScalarEquation::addRest(double mass, double stiffness, double t, Span load) {
  addInside(Part::mass, mass, t, load);
  addInside(Part::stiff, stiffness, t, load);
}

void ScalarEquation::addForcing(double scale, double t, Span load) {
  if (!hasRate_) return;
  forcing_.add(scale, t, load);
  addInside(Part::nonstiff, scale, t, load);
}

void ScalarEquation::imposeConditions(double t, Span state) {
  boundary_.impose(t, state);
  std::vector<Vector> values(wholeWalls_.size());
  for (std::size_t w = 0; w < values.size(); ++w) {
    if (std::optional<GridTerm>& term = wholeWalls_[w]) term->evaluate(t, reserved(values[w], term->size()));
  }
  if (!std::ranges::all_of(values, &Vector::empty)) boundary_.add(values, state);
}

}  // namespace lathe
