#pragma once

#include "lathe/solve/direct/boundary_data.hpp"
#include "lathe/solve/direct/forcing.hpp"
#include "lathe/solve/terms/grid_term.hpp"
#include "lathe/solve/terms/modal_term.hpp"
#include "lathe/solve/terms/streamed_terms.hpp"

namespace lathe {

/// The parts of an equation that are evaluated on a grid.
enum class Part : std::uint8_t { stiff, nonstiff, mass, imaginaryStiff, imaginaryMass };
inline constexpr std::array allParts{Part::stiff, Part::nonstiff, Part::mass, Part::imaginaryStiff,
                                     Part::imaginaryMass};

/// Says what a sweep solves: M u - alpha (L u + rest) = load. An equation without dt has no M, alpha or load.
struct SweepTask {
  /// The weight of each Part on the right side. Those of the masses are not multiplied by alpha. The source goes with
  /// the nonstiff part, which an integrator may step explicitly.
  std::array<double, allParts.size()> weights{1, 1};
  double alpha = 1;
  double t = 0;
  double weight(Part part) const { return weights[static_cast<std::size_t>(part)]; }
};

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
  bool isLinear(const SweepTask& task) const;
  /// Returns whether those terms hold the scalar of this name.
  bool reads(const std::string& name, const SweepTask& task) const;

  /// Writes the right side of a solve with `alpha` times the stiffness, and the boundary entries of its state. The
  /// terms are those of the states that the samples hold. Without a load they are linearized, and have no source and no
  /// data.
  void prepareSolve(const SweepTask& task, double alpha, std::optional<View> load, Span right, Span state);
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
    std::optional<GridTerm> inside;
    std::vector<std::optional<GridTerm>> walls;
    Transform projection = Transform::project;
    // These are faster ways to the load of `inside`, where there are any.
    std::optional<ModalTerm> modal;
    StreamedTerms* stream = nullptr;
    std::optional<std::size_t> placeInStream;
  };

  Terms& terms(Part part) { return terms_[static_cast<std::size_t>(part)]; }
  void addInside(Part part, double scale, std::optional<double> t, Span load);
  void addWalls(const SweepTask& task, std::optional<double> t, Span state);

  ScalarSystem& system_;
  const ScalarProblem& whole_;
  BoundaryData boundary_;
  Forcing forcing_;
  bool hasRate_;
  bool hasWallTerms_ = false;
  std::array<Terms, allParts.size()> terms_;
  std::vector<std::optional<GridTerm>> wholeWalls_;  // the terms of the conditions, with those that became couplings
  std::vector<Vector> onWalls_;
};

}  // namespace lathe
