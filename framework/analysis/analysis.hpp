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
    std::string whyOneRank = {};  ///< empty if ranks can share its work
    bool canRestart = false;
    OperatorWeights solvedOperator = {0, 1, 0};  ///< the one whose condition number is reported
  };

  virtual ~Analysis() = default;

  virtual Traits traits() const = 0;
  /// Says which solver takes the problem on this mesh, and why.
  virtual Plan plan(const Mesh& mesh) const = 0;
  /// Sets up as solve() would, for the errors and the warnings that this finds. It solves and writes nothing.
  virtual Answer check(const std::shared_ptr<const Mesh>& mesh, const Job& job) const = 0;
  /// Solves, and writes the fields to an output that it leaves open in the answer. It keeps no state between calls.
  virtual Answer solve(const std::shared_ptr<const Mesh>& mesh, const Job& job) const = 0;
};

/// How a deck asks for an analysis. analysis/run/kinds.cpp lists all of them.
struct AnalysisKind {
  std::string section;  ///< whose presence chooses it; empty for the analysis of a deck without any such section
  std::vector<std::string> furtherSections;  ///< that it reads if they are there
  std::string subject;                       ///< what its sections are for, in the plural
  /// Reads its sections. The constants and the domain are known by then, and the equations are not.
  std::unique_ptr<Analysis> (*read)(const DeckNode& root, Scope& scope);
  /// Adds the names that it gives to formulas, if there are any.
  void (*declare)(const DeckNode& root, Statement& statement) = nullptr;
};

}  // namespace lathe
