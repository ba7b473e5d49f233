#pragma once

#include "lathe/solve/direct/boundary_data.hpp"
#include "lathe/solve/direct/forcing.hpp"
#include "lathe/solve/direct/null_mode.hpp"
#include "lathe/solve/plan/plan.hpp"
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
  /// Whether only the parts count, and not the shift that the direct solver needs.
  bool isBare = false;

  double weight(Part part) const { return weights[static_cast<std::size_t>(part)]; }
};

/// Solves one scalar's equation for given values of all scalars. It has a direct solver for its operators, and puts its
/// other terms on the right side.
class ScalarEquation {
 public:
  ScalarEquation(const Mesh& mesh, const ScalarPlan& plan);
  /// Builds the terms of the right side, once every scalar has its samples. The components of a field share their
  /// streams.
  void bind(std::deque<Samples>& samples, std::map<Part, StreamedTerms>& streams);

  const ScalarProblem& scalar() const { return part_->scalar; }
  ScalarSystem& system() { return *system_; }
  const ScalarSystem& system() const { return *system_; }
  bool hasOwnRate() const { return part_->hasOwnRate; }
  bool floats() const { return part_->floats; }
  bool isLinear(const SweepTask& task) const;
  /// Returns whether respond() depends on the scalar of this name.
  bool reads(const std::string& name, const SweepTask& task) const;

  /// Solves for the state, with the right side from the states that the samples hold. On entry, `state` is this
  /// scalar's present one.
  void respond(const SweepTask& task, View load, Span state);
  void linearize(const SweepTask& task);
  /// Solves the linearized equation as respond() does the full one. It has no source and no boundary data.
  void respondLinearly(const SweepTask& task, Span state);
  /// Returns what the last respond() of a floating scalar had to take from its source.
  double mismatch() const { return mismatch_; }
  /// Returns the share that the effect of mismatch() has in the state.
  double mismatchShare(View state) const;

  /// Sets load = (mass M + stiffness L) u.
  void apply(double mass, double stiffness, double t, View state, Span load);
  /// Adds scale F(u) to the load.
  void addForcing(double scale, double t, Span load);
  void imposeConditions(double t, Span state);
  /// Turns the state into grid values, and gives a floating scalar zero mean.
  void synthesize(View state, Span values);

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
  void solve(const SweepTask& task, bool isLinearized, View load, Span state);

  std::shared_ptr<const DirectPart> part_;
  std::unique_ptr<ScalarSystem> system_;
  std::unique_ptr<BoundaryData> boundary_;
  std::unique_ptr<Forcing> forcing_;
  std::optional<NullMode> nullMode_;
  bool hasRate_;  // whether it has a dt, of any scalar
  bool hasWallTerms_ = false;
  std::array<Terms, allParts.size()> terms_;
  std::pair<double, double> shift_{NAN, 0};  // alpha, and the shift for it
  double mismatch_ = 0;
  std::vector<Vector> onWalls_;
};

}  // namespace lathe
