#pragma once

#include "lathe/interfaces/time_integrator.hpp"
#include "lathe/solve/iterative/newton.hpp"
#include "lathe/solve/time/advection.hpp"

namespace lathe {

/// Says where the parts of this rank's state lie in the state of all ranks together.
struct StatePlaces {
  std::vector<Share> parts;
  Index wholeSize = 0;
};

/// Presents all scalars of a problem to an integrator as one system. Their states follow one another in its state.
class EvolutionSystem final : public Evolution {
 public:
  /// `step` is the size of a typical time step.
  EvolutionSystem(const Mesh& mesh, double step, Warnings& warnings);

  Index stateSize() const { return system_.stateSize(); }
  StatePlaces placesInWhole() const;
  Index loadSize() const override { return system_.layout().loadSize(); }
  void apply(double mass, double stiffness, double t, View u, Span b) override;
  void addForcing(double scale, double t, View u, Span b) override;
  void solve(double alpha, double t, View b, Span u) override;
  void solveImplicit(double alpha, double t, View b, Span u) override;

  /// Returns the initial grid values, [scalar][grid point]. Those of scalars without a dt follow from the others.
  const std::vector<Vector>& initialValues();
  /// Returns the grid values of a state, [scalar][grid point].
  std::vector<Vector> valuesOf(View state);
  /// Writes the grid values of a state into arrays of the right sizes, without allocation.
  void valuesOf(View state, std::span<Vector> values);
  /// Returns the grid values of a state at time t, with the multipliers computed anew from the other scalars.
  std::vector<Vector> consistentValuesOf(View state, double t, double step);
  /// Returns the size of which each scalar holds the round-off after a step, from the magnitudes of all scalars.
  /// It lasts until the next call.
  View drivesOf(View magnitudes, double step);
  /// Returns the state that has these grid values. With a time, it gets the boundary values of that time, and without
  /// one it keeps those that the grid values have.
  Vector stateOf(const std::vector<Vector>& values, std::optional<double> t);

  /// Returns whether the initial values are smooth and meet the conditions, so that a state can hold them.
  bool startsSmoothly(double step);
  Vector initialState();
  /// Returns M times the initial values, whatever they are at the walls.
  Vector initialLoad();

  /// Returns the largest sum over the axes of |speed| / spacing, which is 0 if nothing advects.
  double courantRate(double t, View state);

  /// Returns the name of the first field with a value that is not finite.
  std::string firstNotFinite(View state) const;
  /// Returns the names of the scalars that are given zero mean.
  std::vector<std::string> floatingScalars() const;

 private:
  void solve(const SweepTask& task, View b, Span u);
  void takeShortStep(double t, double alpha, Vector& state);
  void meetConstraints(std::vector<Vector>& values);
  void warnOfMismatches(double t, View u);

  const Mesh& mesh_;
  double step_;
  Warnings& warnings_;
  CoupledSystem system_;
  Newton newton_;
  std::vector<Vector> initialValues_;
  std::map<std::string, Vector> corrected_;  // the initial values that a model has changed
  std::vector<std::size_t> watched_;         // floating scalars, until their data have failed to balance
  std::optional<Advection> advection_;
  Vector fieldSizes_;
  Vector drives_;  // by scalar
};

}  // namespace lathe
