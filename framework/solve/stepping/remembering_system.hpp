#pragma once

#include "lathe/interfaces/time_integrator.hpp"

namespace lathe {

/// Wraps a system and remembers its latest solve, so that the same factors can turn a change of the load into a change
/// of the state.
class RememberingSystem final : public Evolution {
 public:
  explicit RememberingSystem(Evolution& system) : system_(system) {}

  Index loadSize() const override { return system_.loadSize(); }
  void apply(double mass, double stiffness, double t, View u, Span b) override {
    system_.apply(mass, stiffness, t, u, b);
  }
  void addForcing(double scale, double t, View u, Span b) override { system_.addForcing(scale, t, u, b); }
  void solve(double alpha, double t, View b, Span u) override {
    load_.assign(b.begin(), b.end());
    system_.solve(alpha, t, b, u);
    state_.assign(u.begin(), u.end());
    alpha_ = alpha;
    time_ = t;
  }
  void solveImplicit(double alpha, double t, View b, Span u) override {
    system_.solveImplicit(alpha, t, b, u);
    alpha_ = 0;
  }

  /// Tells whether the latest solve took F as given. Only then are alpha(), load() and addChange() valid.
  bool wasExplicit() const { return alpha_ > 0; }
  double alpha() const { return alpha_; }
  Span load() { return load_; }
  /// Solves again with load() as it is now, and adds the change of the result to `sum`.
  void addChange(Span sum) {
    addScaled(-1, state_, sum);
    system_.solve(alpha_, time_, load_, state_);
    addScaled(1, state_, sum);
  }

 private:
  Evolution& system_;
  Vector load_;
  Vector state_;
  double alpha_ = 0;
  double time_ = 0;
};

}  // namespace lathe
