#include "lathe/solve/iterative/scalar_equation.hpp"

#include <iterator>
#include <utility>

#include "lathe/numerics/weighted_sum.hpp"
#include "lathe/symbolic/complex_parts.hpp"

namespace lathe {
namespace {

using Place = Site::Place;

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
  region[wall.axis] = wall.isSeam() ? Site(wall.side - firstSeamSite, SeamSide::after)
                                    : Site(wall.side == 0 ? Place::lowerEnd : Place::upperEnd);
  return region;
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
    const Expression inside = partOf(part, scalar().stiffRest, scalar().explicitRest, scalar().otherMass);
    if (!inside.isZero()) own.formulas.push_back(inside);
    const Expression f = takeNumberLoads(inside, samples, own);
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
                     : partOf(part, whole, 0, walls[w].condition->mass);
      if (g.isZero()) continue;
      own.formulas.push_back(g);
      onWalls_[w].resize(own.walls[w].emplace(g, regionOf(walls[w]), mesh, samples).size());
      hasWallTerms_ = true;
    }
  }
  if (mesh.problem().time) bindWholeWalls(samples);
}

// Returns what is left of f. A term that is a number times a fixed shape is projected only once.
Expression ScalarEquation::takeNumberLoads(const Expression& f, std::deque<Samples>& samples, Terms& own) {
  const Mesh& mesh = system_.mesh();
  if (!mesh.problem().hasNumbers()) return f;
  const LinearForm form = split(f);
  Expression rest = form.nonlinear + form.source;
  for (const auto& [name, term] : form.operators) {
    const Expression number = Expression::unknown(name);
    if (mesh.problem().reductions.isNumber(name) && !contains(term.at({}), timeSymbol())) {
      Vector& load = own.byNumber.emplace_back(&samplesOf(number, samples), system_.loadSize()).second;
      projectChecked(system_, GridFunction(term.at({}), mesh.domain(), mesh.points())(0), load, scalar().place,
                     "the coefficient of " + name, mesh.problem().start());
    } else {
      rest = rest + applied(term, number);
    }
  }
  return own.byNumber.empty() ? f : rest;
}

void ScalarEquation::bindWholeWalls(std::deque<Samples>& samples) {
  const Mesh& mesh = system_.mesh();
  for (const WallCondition& wall : wallConditionsOf(whole_, mesh.domain())) {
    const Condition& condition = *wall.condition;
    std::optional<GridTerm>& term = wholeWalls_.emplace_back();
    if (!condition.isDynamic) {
      if (!condition.coupling.isZero()) term.emplace(condition.coupling, regionOf(wall), mesh, samples);
      continue;
    }
    // Such a condition leaves the boundary value as it is.
    const Expression value =
        condition.appliedTo(Expression::unknown(whole_.name), mesh.domain().axes[wall.axis].coordinate);
    const Index size = term.emplace(value, regionOf(wall), mesh, samples).size();
    dynamicWalls_.push_back({wholeWalls_.size() - 1, wallLoadSize_,
                             GridTerm(value + condition.mass, regionOf(wall), mesh, samples),
                             GridTerm(condition.coupling, regionOf(wall), mesh, samples),
                             GridFunction(condition.data, mesh.domain(), pointsAt(mesh, {wall}))});
    onWalls_[wholeWalls_.size() - 1].resize(size);
    wallLoadSize_ += size;
    hasWallTerms_ = true;
  }
}

std::vector<Expression> ScalarEquation::termsOf(const SweepTask& task) const {
  std::vector<Expression> all;
  for (const Part part : allParts) {
    if (task.weight(part) != 0)
      std::ranges::copy(terms_[static_cast<std::size_t>(part)].formulas, std::back_inserter(all));
  }
  return all;
}

// Without a time, it is the linearization.
void ScalarEquation::addInside(Part part, double scale, std::optional<double> t, Span load) {
  Terms& own = terms(part);
  if (scale == 0) return;
  if (!own.byNumber.empty()) {
    WeightedSum sum(load, true);
    for (const auto& [number, shape] : own.byNumber) sum.add(scale * number->number(), shape);
    sum.finish();
  }
  if (!own.inside || (!t && own.inside->readsOnlyZeros())) return;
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

void ScalarEquation::addData(const DynamicWall& wall, double scale, double t, Span sum) const {
  const Span values = reserved(scratch().values, std::ssize(sum));
  wall.data.evaluate(t, values);
  if (!allFinite(values))
    failAsNotFinite(wallConditionsOf(whole_, system_.mesh().domain())[wall.wall].condition->place, "its data are",
                    system_.mesh().problem(), t);
  addScaled(scale, values, sum);
}

void ScalarEquation::applyOnWalls(double mass, double stiffness, double t, Span wallLoad) {
  for (DynamicWall& wall : dynamicWalls_) {
    const Span sum = zeroed(wallLoad.subspan(wall.start, wall.mass.size()));
    for (const auto& [scale, term] : {std::pair(mass, &wall.mass), std::pair(stiffness, &wall.rate)}) {
      if (scale == 0) continue;
      const Span values = reserved(scratch().values, term->size());
      term->evaluate(t, values);
      addScaled(scale, values, sum);
    }
    if (stiffness != 0) addData(wall, stiffness, t, sum);
  }
}

void ScalarEquation::addWalls(const SweepTask& task, std::optional<double> t, View wallLoad, Span state) {
  if (!hasWallTerms_) return;
  for (std::size_t w = 0; w < onWalls_.size(); ++w) {
    zeroed(onWalls_[w]);
    const auto dynamic = std::ranges::find(dynamicWalls_, w, &DynamicWall::wall);
    const double alpha = dynamic == dynamicWalls_.end() ? 1 : task.alpha;
    if (dynamic != dynamicWalls_.end() && t) {
      copyInto(wallLoad.subspan(dynamic->start, onWalls_[w].size()), onWalls_[w]);
      addData(*dynamic, alpha, *t, onWalls_[w]);
    }
    for (const Part part : allParts) {
      std::optional<GridTerm>& term = terms(part).walls[w];
      if (!term || task.weight(part) == 0) continue;
      const Span values = reserved(scratch().values, term->size());
      t ? term->evaluate(*t, values) : term->applyLinearization(values);
      addScaled(task.weight(part) * (isMass(part) ? 1 : alpha), values, onWalls_[w]);
    }
  }
  boundary_.add(onWalls_, state);
}

void ScalarEquation::prepareSolve(const SweepTask& task, double alpha, std::optional<View> load, View wallLoad,
                                  Span right, Span state) {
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
  addWalls(task, t, wallLoad, state);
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
