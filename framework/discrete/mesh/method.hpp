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

/// Says how one piece of an axis is discretized.
struct PieceMethod {
  Chosen<Basis> basis;
  Chosen<Mapping> mapping;
  Index n;
  bool isAutomatic = false;  ///< whether lathe chooses n
  bool namesBasis = false;   ///< whether the deck does; otherwise it is the default for this kind of interval
  bool namesMapping = false;
};

/// Says how one axis is discretized.
struct AxisMethod {
  std::vector<PieceMethod> pieces;
  std::string sizePlace;  ///< the place in the deck to which messages about n point
  AxisBreaks breaks = {};
  bool hasAutomaticBreaks = false;  ///< whether lathe may add more
  Dealiasing dealiasing = {};
  double padding = 1;        ///< the factor on the points of the grid for nonlinear terms
  SolverChoice solver = {};  ///< the same for all axes

  /// Returns the sum of n over the pieces.
  Index size() const;
  /// Tells whether lathe chooses the n of any piece.
  bool isAutomatic() const;
  /// These return the name of the plugin, or the distinct ones of the pieces joined by " + ".
  std::string basisName() const;
  std::string mappingName() const;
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

/// Returns the basis that an axis gets if the deck names none, or a piece that is thin beside its axis.
Chosen<Basis> defaultBasisFor(const DomainAxis& axis, Scope& scope, bool isThin = false);
Chosen<Mapping> defaultMappingFor(const DomainAxis& axis, Scope& scope);

/// Reads the sections `discretization` and `solver`, if the deck has them. An automatic axis gets the first n that a
/// search tries. The problem is replaced by one with the breaks of the method.
Method readMethod(const DeckNode& root, std::shared_ptr<const Problem>& problem, const SizeRule& rule, Scope& scope);

}  // namespace lathe
