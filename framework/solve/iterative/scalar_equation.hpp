#pragma once

#include "lathe/solve/direct/boundary_data.hpp"
#include "lathe/solve/direct/forcing.hpp"
#include "lathe/solve/iterative/sweep_task.hpp"
#include "lathe/solve/terms/grid_term.hpp"
#include "lathe/solve/terms/modal_term.hpp"
#include "lathe/solve/terms/streamed_terms.hpp"

namespace lathe {

/// Gives the terms of one scalar's equation that the operators of its subsystem leave out: its source, its boundary
/// data, and its terms on the grid.
class ScalarEquation {
 public:
  /// `whole` is the scalar as the problem has it, before any of its terms became couplings.
  ScalarEquation(ScalarSystem& system, const ScalarProblem& whole);
  /// Builds the terms on the grid, once every scalar has its samples. The components of a field share their streams.
  void bind(std::deque<Samples>& samples, std::map<Part, StreamedTerms>& streams);

  const ScalarProblem& scalar() const { return system_.scalar(); }
  ScalarSystem& system() const { return system_; }
  /// Returns whether this is an evolution and the equation has a dt, of any scalar.
  bool hasRate() const { return hasRate_; }
  /// Returns the terms on the grid that count in a task, inside and at the walls.
  std::vector<Expression> termsOf(const SweepTask& task) const;

  /// Returns the size of the load on the walls that have dynamic conditions. Every rank has all its grid values.
  Index wallLoadSize() const { return wallLoadSize_; }
  /// Sets that load to mass M u + stiffness L(u).
  void applyOnWalls(double mass, double stiffness, double t, Span wallLoad);

  /// Writes the right side of a solve with `alpha` times the stiffness, and the boundary entries of its state. The
  /// terms are those of the states that the samples hold. Without a load they are linearized, and have no source and no
  /// data.
  void prepareSolve(const SweepTask& task, double alpha, std::optional<View> load, View wallLoad, Span right,
                    Span state);
  void linearize(const SweepTask& task);

  /// Adds the terms on the grid of (mass M + stiffness L) u to the load.
  void addRest(double mass, double stiffness, double t, Span load);
  /// Adds scale F(u) to the load.
  void addForcing(double scale, double t, Span load);
  /// Gives the state the boundary values that the whole conditions have, for the states that the samples hold.
  void imposeConditions(double t, Span state);

 private:
  /// The terms of one Part, inside the domain and in the conditions on its walls.
  struct Terms {
    std::vector<Expression> formulas;
    std::vector<std::pair<const Samples*, Vector>> byNumber;  // the load of each number that stands in linear terms
    std::optional<GridTerm> inside;
    std::vector<std::optional<GridTerm>> walls;
    Transform projection = Transform::project;
    // These are faster ways to the load of `inside`, where there are any.
    std::optional<ModalTerm> modal;
    StreamedTerms* stream = nullptr;
    std::optional<std::size_t> placeInStream;
  };

  /// A condition with dt: d/dt mass = rate + data.
  struct DynamicWall {
    std::size_t wall;
    Index start;  // in the load on the walls
    GridTerm mass;
    GridTerm rate;
    GridFunction data;
  };
  Expression takeNumberLoads(const Expression& f, std::deque<Samples>& samples, Terms& own);
  void bindWholeWalls(std::deque<Samples>& samples);
  Terms& terms(Part part) { return terms_[static_cast<std::size_t>(part)]; }
  void addInside(Part part, double scale, std::optional<double> t, Span load);
  void addWalls(const SweepTask& task, std::optional<double> t, View wallLoad, Span state);
  void addData(const DynamicWall& wall, double scale, double t, Span sum) const;

  ScalarSystem& system_;
  const ScalarProblem& whole_;
  BoundaryData boundary_;
  Forcing forcing_;
  bool hasRate_;
  bool hasWallTerms_ = false;
  std::array<Terms, allParts.size()> terms_;
  std::vector<std::optional<GridTerm>> wholeWalls_;  // the terms of the conditions, with those that became couplings
  std::vector<Vector> onWalls_;
  std::deque<DynamicWall> dynamicWalls_;
  Index wallLoadSize_ = 0;
};

}  // namespace lathe
