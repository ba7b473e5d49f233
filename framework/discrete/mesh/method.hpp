#pragma once
#include "lathe/discrete/mesh/padding.hpp"
#include "lathe/interfaces/basis.hpp"
#include "lathe/interfaces/mapping.hpp"

namespace lathe {

/// Holds what the `solver` section says.
struct SolverChoice {
  enum class Kind : std::uint8_t { automatic, direct, iterative };
  /// The default is a few hundred units of round-off, and docs/systems.md states it.
  static constexpr double defaultTolerance = 1e-13;

  Kind kind = Kind::automatic;
  double tolerance = defaultTolerance;           ///< the error at which an iteration ends, relative to each field
  std::optional<int> iterations = std::nullopt;  ///< the most iterations of one linear solve
  std::string place = {};
};

/// Says how one axis is discretized.
struct AxisMethod {
  Chosen<Basis> basis;
  Chosen<Mapping> mapping;
  Index n;
  std::string sizePlace;     ///< the place in the deck to which messages about n point
  bool isAutomatic = false;  ///< whether lathe chooses n
  Dealiasing dealiasing = {};
  double padding = 1;        ///< the factor on the points of the grid for nonlinear terms
  SolverChoice solver = {};  ///< the same for all axes
};

/// Says what an automatic n must reach, and what the search for it may cost.
struct Accuracy {
  double tolerance = 0;
  double seconds = 0;
  std::optional<std::string> place = std::nullopt;  ///< the place of the tolerance, if the deck gives one
};

/// Says how a deck wants its problem solved, with the defaults filled in.
struct Method {
  std::vector<AxisMethod> axes;
  Accuracy accuracy;
};

/// Holds the number of points n for each axis.
using Sizes = std::vector<Index>;

/// Says how an analysis gets its n, where the deck gives none.
struct SizeRule {
  std::string defaultKey = "n";      ///< the entry of defaults.yaml
  std::string whyNotAutomatic = {};  ///< the refusal of `n: auto`; empty if the result converges with n
};

/// Returns the basis that an axis gets if the deck names none.
Chosen<Basis> defaultBasisFor(const DomainAxis& axis, Scope& scope);

/// Reads the sections `discretization` and `solver`, if the deck has them. An automatic axis gets the first n that a
/// search tries.
Method readMethod(const DeckNode& root, const Problem& problem, const SizeRule& rule, Scope& scope);

}  // namespace lathe
