#pragma once

#include "lathe/discrete/mesh/solution.hpp"
#include "lathe/solve/iterative/schedule.hpp"

namespace lathe {

/// Poses the equations of all scalars of a problem as the fixed point u = Phi(u), where Phi solves each scalar's
/// equation directly with all else on the right side. States, loads and grid values are those of the scalars, one after
/// another. Iterations work on grid values, which mean the same for any basis or constants.
class CoupledSystem {
 public:
  /// The plan must have arranged its scalars for sweeps.
  CoupledSystem(const Mesh& mesh, const Plan& plan);

  const Mesh& mesh() const { return mesh_; }
  std::size_t count() const { return equations_.size(); }
  ScalarEquation& operator[](std::size_t i) { return equations_[i]; }
  const ScalarEquation& operator[](std::size_t i) const { return equations_[i]; }
  std::deque<Samples>& samples() { return samples_; }

  /// Returns the number of grid values that this rank holds, of all scalars.
  Index size() const { return static_cast<Index>(count()) * mesh_.shape().size(); }
  /// Returns the number of grid values of all ranks together.
  Index wholeSize() const { return static_cast<Index>(count()) * mesh_.wholeShape().size(); }
  Index stateSize() const { return stateStarts_.back(); }
  Index loadSize() const { return loadStarts_.back(); }
  template <class T>
  std::span<T> stateOf(std::size_t i, std::span<T> all) const {
    return all.subspan(stateStarts_[i], stateStarts_[i + 1] - stateStarts_[i]);
  }
  template <class T>
  std::span<T> loadOf(std::size_t i, std::span<T> all) const {
    return all.empty() ? all : all.subspan(loadStarts_[i], loadStarts_[i + 1] - loadStarts_[i]);
  }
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
  /// Returns the names of the scalars that are given zero mean.
  std::vector<std::string> floatingScalars() const;

  /// Turns grid values into a state.
  void analyze(View values, Span state);
  /// Turns a state into grid values, and gives each floating scalar zero mean.
  void synthesize(View state, Span values);
  /// Hands a state to the samples.
  void load(View state);
  /// Fills in the boundary values, with the rest of the state in any conditions that hold it.
  void imposeConditions(double t, Span state);

  const Schedule& scheduleOf(const SweepTask& task);
  /// Solves for each scalar in turn, with the newest values of the others (Gauss-Seidel).
  void sweep(const SweepTask& task, View right, Span state);
  /// Sweeps over the schedule's cycle alone. Without a right side, it solves the linearized equations.
  void sweepCycle(const SweepTask& task, std::optional<View> right, Span state);
  /// Sets the result to Phi(u) - u, where u is `values`.
  void residual(const SweepTask& task, View right, View values, Span result);
  /// Linearizes Phi at the values of the last residual, which gives Phi'.
  void linearize(const SweepTask& task);
  /// Does one sweep for x = Phi' x + offset. It reads only the feedback scalars of x, and without an offset writes only
  /// them. An empty x is zero.
  void sweepLinearly(const SweepTask& task, View x, View offset, Span result);
  /// Sets the result to Phi' x.
  void respondLinearly(const SweepTask& task, View x, Span result);

 private:
  void analyze(std::size_t i, View values);

  const Mesh& mesh_;
  std::deque<ScalarEquation> equations_;
  std::deque<Samples> samples_;
  std::map<std::size_t, std::map<Part, StreamedTerms>> streams_;  // by field
  std::vector<Index> stateStarts_{0};
  std::vector<Index> loadStarts_{0};
  std::array<std::optional<Schedule>, 1U << allParts.size()> schedules_;  // by the parts that count
  Vector state_;
};

/// Returns the values of all scalars on another mesh, one after another, as a CoupledSystem holds them.
Vector valuesOn(const Mesh& other, const Solution& solution);

}  // namespace lathe
