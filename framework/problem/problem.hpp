#pragma once
#include <set>

#include "lathe/geometry/domain.hpp"
#include "lathe/interfaces/model.hpp"
#include "lathe/problem/probe.hpp"
#include "lathe/symbolic/complex_parts.hpp"
#include "lathe/symbolic/linear_form.hpp"

namespace lathe {

struct Problem;
struct Statement;

/// At one end of an axis x: the sum of weights[k] d^k u/dx^k equals data + coupling. The weights
/// are numbers. `data` still holds x, so that it can be taken as a limit.
struct Condition {
  std::vector<Expression> weights;
  Expression data;
  std::string place;
  /// All else that holds unknowns: other scalars, and what is nonlinear, tangential or varies.
  Expression coupling = 0;
  bool isBorrowed = false;  ///< from a scalar that had too many

  int order() const { return static_cast<int>(weights.size()) - 1; }
  /// The left side for u = f.
  Expression reading(const Expression& f, const Expression& x) const;
};

/// [axis][side]
using Conditions = std::vector<std::array<std::vector<Condition>, 2>>;

enum class Role : std::uint8_t {
  plain,
  multiplier,  ///< of a model's constraint
  helper,      ///< added by a model; it belongs to no field of the deck
  base,        ///< the given state on which a disturbance rides; of no field either
};

/// mass du/dt + d/dt otherMass = stiffness u + stiffRest + explicitRest + source, for one scalar u.
/// The two operators act on u alone, and go into matrices. The rest is evaluated on a grid.
struct ScalarProblem {
  std::string name;
  std::string place;  ///< of the equation
  std::string boundaryPlace;
  LinearOperator mass;  ///< empty in a steady problem
  LinearOperator stiffness;
  Expression source;
  Conditions conditions;
  Expression initial;
  std::string initialPlace;
  /// In a cylinder without phi, the wavenumber that it behaves like on the axis.
  int mode = 0;
  std::size_t field = 0;  ///< the same for all components of one, and beyond the deck's if it is hidden
  Role role = Role::plain;

  Expression otherMass;     ///< linear; without a time section, it holds all that is under dt
  Expression stiffRest;     ///< linear in other scalars, or nonlinear and not to be stepped explicitly
  Expression explicitRest;  ///< nonlinear, or lagged by a model
  /// By axis, in a first-order system: the number of conditions, which its own terms do not tell.
  std::map<std::string, int> systemOrders;

  /// In an eigenproblem, lambda stands for d/dt. The operators may be complex, and the rest may hold i.
  LinearOperator imaginaryMass;
  LinearOperator imaginaryStiffness;
  /// A value at infinity that only picks the constant in the solution. It is not among the conditions.
  struct ValueAtInfinity {
    int axis;
    int side;
    Condition condition;
  };
  std::vector<ValueAtInfinity> valuesAtInfinity;

  bool isHidden() const { return role == Role::helper || role == Role::base; }
  bool isComplex() const;
  /// Whether it holds more than its operators and source, or another scalar's equations hold it.
  bool isCoupled(const Problem& problem) const;
  /// All that is evaluated on a grid, at the walls too.
  std::vector<Expression> rests() const;
  int orderIn(const std::string& axis) const;
  /// Whether a condition at an end of this axis rules out adding a constant.
  bool fixesValueAlong(int axis) const;
};

/// A field as the deck knows it.
struct Field {
  struct Component {
    std::string name;
    Expression value;  ///< in terms of the scalar problems' unknowns
    std::optional<Expression> exact = std::nullopt;
  };
  std::string name;
  bool isVector = false;
  bool isManufactured = false;
  std::vector<Component> components = {};
  std::string exactPlace = {};
};

/// How time enters the equations. An analysis chooses it. With nothing set the problem is steady, and its terms under
/// dt are dropped.
struct TimeDependence {
  /// A steady problem keeps its terms under dt, if the growth of small disturbances is asked for.
  struct Disturbances {
    int mode;           ///< their azimuthal wavenumber, about an axisymmetric state
    std::string place;  ///< of the request
  };

  std::optional<Interval> time = std::nullopt;          ///< the span of an evolution
  Stepping stepping = {};                               ///< tells a model which terms of an evolution may lag
  std::optional<Expression> eigenvalue = std::nullopt;  ///< the symbol that takes the place of d/dt in an eigenproblem
  std::optional<Disturbances> disturbances = std::nullopt;
};

/// Values that replace those which the deck gives to some of its constants. Such constants are parameters.
using ParameterValues = std::map<std::string, double>;

/// The equations of a deck at one set of parameters, sorted for the solvers. It says nothing of how they are solved.
struct Problem : TimeDependence {
  std::shared_ptr<const Statement> statement;  ///< from which it can be formulated again, with other parameters
  ParameterValues parameters;
  std::set<std::string> constants;  ///< those that may affect its equations, conditions or domain
  std::string title;
  Domain domain;
  /// Of the equations, conditions and initial values as typed: the same for decks that differ only in their method.
  std::size_t fingerprint = 0;
  std::vector<Field> fields;
  std::vector<ScalarProblem> scalars;
  std::vector<Probe> probes;  ///< in terms of the scalars
  struct Constraint {
    std::string name;
    std::string place;
    Expression formula;
  };
  std::vector<Constraint> constraints;  ///< that a model meets only as well as the grid and the step allow
  /// A steady problem whose solution replaces the initial values of the scalars that it shares.
  std::shared_ptr<const Problem> correctedStart;
  /// The eigenproblem of disturbances with a mode other than 0. Its last scalars stand for those of this one.
  std::shared_ptr<const Problem> disturbance;

  /// Whether any scalar is.
  bool isCoupled() const;
  /// Whether any equation has a dt of this scalar.
  bool evolves(const std::string& scalar) const;
  /// Of the run; from 0 to 0 if it is steady.
  Interval span() const { return time.value_or(Interval{}); }
  double start() const { return time ? time->from : 0; }
  /// A time of the run at which nothing should vanish by design.
  double typicalTime() const { return time ? time->from + offCentre * (time->to - time->from) : 0; }
};

/// f, with the initial values in the place of the scalars.
Expression atStart(const Expression& f, const Problem& problem);

/// What f would be if no terms cancelled.
Expression sizeOfTerms(const Expression& f);

/// The size of the terms of a source, if they cancel to round-off, and else 0.
double cancellationIn(const Expression& source, const Problem& problem);

/// Reports that `subject`, such as "the source is", has no value at time t. At the start that is the
/// input's fault, and later the computation's.
[[noreturn]] void failAsNotFinite(const std::string& place, const std::string& subject, const Problem& problem,
                                  double t);

}  // namespace lathe
