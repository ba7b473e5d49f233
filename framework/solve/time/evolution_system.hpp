#pragma once

#include "lathe/interfaces/time_integrator.hpp"
#include "lathe/solve/time/advection.hpp"
#include "lathe/solve/time/implicit_solve.hpp"

namespace lathe {

/// Where the parts of this rank's state lie in the state of all ranks together.
struct StatePlaces {
  std::vector<Share> parts;
  Index wholeSize = 0;
};

/// All scalars of a problem as one system for an integrator; their states follow one another.
class EvolutionSystem final : public Evolution {
 public:
  /// `step` is a typical one.
  EvolutionSystem(const Mesh& mesh, double step, Warnings& warnings);

  Index stateSize() const { return system_.stateSize(); }
  StatePlaces placesInWhole() const;
  Index loadSize() const override { return system_.loadSize(); }
  void apply(double mass, double stiffness, double t, View u, Span b) override;
  void addForcing(double scale, double t, View u, Span b) override;
  void solve(double alpha, double t, View b, Span u) override;
  void solveImplicit(double alpha, double t, View b, Span u) override;

  /// The grid values of each scalar. Those without a dt follow from the others.
  const std::vector<Vector>& initialValues();
  std::vector<Vector> valuesOf(View state);
  /// The same into arrays of the right sizes, without allocation.
  void valuesOf(View state, std::span<Vector> values);
  /// The reverse, with the boundary values of time t, or without a time those that the values have.
  Vector stateOf(const std::vector<Vector>& values, std::optional<double> t);

  /// Whether the initial values are smooth and meet the conditions, so that a state can hold them.
  bool startsSmoothly();
  Vector initialState();
  /// M times the initial values, whatever they are at the walls.
  Vector initialLoad();

  /// The largest sum over the axes of |speed| / spacing; 0 if nothing advects.
  double courantRate(double t, View state);

  /// The name of the first field with a value that is not finite.
  std::string firstNotFinite(View state) const;
  /// The scalars that are given zero mean.
  std::vector<std::string> floating() const;

 private:
  void solve(const Task& task, View b, Span u);
  void meetConstraints(std::vector<Vector>& values);
  void judgeMismatches(double t, View u);

  const Mesh& mesh_;
  double step_;
  Warnings& warnings_;
  CoupledSystem system_;
  ImplicitSolve implicit_;
  std::vector<Vector> initialValues_;
  std::map<std::string, Vector> corrected_;  // the initial values that a model has changed
  std::vector<std::size_t> watched_;         // floating scalars, until their data have failed to balance
  std::optional<Advection> advection_;
};

}  // namespace lathe
