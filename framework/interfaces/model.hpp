#pragma once

#include <deque>

#include "lathe/interfaces/basis.hpp"
#include "lathe/interfaces/mapping.hpp"

namespace lathe {

/// A formula that must vanish, and where the deck says so.
struct Residual {
  Expression formula;
  std::string place;
};

/// [axis][side]
using WallResiduals = std::vector<std::array<std::vector<Residual>, 2>>;

/// What decides which terms of an evolution may lag.
struct Stepping {
  double longestStep = 0;
  /// Whether the integrator stays stable if lagged terms take back from -0.3 to 0.9 of a stiff term.
  bool mayLagStiffTerms = true;
};

/// The equations of a deck, open to change. The time is the symbol "t".
class Equations {
 public:
  struct Axis {
    std::string name;
    Expression coordinate;
    Interval interval;
    std::array<End::Kind, 2> ends;
    Expression volume;      ///< its factor in the volume element
    std::size_t component;  ///< of a vector, along it
  };
  struct Component {
    Expression unknown;
    Expression equation;  ///< with `lagged` added, it must vanish
    WallResiduals conditions;
    Expression initial = 0;
    Expression lagged = 0;  ///< terms that an integrator may step explicitly, though they are linear
  };
  struct Field {
    std::string name;
    std::string place;  ///< of its equation
    bool isVector;
    std::vector<Component> components;
    /// Whether it only enforces a constraint. Its equation is then trusted to have a solution, any
    /// free constant goes without a note, and its error does not limit the step.
    bool isMultiplier = false;
  };

  virtual ~Equations() = default;

  virtual const std::vector<Axis>& axes() const = 0;
  /// None unless this is an evolution.
  virtual std::optional<Interval> time() const = 0;
  virtual Stepping stepping() const = 0;
  /// Whether fields are the amplitudes of a wave along an angle that is no axis.
  virtual bool isWave() const = 0;
  virtual std::deque<Field>& fields() = 0;
  /// Adds a field that results leave out. Its name holds `stem`, and formulas may use it.
  virtual Field& addField(const std::string& stem, bool isVector, const std::string& place) = 0;
  /// Has results report how far this formula is from zero.
  virtual void reportConstraint(const std::string& name, const Expression& formula) = 0;

  /// The components of a formula as a deck would spell it.
  virtual std::vector<Expression> formula(const std::string& text) = 0;
  /// With its products multiplied out, so that equal terms cancel.
  virtual Expression expanded(const Expression& f) const = 0;
  /// Whether a function of the coordinates and time is only round-off, beside its terms or beside `scale`.
  virtual bool vanishes(const Expression& f, const Expression& scale) const = 0;
  /// The value that the conditions at a wall give to a component, if they give one outright.
  virtual std::optional<Expression> givenValue(const Field& field, std::size_t component, std::size_t axis,
                                               int side) const = 0;

  /// Whether a formula is the same everywhere, as the deck's unknown numbers and its integrals are. Those are not
  /// among the fields.
  virtual bool isUniform(const Expression& f) const { return f.number().has_value(); }
};

/// Knows a class of constrained problems. It restates one as equations that each fix their own
/// field, so that every basis, integrator and analysis can take them. It sees no grid.
class Model : public Plugin {
 public:
  static constexpr const char* kind = "model";

  /// Throws an InputError for equations that are not of its class.
  virtual void restate(Equations& equations) const = 0;

  /// If the initial values of an evolution break the constraint: turns the deck's equations into steady
  /// ones, in which no field feeds back on itself, and returns true. The fields that it keeps start
  /// from their solution.
  virtual bool correctStart(Equations& /*equations*/) const { return false; }
};

}  // namespace lathe
