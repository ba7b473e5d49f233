#include "lathe/solve/direct/boundary_data.hpp"

#include <compare>

namespace lathe {

namespace {

// Tells whether a condition holds a derivative of this scalar along an axis.
bool readsAlong(const Condition& condition, const std::string& name, const DomainAxis& axis) {
  return orderIn(condition.coupling, name, axis.name) > 0;
}

// Tells whether a condition says, on its rim with another wall, what a condition of another scalar on that wall says
// too. The shear stress is such a one: each wall gives its own slope by that of the other.
bool isMirrored(const WallCondition& wall, const WallCondition& other, const std::string& name,
                const Problem& problem) {
  const std::vector<DomainAxis>& axes = problem.domain.axes;
  return std::ranges::any_of(problem.scalars, [&](const ScalarProblem& partner) {
    const auto readsBack = [&](const Condition& condition) { return readsAlong(condition, name, axes[wall.axis]); };
    return partner.name != name && readsAlong(*wall.condition, partner.name, axes[other.axis]) &&
           std::ranges::any_of(partner.conditions[other.axis][other.side], readsBack);
  });
}

}  // namespace

BoundaryData::BoundaryData(ScalarSystem& system) : system_(system) {
  const Mesh& mesh = system.mesh();
  for (const WallCondition& where : wallConditionsOf(system.scalar(), mesh.domain())) {
    // The data of a dynamic condition are a rate, and its boundary value comes with the load.
    const Expression data = where.condition->isDynamic ? 0 : where.condition->data;
    walls_.push_back({where, GridFunction(data, mesh.domain(), pointsAt(mesh, {where}))});
    changesInTime_ = changesInTime_ || contains(data, timeSymbol());
  }
  for (Wall& wall : walls_) {
    locate(wall);
    boundaryPlaces_.insert(boundaryPlaces_.end(), wall.places.begin(), wall.places.end());
  }
  std::ranges::sort(boundaryPlaces_);
  boundaryPlaces_.erase(std::ranges::unique(boundaryPlaces_).begin(), boundaryPlaces_.end());
  for (Wall& wall : walls_) {
    for (Index& place : wall.places) place = std::ranges::lower_bound(boundaryPlaces_, place) - boundaryPlaces_.begin();
  }
  values_.resize(boundaryPlaces_.size());
  evaluate(mesh.problem().start());
}

// On a rim, each wall has its own idea of the other's boundary value. The conditions of the highest order decide: a
// change of slope hardly shows in the values, while a change of value makes a large false flux.
// A mirrored condition would leave its value there open, so it yields to any other.
void BoundaryData::locate(Wall& wall) const {
  const int axis = wall.where.axis;
  const auto priorityOf = [&](const WallCondition& own, const WallCondition& other) {
    return std::pair(!isMirrored(own, other, system_.scalar().name, system_.mesh().problem()), own.condition->order());
  };
  std::array<std::vector<std::strong_ordering>, mostAxes> ranks;  // [axis][datum]: this wall against that
  for (const Wall& other : walls_) {
    ranks[other.where.axis].push_back(other.where.axis == axis ? std::strong_ordering::equal
                                                               : priorityOf(wall.where, other.where) <=>
                                                                     priorityOf(other.where, wall.where));
  }

  Index start = 0;
  for (const Block& block : system_.blocks()) {
    const Shape face = block.shapeAfter(Transform::analyze, axis);
    for (Index i = 0; i < face.size(); ++i) {
      Position at = face.position(i);
      at[axis] = block.axis(axis).size() + wall.where.datum;
      bool yields = false;
      int peers = 0;
      for (int a = 0; a < system_.mesh().axisCount(); ++a) {
        const Index datum = at[a] - block.axis(a).size();
        if (datum < 0) continue;
        yields = yields || std::is_lt(ranks[a][datum]);
        peers += std::is_eq(ranks[a][datum]) ? 1 : 0;
      }
      wall.places.push_back(start + block.stateShape().offset(at));
      wall.shares.push_back(yields ? 0 : 1.0 / peers);
    }
    start += block.stateShape().size();
  }
}

// After a shift by +1, the unknowns hold the projection of the whole function, and keep holding it
// when a boundary value is changed before the shift back.
void BoundaryData::shiftByLiftings(double sign, Span states, int flatAxis) const {
  for (const Block& block : system_.blocks()) {
    const Shape shape = block.shapeAfter(Transform::analyze, flatAxis);
    const Span state = states.first(shape.size());
    for (int a = 0; a < system_.mesh().axisCount(); ++a) {
      const AxisForm& axis = block.axis(a);
      if (a != flatAxis && axis.data() > 0)
        addAlong(axis.liftingFits(), sign, shape.along(a), axis.size(), state, state);
    }
    states = states.subspan(shape.size());
  }
}

void BoundaryData::gather(Span boundaryEntries) const {
  zeroed(boundaryEntries);
  for (const Wall& wall : walls_) {
    for (std::size_t i = 0; i < wall.places.size(); ++i)
      boundaryEntries[wall.places[i]] += wall.shares[i] * wall.analyzed[i];
  }
}

// Even data that agree at a rim may not once they are on the grid: the end slope of the interpolant
// of a sharp profile is far from the true one.
bool BoundaryData::rimsDisagree(View boundaryEntries) const {
  // Empirical: this share of the largest entry covers the round-off of the transforms. A smaller one would reconcile
  // rims that agree, and a larger one would let a real difference spread from the rim.
  constexpr double roundOff = 1e-12;
  if (system_.mesh().axisCount() == 1) return false;
  const double allowed = roundOff * team::maxAbs(boundaryEntries);
  return team::any(std::ranges::any_of(walls_, [&](const Wall& wall) {
    for (std::size_t i = 0; i < wall.places.size(); ++i) {
      if (std::abs(boundaryEntries[wall.places[i]] - wall.analyzed[i]) > allowed) return true;
    }
    return false;
  }));
}

void BoundaryData::evaluate(double t) {
  time_ = t;
  for (Wall& wall : walls_) {
    const Span onGrid = reserved(onGrid_, wall.data.shape().size());
    wall.data.evaluate(t, onGrid);
    if (!allFinite(onGrid)) failAsNotFinite(wall.where.condition->place, "its data are", system_.mesh().problem(), t);
    system_.transform(Transform::analyze, onGrid, reserved(wall.analyzed, std::ssize(wall.places)), wall.where.axis);
  }
  joinWalls(values_);
}

// Combines the analyzed data of all walls, and keeps any disagreement between them to a narrow layer at the rim.
void BoundaryData::joinWalls(Span boundaryEntries) {
  gather(boundaryEntries);
  if (!rimsDisagree(boundaryEntries)) return;
  for (Wall& wall : walls_) shiftByLiftings(1, wall.analyzed, wall.where.axis);
  gather(boundaryEntries);
  const Span state = zeroed(reserved(wholeState_, system_.stateSize()));
  for (std::size_t i = 0; i < boundaryPlaces_.size(); ++i) state[boundaryPlaces_[i]] = boundaryEntries[i];
  shiftByLiftings(-1, state, -1);
  for (std::size_t i = 0; i < boundaryPlaces_.size(); ++i) boundaryEntries[i] = state[boundaryPlaces_[i]];
}

void BoundaryData::add(const std::vector<Vector>& onWalls, Span state) {
  for (std::size_t w = 0; w < walls_.size(); ++w) {
    if (onWalls[w].empty()) {
      zeroed(walls_[w].analyzed);
    } else {
      system_.transform(Transform::analyze, onWalls[w], walls_[w].analyzed, walls_[w].where.axis);
    }
  }
  joinWalls(reserved(added_, std::ssize(boundaryPlaces_)));
  for (std::size_t i = 0; i < boundaryPlaces_.size(); ++i) state[boundaryPlaces_[i]] += added_[i];
}

void BoundaryData::clear(Span state) const {
  for (const Index place : boundaryPlaces_) state[place] = 0;
}

void BoundaryData::impose(double t, Span state) {
  if (changesInTime_ && t != time_) evaluate(t);
  for (std::size_t i = 0; i < boundaryPlaces_.size(); ++i) state[boundaryPlaces_[i]] = values_[i];
}

}  // namespace lathe
