#pragma once

#include "lathe/analysis/answer.hpp"
#include "lathe/solve/direct/block.hpp"
#include "lathe/solve/plan/plan.hpp"

namespace lathe {

/// A question that can be asked of a problem: its steady state, its course in time, its eigenvalues, or a branch of
/// steady states. An analysis reads its own section of the deck, and then solves on any mesh that it is given. So the
/// search for n and the studies work with every analysis, and know none.
class Analysis {
 public:
  /// A constant that the analysis varies, and the place that names it.
  struct VariedConstant {
    std::string name;
    std::string place;
  };

  /// What the rest of a run must know of an analysis.
  struct Traits {
    TimeDependence dependence = {};
    SizeRule sizes = {};
    std::vector<VariedConstant> parameters = {};
    std::string whyOneRank = {};  ///< why only one rank can do the work; empty if ranks can share it
    bool canRestart = false;
    OperatorWeights solvedOperator = {0, 1, 0};  ///< the operator whose condition number is reported
  };

  virtual ~Analysis() = default;

  /// Returns what the rest of a run must know of this analysis.
  virtual Traits traits() const = 0;
  /// Says which solver takes the problem on this mesh, and why.
  virtual Plan plan(const Mesh& mesh) const = 0;
  /// Sets up as solve() would, in order to find the errors and warnings of the setup. It solves and writes nothing.
  virtual Answer check(const std::shared_ptr<const Mesh>& mesh, const Job& job) const = 0;
  /// Solves, and writes the fields to an output that it leaves open in the answer. It keeps no state between calls.
  virtual Answer solve(const std::shared_ptr<const Mesh>& mesh, const Job& job) const = 0;
};

/// A kind of analysis, and the sections by which a deck asks for it. analysis/run/kinds.cpp lists all kinds.
struct AnalysisKind {
  std::string section;                       ///< the section that chooses this kind; empty for the default kind
  std::vector<std::string> furtherSections;  ///< optional sections that the analysis also reads
  std::string subject;                       ///< what its sections are for, in the plural
  /// Reads the analysis from its sections. The constants and the domain are known by then, and the equations are not.
  std::unique_ptr<Analysis> (*read)(const DeckNode& root, Scope& scope);
  /// Declares the names that the analysis offers to formulas. It is null if there are none.
  void (*declare)(const DeckNode& root, Statement& statement) = nullptr;
};

}  // namespace lathe
