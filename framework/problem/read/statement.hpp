#pragma once

#include "lathe/deck/choice.hpp"
#include "lathe/expression/table.hpp"
#include "lathe/geometry/domain.hpp"

namespace lathe {

/// What a deck says of its problem, parsed and checked for its keys. No formula has been evaluated, so the same
/// statement gives a Problem for any values of its constants. It keeps nothing of the deck's text alive.
struct Statement {
  /// A named formula, which defines a constant or a probe.
  struct Definition {
    std::string name;
    Formula formula;
  };
  /// A table of data that formulas call by its name.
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
  /// One boundary condition, as the choice of a plugin with its arguments.
  struct Condition {
    PluginChoice choice;
    std::string place;
  };
  /// One entry of a field's `boundary`. Whether any wall falls back on `all` is known only with the intervals, so a
  /// mistake in an entry counts only once a wall uses it.
  struct BoundaryEntry {
    std::vector<Condition> conditions;
    std::optional<InputError> mistake;
  };
  /// One entry of a field's `interfaces`.
  struct Interface {
    std::string place;
    int axis;
    Formula position;
    std::vector<Formula> conditions;
  };

  /// One entry of the section `fields` or `unknowns`.
  struct Field {
    std::string name;
    std::string place;
    bool isVector;
    Formula equation;
    std::string boundaryPlace;
    std::map<std::string, BoundaryEntry> conditions;  ///< keyed by the name of a side, or "all"
    std::optional<Formula> initial;
    std::optional<Formula> initialRate;
    std::optional<Formula> exact;
    bool isManufactured;  ///< whether the sources and the boundary data are made to fit `exact`
    bool isComplex;
    bool isNumber;
    std::vector<Interface> interfaces = {};
  };

  std::string title;
  Domain domain;                                ///< the domain without its intervals and its mode
  std::vector<std::array<Formula, 2>> extents;  ///< the ends of the intervals, [axis][side]
  std::optional<Formula> mode;
  std::vector<Definition> constants;
  std::vector<NamedTable> tables;
  std::vector<Symbol> symbols;
  std::vector<Field> fields;  ///< the unknown numbers come last
  std::optional<PluginChoice> model;
  std::vector<Definition> probes;

  /// Returns the constant of this name, or null.
  const Definition* findConstant(const std::string& name) const;
  /// Returns the constant that a key of the deck names. Refuses a name that is none.
  const Definition& constantNamedBy(const DeckNode& name) const;
};

/// Returns the sections of a deck that readStatement() takes. That function also takes `output.probes`.
const std::vector<std::string>& statementSections();

/// Reads the statement of a deck. The deck must hold the data of its tables, and not only the names of their files.
Statement readStatement(const DeckNode& root);

}  // namespace lathe
