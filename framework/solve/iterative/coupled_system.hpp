#pragma once

#include <algorithm>
#include <memory>

#include "lathe/discrete/mesh/solution.hpp"
#include "lathe/discrete/spaces/drives.hpp"
#include "lathe/solve/direct/null_mode.hpp"
#include "lathe/solve/iterative/number_equation.hpp"
#include "lathe/solve/iterative/scalar_equation.hpp"
#include "lathe/solve/iterative/schedule.hpp"
#include "lathe/solve/iterative/schur_factors.hpp"
#include "lathe/solve/iterative/state_layout.hpp"
#include "lathe/solve/plan/plan.hpp"

namespace lathe {

/// Holds the discrete equations of all scalars, R(u) = A u + N(u) - b = 0. A is the block operators of the subsystems,
/// which are solved directly, and N is the terms on the grid. Where N does not feed back, one sweep over the subsystems
/// is the solution. Otherwise A preconditions an iteration.
///
/// The numbers are borders of A. A sweep solves for the fields with the numbers as they are, finds the change of the
/// numbers from their Schur complement, and adds the fields' responses to that change.
///
/// Vectors are states and loads as layout() has them. Grid values, which mean the same for any basis or constants, are
/// those of the scalars in the problem's order.
class CoupledSystem {
 public:
  /// The plan must come from planSystem().
  CoupledSystem(const Mesh& mesh, const Plan& plan);

  const Mesh& mesh() const { return mesh_; }
  const StateLayout& layout() const { return layout_; }
  std::size_t count() const { return equations_.size(); }
  const ScalarProblem& scalar(std::size_t i) const { return mesh_.problem().scalars[i]; }
  /// Returns the equation of a scalar that is not a number.
  const ScalarEquation& operator[](std::size_t i) const { return *equations_[i]; }
  std::deque<Samples>& samples() { return samples_; }
  Drives& drives() const { return drives_ ? *drives_ : drives_.emplace(mesh_); }
  Index stateSize() const { return layout_.stateSize(); }

  /// Returns the number of grid values that this rank holds, of all scalars.
  Index size() const { return static_cast<Index>(count()) * mesh_.shape().size(); }
  /// Returns the number of grid values of all ranks together.
  Index wholeSize() const { return static_cast<Index>(count()) * mesh_.wholeShape().size(); }
  template <class T>
  std::span<T> valuesOf(std::size_t i, std::span<T> all) const {
    return all.subspan(i * mesh_.shape().size(), mesh_.shape().size());
  }
  /// Splits the grid values of all scalars into [scalar][grid point].
  std::vector<Vector> separated(View values) const;
  /// Returns the grid values of each scalar's `initial` formula.
  Vector initialValues() const;
  /// Returns grid values of size 1 and of no particular shape.
  Vector arbitraryValues() const;

  /// Turns grid values, of one scalar or of all, into a state.
  void analyze(std::size_t i, View values, Span state) const;
  Vector analyzed(View values) const;
  /// Gives each hidden number that stands for a reduction the value of that reduction.
  void completeReductions(double t, Span state);
  /// Turns a state into grid values, of one scalar or of all. Each floating scalar gets zero mean.
  void synthesize(std::size_t i, View state, Span values) const;
  Vector synthesized(View state) const;
  /// Hands a state to the samples.
  void load(View state);
  /// Fills in the boundary values, with the rest of the state in any conditions that hold it.
  void imposeConditions(double t, Span state);

  /// Tells whether a scalar is fixed only up to a constant.
  bool floats(std::size_t i) const { return floating_.contains(i); }
  std::vector<std::string> floatingScalars() const;
  /// What had to be taken from the source of a floating scalar in its last solve, and the share of that in its state.
  struct Mismatch {
    double integral;
    double share;
  };
  Mismatch mismatchOf(std::size_t i, View state) const;
  /// Refuses a subsystem whose operator is singular at this alpha, with the scalars that it leaves open.
  void requireRegular(const SweepTask& task);

  /// Sets load = (mass M + stiffness L) u, which is zero for an equation without dt.
  void apply(double mass, double stiffness, double t, View state, Span load);
  /// Returns the terms under dt in a scalar's equation that have become couplings.
  Expression coupledMassOf(std::size_t i) const;
  /// Adds scale F(u) to the load.
  void addForcing(double scale, double t, View state, Span load);

  const Schedule& scheduleOf(const SweepTask& task);
  /// Returns whether the terms on the grid that count in a task hold the scalar.
  bool reads(std::size_t i, const SweepTask& task) const;
  /// Has the next residual or sweep linearize the borders anew, if they depend on the state. Returns whether they do.
  bool forgetBorders(const SweepTask& task);
  /// Takes over the Schur complement of a steady system with nearly the same equations, so that the residuals of the
  /// two can be subtracted even where it is singular.
  void adoptBorders(const CoupledSystem& other);
  /// Tells whether the linearized cycle is the same at all times and states.
  bool isCycleConstant(const SweepTask& task) { return scheduleOf(task).isCycleConstant; }
  /// Solves for each subsystem in turn, with the newest values of the others (Gauss-Seidel). With `onlyCycle` it stops
  /// after the last one that feeds back.
  void sweep(const SweepTask& task, View load, Span state, bool onlyCycle = false);
  /// Sets the result to -A^-1 R(u): the residual, in the units of a change of the state.
  void residual(const SweepTask& task, View load, View state, Span result);

  /// Linearizes N at the state that the samples hold, as that of the last residual. With it, K = -A^-1 N'.
  void linearize(const SweepTask& task);
  /// Does the same for the subsystems of the cycle alone.
  void linearizeCycle(const SweepTask& task);
  /// Does one sweep for x = K x + offset. It reads only the feedback scalars of x, and without an offset writes only
  /// the cycle. An empty x is zero.
  void sweepLinearly(const SweepTask& task, View x, View offset, Span result);
  /// Sets the result to K x.
  void respondLinearly(const SweepTask& task, View x, Span result);

 private:
  struct Subsolver {
    Subsolver(const Mesh& mesh, const SubsystemPlan& plan);
    OperatorWeights weightsFor(const SweepTask& task) const { return {1, hasRate ? -task.alpha : -1, task.t}; }
    void solve(OperatorWeights weights, View load, Span state);

    std::shared_ptr<BlockOperator> assembled;
    BlockOperator& system;
    std::optional<NullModes> nullModes;
    bool needsCheck;  // whether it must be regular, and nothing has shown that yet
    bool hasRate = false;
    Vector mismatches;  // of the last solve that was not linearized
  };

  /// A number that is the constant in a floating scalar.
  struct Level {
    std::size_t number;
    std::size_t scalar;
    std::size_t part = 0;
    std::optional<std::size_t> nullMode = std::nullopt;  // none if the operator fixes the scalar after all
    Vector constant = {};                                // the state of the function 1
    double mismatch = 0;                                 // of the last solve
  };
  /// The borders of A for one task, with the fields eliminated.
  struct Borders {
    double alpha;
    double t;
    std::vector<Vector> responses;  // the state that a unit of each number adds; empty if it adds none
    SchurFactors factors;
  };
  std::vector<Expression> termsOf(std::size_t i, const SweepTask& task) const;
  void linearize(std::size_t i, const SweepTask& task);
  /// Returns the place of a scalar among the numbers.
  std::size_t placeOfNumber(std::size_t i) const { return std::ranges::find(numbers_, i) - numbers_.begin(); }
  bool isNumbers(std::size_t part) const { return part == subsolvers_.size(); }

  // coupled_borders.cpp has these.
  void addNumbers();
  void addLevels(std::size_t part, const SweepTask& task, Span state);
  /// Returns the borders. They are made if need be, about `state` or else at the last linearization, and that
  /// overwrites the samples.
  const Borders& bordersFor(const SweepTask& given, View state = {});
  Borders makeBorders(const SweepTask& task);
  Vector sizesOfTerms(const SweepTask& task, View response);
  [[noreturn]] void refuseDefect(SchurFactors::Defect defect) const;
  /// Sets `change_` to the residuals of the numbers. No load means linearized terms.
  void findResiduals(const SweepTask& task, std::optional<View> load);
  /// Writes the numbers that their equations ask for at the states that the samples hold.
  void respondWithNumbers(const SweepTask& task, std::optional<View> load, Span state);
  /// Does the same, adds an offset, and moves the fields that came before along with them.
  void sweepNumbers(const SweepTask& task, std::optional<View> load, View offset, Span state);

  /// Solves for one subsystem in `state`, with the terms on the grid from the samples. No load means linearized terms.
  void respond(std::size_t part, const SweepTask& task, std::optional<View> load, Span state);
  void loadSubsystem(std::size_t part, View state);

  const Mesh& mesh_;
  std::deque<Subsolver> subsolvers_;
  std::vector<std::vector<std::size_t>> members_;                        // by subsystem, and then the numbers
  std::map<std::size_t, std::pair<std::size_t, std::size_t>> floating_;  // by scalar: its subsystem and its null mode
  StateLayout layout_;
  std::vector<std::unique_ptr<ScalarEquation>> equations_;  // by scalar; null for a number
  std::vector<std::size_t> numbers_;
  std::deque<NumberEquation> numberEquations_;
  std::vector<Level> levels_;
  bool isForPencil_;
  std::deque<Samples> samples_;
  std::map<std::size_t, std::map<Part, StreamedTerms>> streams_;          // by field
  std::array<std::optional<Schedule>, 1U << allParts.size()> schedules_;  // by the parts that count
  std::array<std::optional<Borders>, 1U << allParts.size()> borders_;
  std::vector<std::map<std::size_t, std::array<double, allParts.size()>>> gains_;  // [number][field's scalar][part]
  Vector change_;
  Vector right_;
  mutable std::optional<Drives> drives_;  // made on first use, since a direct solve needs none
};

/// Returns the values of all scalars on another mesh, one after another, as a CoupledSystem holds them.
Vector valuesOn(const Mesh& other, const Solution& solution);

}  // namespace lathe
