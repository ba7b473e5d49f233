#pragma once

#include <algorithm>
#include <set>

#include "lathe/geometry/calculus/vector_calculus.hpp"
#include "lathe/problem/blurring.hpp"
#include "lathe/problem/problem.hpp"
#include "lathe/problem/read/jump_conditions.hpp"
#include "lathe/problem/read/statement.hpp"

namespace lathe {

/// This character starts the name of a field that a model adds.
inline constexpr char helperMark = '_';

/// Gives the names in a statement's formulas their meaning, at one set of parameters.
class Scope {
 public:
  /// Evaluates the constants and the domain, and declares the fields. With `keepsAzimuth`, formulas keep their
  /// derivatives by an azimuth that is not an axis. Smooth fronts take the place of the given jumps.
  explicit Scope(std::shared_ptr<const Statement> statement, ParameterValues parameters = {}, bool keepsAzimuth = false,
                 std::vector<BlurredJump> blurredJumps = {});

  const std::shared_ptr<const Statement>& statement() const { return statement_; }
  const ParameterValues& parameters() const { return parameters_; }
  const std::vector<BlurredJump>& blurredJumps() const { return blurredJumps_; }
  const Domain& domain() const { return domain_; }
  /// Returns a field, in terms of one unknown for each component.
  const Value& field(const std::string& name) const { return names_.at(name); }
  /// Returns the unknowns of the complex fields. Formulas hold them whole, and their parts only where they ask for one.
  const ComplexUnknowns& complexUnknowns() const { return complexUnknowns_; }
  /// Returns the unknown numbers, and the reductions that formulas other than probes have held so far.
  Reductions& reductions() { return reductions_; }
  const Reductions& reductions() const { return reductions_; }

  /// Returns f without i or a complex unknown. Throws an InputError, which ends with `remedy`, if it is not real. In a
  /// deck without a complex field, f stays as it is.
  Expression real(const Expression& f, const std::string& remedy) const;
  /// Declares a field that is not in the deck, and returns its name.
  std::string addField(const std::string& stem, bool isVector);

  /// Returns whether any formula so far has named this constant.
  bool isUsed(const std::string& name) const { return used_.contains(name); }
  /// Does the work, and returns the names that its formulas depend on, directly or through constants.
  std::set<std::string> namesUsedBy(const std::function<void()>& work);

  /// Evaluates a formula. This method, and all others that take a Formula, give their errors the formula's place.
  Value value(const Formula& formula);
  /// Evaluates a formula with i as the imaginary unit, unless the deck has taken that name.
  Value complexValue(const Formula& formula);
  /// Returns the left side of an equation minus its right side.
  Value equation(const Formula& formula);
  /// Returns the jump conditions of an equation as it is typed, at any seam of an axis.
  std::vector<Value> jumpConditions(const Formula& formula, int axis);
  /// Returns the residual of a condition at a seam of an axis, in which before, after and jump have a meaning.
  Value seamCondition(const Formula& formula, int axis);
  /// Tells whether a formula has called delta with this argument.
  bool isPointSource(const Expression& argument) const { return std::ranges::count(pointSources_, argument) > 0; }
  /// Evaluates a function of the coordinates, t and the unknown numbers. Refuses a formula that holds a field.
  Value function(const Formula& formula);
  /// Evaluates a formula of constants, and refuses any other. The result may be infinite.
  double number(const Formula& formula);
  double finiteNumber(const Formula& formula);
  /// Evaluates a whole number from `least` to `most`, and refuses any other value with `remedy`.
  int wholeNumber(const Formula& formula, int least, int most, const std::string& remedy);
  double number(const DeckNode& node) { return number(Formula(node)); }
  double finiteNumber(const DeckNode& node) { return finiteNumber(Formula(node)); }
  Probe probe(const Statement::Definition& definition);
  /// Evaluates the argument of a plugin, in the way that the type of its parameter asks for.
  Value argument(const Formula& formula, Parameter::Type type);
  /// Evaluates text that is not from the deck, so its errors have no place.
  Value evaluate(const std::string& text);

  /// Creates a plugin whose arguments are all real scalars.
  template <class Interface>
  Chosen<Interface> create(const PluginChoice& choice) {
    return choice.create<Interface>(
        [&](const Formula& formula, const Parameter& wanted) { return realScalar(argument(formula, wanted.type)); });
  }
  template <class Interface>
  Chosen<Interface> choose(const DeckNode& node) {
    return create<Interface>(PluginChoice(node, Interface::kind));
  }

 private:
  static bool isCallable(const std::string& name);
  static bool isComplexFunction(const std::string& name);
  static const std::vector<std::string>& seamFunctionNames();
  static std::optional<Reduction::Kind> reductionNamed(const std::string& name);
  void declareNames();
  void declareField(const std::string& place, const std::string& name, bool isVector);
  void declareParts(const Statement::Field& field);
  void evaluateDomain();
  void declare(const std::string& place, const std::string& name, const Value& value);
  std::vector<std::pair<std::string, Value>> namesOfField(const std::string& name, bool isVector) const;
  void noteSineComponent(const std::string& field, bool isVector);
  void requireFree(const std::string& place, const std::string& name) const;
  std::string declaredAs(const std::string& typed) const;
  Value lookUp(const std::string& name);
  Value evaluateConstant(const std::string& name, const Formula& formula);
  [[noreturn]] void refuseUnknownName(const std::string& name) const;

  Value finished(const Value& value) const;
  Value build(const Syntax& syntax);
  Value buildProduct(const Syntax& syntax);
  Value buildCall(const Syntax& syntax);
  Value buildReduction(const Syntax& syntax, Reduction::Kind kind);
  Value buildAt(const Syntax& syntax);
  Value buildAlong(const Syntax& syntax, Reduction::Kind kind);
  Expression overRemainingAxes(Reduction::Kind kind, const Expression& f);
  Value buildSum(const Syntax& syntax);
  Value buildSeamFunction(const std::string& name, const Syntax& syntax);
  Expression buildDelta(const Expression& argument);
  Expression limitAtPoint(const Syntax& operand, SeamSide side);
  Expression typedDerivative(const Expression& f, const Expression& variable);
  Value buildLookUp(const Table& table, const Syntax& syntax);
  Expression reduced(Reduction reduction);
  bool isEigenproblem() const;
  void resetReductions();

  Value buildComplexFunction(const std::string& name, const Syntax& syntax);
  void requireKnownParts(const std::string& function, const Expression& f) const;
  Expression realIfPossible(const Expression& f) const;
  Expression realScalar(const Value& value) const;

  std::shared_ptr<const Statement> statement_;
  ParameterValues parameters_;
  std::vector<BlurredJump> blurredJumps_;
  Domain domain_;
  std::map<std::string, Value> names_;  // the value of each name; a constant joins them at its first use
  std::map<std::string, const Formula*> constants_;
  std::map<std::string, std::shared_ptr<const Table>> tables_;
  std::vector<std::string> evaluating_;  // the chain of constants that are being evaluated
  std::set<std::string> used_;

  std::map<std::string, std::set<std::string>> usedByConstant_;
  std::vector<std::string> sineComponents_;
  ComplexUnknowns complexUnknowns_;
  int depth_ = 0;                   // the current depth of recursion in build()
  bool referenceVariable_ = false;  // whether s is a mapping's variable just now
  Reductions reductions_;           // those of the probe that is being read, if there is one
  bool isInProbe_ = false;
  std::map<int, double> fixedOutside_;  // the positions that an enclosing `at` gives, by axis
  std::optional<int> seamAxis_;         // the axis whose seams the formula is read for
  JumpConditions* typed_ = nullptr;     // records the derivatives along that axis, if the formula is an equation
  std::vector<Expression> pointSources_;
};

}  // namespace lathe
