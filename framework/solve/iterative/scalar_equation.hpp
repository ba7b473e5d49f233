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

/// What is solved: M u - alpha (L u + rest) = load. An equation without dt has no M, alpha or load.
struct Task {
  /// Of each part on the right side; those of the masses are not multiplied by alpha. The source goes
  /// with the nonstiff part, which an integrator may step explicitly.
  std::array<double, allParts.size()> weights{1, 1};
  double alpha = 1;
  double t = 0;
  /// Whether only the parts count, and not the shift that the direct solver needs.
  bool isBare = false;

  double weight(Part part) const { return weights[static_cast<std::size_t>(part)]; }
};

/// One scalar's equation: a direct solver for its operators, and its other terms on the right side.
class ScalarEquation {
 public:
  ScalarEquation(const Mesh& mesh, const ScalarPlan& plan);
  /// Once every scalar has its samples. The components of a field share their streams.
  void bind(std::deque<Samples>& samples, std::map<Part, StreamedTerms>& streams);

  const ScalarProblem& scalar() const { return part_->scalar; }
  ScalarSystem& system() { return *system_; }
  const ScalarSystem& system() const { return *system_; }
  bool hasOwnRate() const { return part_->hasOwnRate; }
  bool floats() const { return part_->floats; }
  bool isLinear(const Task& task) const;
  /// Whether respond() depends on this scalar.
  bool reads(const std::string& name, const Task& task) const;

  /// Solves for the state, with the right side from the states that the samples hold. `state` is this
  /// scalar's on entry.
  void respond(const Task& task, View load, Span state);
  void linearize(const Task& task);
  /// The same for the linearized equation, which has no data.
  void respondLinearly(const Task& task, Span state);
  /// What the last respond() of a floating scalar had to take from its source, and its share in the state.
  double mismatch() const { return mismatch_; }
  double mismatchShare(View state) const;

  /// load = (mass M + stiffness L) u, and load += scale F(u).
  void apply(double mass, double stiffness, double t, View state, Span load);
  void addForcing(double scale, double t, Span load);
  void imposeConditions(double t, Span state);
  /// Gives a floating scalar zero mean.
  void synthesize(View state, Span values);

 private:
  struct Terms {
    std::optional<GridTerm> inside;
    std::vector<std::optional<GridTerm>> walls;
    Transform projection = Transform::project;
    // Faster ways to the load of `inside`, where there are any.
    std::optional<ModalTerm> modal;
    StreamedTerms* stream = nullptr;
    std::optional<std::size_t> placeInStream;
  };

  Terms& terms(Part part) { return terms_[static_cast<std::size_t>(part)]; }
  void addInside(Part part, double scale, std::optional<double> t, Span load);
  void addWalls(const Task& task, std::optional<double> t, Span state);
  void solve(const Task& task, bool isLinearized, View load, Span state);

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
