#pragma once

#include "lathe/analysis/analysis.hpp"
#include "lathe/analysis/eigen/eigen_keys.hpp"
#include "lathe/solve/eigen/eigen_solver.hpp"

namespace lathe {

/// The growth rates of small disturbances to a steady state, largest real part first.
struct GrowthRates {
  ComplexVector values;
  double noise = 0;  ///< a real part below this cannot be told from zero
  Warnings warnings = {};
};

/// Returns how many more modes than are wanted a search for the largest growth rates looks at.
Index spareCandidates(const EigenSolver& solver);

/// The eigenproblem of small disturbances, ready to be solved.
struct Disturbances {
  std::shared_ptr<const Mesh> mesh;  ///< keeps the solver's mesh alive; null if the caller does
  std::unique_ptr<EigenSolver> solver;
};

/// Finds the growth rates of steady states, as the `stability` section of a deck asks. It goes with any analysis of
/// steady states.
class Stability {
 public:
  /// Reads the `stability` section. Returns nothing if the deck lacks it.
  static std::optional<Stability> read(const DeckNode& root, Scope& scope);

  /// Returns the traits of an analysis of steady states that also finds their growth rates.
  Analysis::Traits traits() const;
  /// Refuses a disturbance whose equations are not well posed, without solving anything.
  void check(const Problem& problem) const;
  /// Returns the growth rates about the state `steady`, which holds the grid values of all scalars, one after another.
  GrowthRates growthRates(const Mesh& mesh, View steady) const;
  /// Returns the eigenproblem about that state. Its modes are ranked by their distance from `near` if that is given,
  /// and otherwise by their real parts.
  Disturbances disturbances(const Mesh& mesh, View steady, std::optional<Complex> near = std::nullopt) const;

 private:
  struct Request {
    EigenRequest rates;
    int mode;  // the azimuthal wavenumber of the disturbance
  };

  explicit Stability(const DeckNode& section);
  Request requestIn(Scope& scope) const;
  Request requestFor(const Problem& problem) const;

  // These may depend on a parameter, so they are evaluated for each problem.
  std::string place_;
  Shift shift_;
  std::optional<Formula> count_;
  std::optional<Formula> mode_;
};

}  // namespace lathe
