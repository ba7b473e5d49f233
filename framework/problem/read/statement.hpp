#pragma once

#include "lathe/deck/choice.hpp"
#include "lathe/expression/table.hpp"
#include "lathe/geometry/domain.hpp"

namespace lathe {

/// What a deck says of its problem, parsed and checked for its keys. No formula has been evaluated, so the same
/// statement gives a Problem for any values of its constants. It keeps nothing of the deck's text alive.
struct Statement {
  /// A constant or a probe.
  struct Definition {
    std::string name;
    Formula formula;
  };
  struct NamedTable {
    std::string name;
    std::string place;
    std::shared_ptr<const Table> table;
  };
  /// A name that an analysis gives to formulas, and that stays a symbol in them.
  struct Symbol {
    std::string name;
    std::string place;
  };
  struct Condition {
    PluginChoice choice;
    std::string place;
  };
  struct Field {
    std::string name;
    std::string place;
    bool isVector;
    Formula equation;
    std::string boundaryPlace;
    std::map<std::string, std::vector<Condition>> conditions;  ///< by the name of a side, or "all"
    std::optional<Formula> initial;
    std::optional<Formula> exact;
    bool isManufactured;  ///< whether the sources and the boundary data are made to fit `exact`
  };

  std::string title;
  Domain domain;                                ///< without its intervals and its mode
  std::vector<std::array<Formula, 2>> extents;  ///< [axis][side]
  std::optional<Formula> mode;
  std::vector<Definition> constants;
  std::vector<NamedTable> tables;
  std::vector<Symbol> symbols;
  std::vector<Field> fields;
  std::optional<PluginChoice> model;
  std::vector<Definition> probes;

  /// The constant of this name, or null.
  const Definition* findConstant(const std::string& name) const;
};

/// The sections of a deck that readStatement() takes. It also takes `output.probes`.
const std::vector<std::string>& statementSections();

/// The deck must have its tables inside.
Statement readStatement(const DeckNode& root);

}  // namespace lathe
