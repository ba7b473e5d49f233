#pragma once
#include <set>
#include <unordered_map>

#include "lathe/geometry/domain.hpp"
#include "lathe/interfaces/model.hpp"
#include "lathe/problem/blurring.hpp"
#include "lathe/problem/breaks.hpp"
#include "lathe/problem/probe.hpp"
#include "lathe/symbolic/complex_parts.hpp"
#include "lathe/symbolic/linear_form.hpp"

namespace lathe {

struct Problem;
struct Roughness;
struct Statement;

/// A boundary condition on a scalar u at one end of an axis x: the sum of weights[k] d^k u/dx^k equals data + coupling.
/// The weights are numbers. `data` still holds x, so that it can be taken as a limit.
/// At a seam, the weights act on the limits from above, and there are as many more for those from below.
struct Condition {
  std::vector<Expression> weights;
  Expression data;
  std::string place;
  /// The coupling has all other terms with unknowns: those of other scalars, and those that are nonlinear, are
  /// tangential or have a varying weight.
  Expression coupling = 0;
  bool isBorrowed = false;  ///< whether it was moved here from a scalar that had too many
  /// These linear terms stand under dt on the left side. Only evolutions and growth rates have any.
  Expression mass = 0;
  /// If this is set, the weighted sum stands under dt too, so the condition is an equation in time on the wall.
  bool isDynamic = false;

  std::vector<Expression> weightsBefore = {};
  /// A condition at a seam has a boundary value only if it has more than its weights.
  bool hasDatum = true;
  /// At a seam, it takes the place of an equation of the piece above, or else of the one below.
  bool isOfPieceAbove = false;

  int order() const { return static_cast<int>(weights.size()) - 1; }
  bool isAtSeam() const { return !weightsBefore.empty(); }
  /// Tells whether all that it says is that one derivative is continuous.
  bool isContinuity() const;
  /// Tells whether adding a constant to the scalar changes the weighted sum.
  bool feelsConstant() const { return !(isAtSeam() ? weights[0] + weightsBefore[0] : weights[0]).isZero(); }
  /// Returns the left side of the condition for u = f.
  Expression appliedTo(const Expression& f, const Expression& x) const;
};

/// The two ends of an axis are the sites 0 and 1, and its seams follow.
inline constexpr int firstSeamSite = 2;
/// The conditions of one scalar along one axis, by site.
using AxisConditions = std::vector<std::vector<Condition>>;
using Conditions = std::vector<AxisConditions>;

/// The part that a scalar plays in its problem.
enum class Role : std::uint8_t {
  plain,       ///< an ordinary unknown of the deck
  multiplier,  ///< the Lagrange multiplier of a constraint
  rate,        ///< dt of another scalar, or its product with the eigenvalue; it belongs to no field of the deck
  helper,      ///< a scalar that a model adds; it belongs to no field of the deck
  border,      ///< a number that a pass adds, such as the value of an integral; it belongs to no field of the deck
  base,        ///< the given state on which a disturbance rides; it belongs to no field of the deck
};

/// The equation and the conditions of one scalar u, sorted by how the solvers treat each term:
///   mass du/dt + d/dt otherMass = stiffness u + stiffRest + explicitRest + source.
/// The two operators act on u alone, and go into matrices. The rest is evaluated on a grid.
struct ScalarProblem {
  std::string name;
  std::string place;  ///< where the deck gives the equation
  std::string boundaryPlace;
  LinearOperator mass;  ///< empty in a steady problem
  LinearOperator stiffness;
  Expression source;
  Conditions conditions;
  Expression initial;
  std::string initialPlace;
  /// In a cylinder without phi, this is the wavenumber that the scalar behaves like on the axis.
  int mode = 0;
  std::size_t field = 0;  ///< the index of the scalar's field; beyond the deck's fields if it is hidden
  Role role = Role::plain;

  Expression otherMass;     ///< linear terms under dt; without a time section, it holds all that is under dt
  Expression stiffRest;     ///< terms linear in other scalars, or nonlinear and not to be stepped explicitly
  Expression explicitRest;  ///< terms that are nonlinear, or that a model lags
  /// In a first-order system, the scalar's own terms do not tell its number of conditions. This gives it, by axis.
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

  /// A scalar and its rate lie in one space, though only one of their equations has the highest derivatives. The other
  /// scalar gets that operator here. It shapes the space, and is no part of the equation.
  LinearOperator principal;
  /// Whether the equation is a constraint that does not hold the scalar, as div(u) = 0 does not hold the pressure.
  bool isAbsent = false;
  /// Whether it is one number. Its grid values are all equal, and its equation holds fields only in reductions.
  bool isNumber = false;
  /// This number is the constant in the scalar of that name, if the equations of the fields leave one free. Its
  /// equation is then that the source of that scalar balances the flux through the walls.
  std::string levelOf;

  bool isHidden() const { return role != Role::plain && role != Role::multiplier; }
  /// Returns whether a condition has dt in an evolution.
  bool hasDynamicWall() const;
  /// Returns the scalar without the terms under dt that a steady problem keeps for its growth rates.
  ScalarProblem withoutKeptRates() const;
  /// Returns whether a model has added the scalar or restated its equation, or it only holds a base state.
  bool isAuxiliary() const {
    return role == Role::helper || role == Role::base || (role == Role::multiplier && !isAbsent);
  }
  bool isComplex() const;
  /// Returns whether the scalar has terms beyond its operators and source, or occurs in another scalar's equations.
  bool isCoupled(const Problem& problem) const;
  /// Returns all terms that are evaluated on a grid, including the couplings of the boundary conditions.
  std::vector<Expression> gridTerms() const;
  int orderIn(const std::string& axis) const;
  /// Returns whether a condition along this axis rules out adding a constant.
  bool fixesValueAlong(int axis) const;
};

/// A field as the deck knows it.
struct Field {
  /// One component of a vector field, or the whole of a scalar field.
  struct Component {
    std::string name;
    Expression value;  ///< the component in terms of the scalar problems' unknowns
    std::optional<Expression> exact = std::nullopt;
  };
  std::string name;
  bool isVector = false;
  bool isManufactured = false;
  std::vector<Component> components = {};
  std::string exactPlace = {};
  /// If this is set, `components` holds all the real parts, and then all the imaginary parts. The passes never see such
  /// a field, but two real ones. Nor does an eigenproblem, whose solvers are complex themselves.
  bool isComplex = false;
  bool isNumber = false;  ///< whether it is one of the deck's `unknowns`

  /// Returns the number of components that the deck sees, each of which may be complex.
  std::size_t dimension() const { return components.size() / (isComplex ? 2 : 1); }
};

/// Says how time enters the equations. An analysis chooses it. With nothing set the problem is steady, and its terms
/// under dt are dropped.
struct TimeDependence {
  std::optional<Interval> time = std::nullopt;          ///< the span of an evolution
  Stepping stepping = {};                               ///< tells a model which terms of an evolution may lag
  std::optional<Expression> eigenvalue = std::nullopt;  ///< the symbol that takes the place of d/dt in an eigenproblem
  /// Where the deck asks for growth rates, if it does. A steady problem then keeps its terms under dt.
  std::optional<std::string> stabilityPlace = std::nullopt;
};

/// Values that replace those which the deck gives to some of its constants. Such constants are parameters.
using ParameterValues = std::map<std::string, double>;

/// The equations of a deck at one set of parameters, sorted for the solvers. It says nothing of how they are solved.
struct Problem : TimeDependence {
  std::shared_ptr<const Statement> statement;  ///< the statement, kept to formulate it with other parameters
  ParameterValues parameters;
  std::set<std::string> constants;  ///< those of the deck that the equations and conditions depend on
  std::string title;
  Domain domain;
  /// A hash of the equations, conditions and initial values as typed. Decks that differ only in their method share it.
  std::size_t fingerprint = 0;
  Breaks breaks;
  Breaks requiredBreaks;  ///< those without which the equations have no meaning
  /// For each jump of a coefficient that lies on a wall, this has a formula with the value from inside there.
  std::unordered_map<Expression, Expression> limitsAtWalls;
  std::vector<BlurredJump> blurredJumps;
  Vector frontWidths;  ///< by axis, the half-width of the fronts that stand for those jumps
  mutable std::shared_ptr<const Roughness> roughness;  ///< kept by roughnessOf()
  std::vector<Field> fields;
  std::vector<ScalarProblem> scalars;
  Reductions reductions;                    ///< those of the equations and conditions
  std::map<std::string, Expression> rates;  ///< dt of those scalars for which another one holds it
  std::vector<Probe> probes;                ///< the probes, written in terms of the scalars
  /// A formula that should vanish, and that a model meets only as well as the grid and the step allow.
  struct Constraint {
    std::string name;
    std::string place;
    Expression formula;
  };
  std::vector<Constraint> constraints;
  /// A steady problem whose solution replaces the initial values of the scalars that it shares.
  std::shared_ptr<const Problem> correctedStart;

  /// Returns f with the replacements of `limitsAtWalls`.
  Expression withLimitsAtWalls(const Expression& f) const;
  bool hasFields() const { return !scalars[0].isNumber; }
  bool hasNumbers() const;
  /// Returns whether any scalar is a multiplier that is absent from its own equation.
  bool hasAbsentScalar() const;
  /// Returns whether there is a number, or any scalar has terms beyond its own operators and source.
  bool isCoupled() const;
  /// Returns whether any equation has a dt of this scalar.
  bool evolves(const std::string& scalar) const;
  /// Returns the time span of the run, which is from 0 to 0 if the problem is steady.
  Interval span() const { return time.value_or(Interval{}); }
  double start() const { return time ? time->from : 0; }
  /// Returns a time of the run at which nothing should vanish by design.
  double typicalTime() const { return time ? time->from + offCentre * (time->to - time->from) : 0; }
};

/// Tells whether a constant solves the scalar's own steady equation and conditions, without their data.
bool annihilatesConstants(const ScalarProblem& scalar, const Domain& domain);

/// Returns f with the initial values in the place of the scalars. Its integrals and means are only estimated.
Expression atStart(const Expression& f, const Problem& problem);

/// Returns the size that f would have if none of its terms cancelled.
Expression sizeOfTerms(const Expression& f);

/// Returns the size of the terms of a source if they cancel to round-off, and 0 otherwise.
double sizeOfCancelledTerms(const Expression& source, const Problem& problem);

/// Reports that `subject`, such as "the source is", has no value at time t. At the start that is the
/// input's fault, and later the computation's.
[[noreturn]] void failAsNotFinite(const std::string& place, const std::string& subject, const Problem& problem,
                                  double t);

}  // namespace lathe
