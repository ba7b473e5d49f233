// Implements the methods by which a Scope turns the syntax of a formula into its value.
#include <algorithm>
#include <cmath>

#include "lathe/expression/functions.hpp"
#include "lathe/expression/symbols.hpp"
#include "lathe/geometry/calculus/azimuthal_mode.hpp"
#include "lathe/geometry/calculus/operations.hpp"
#include "lathe/problem/read/scope.hpp"
#include "lathe/problem/read/temporarily.hpp"
#include "lathe/symbolic/formula_size.hpp"
#include "lathe/symbolic/switches.hpp"

namespace lathe {
namespace {

using Kind = Syntax::Kind;

// These are apart from the callable names, since a table may take one of them.
const std::vector<std::string> complexFunctionNames{"real", "imag", "conj", "arg"};
// This limit on recursion guards the stack. It is empirical, and well above the 200 levels of one typed formula.
constexpr int deepestBuild = 1000;

bool isAmong(const std::string& word, const std::vector<std::string>& words) {
  return std::ranges::count(words, word) > 0;
}

std::vector<std::string> callableNames() {
  std::vector<std::string> names = functionNames();
  names.insert(names.end(), operationNames().begin(), operationNames().end());
  // A table may be called mean.
  names.insert(names.end(), {"at", "integral", "maximum", "minimum"});
  return names;
}

}  // namespace

bool Scope::isCallable(const std::string& name) { return isAmong(name, callableNames()); }
bool Scope::isComplexFunction(const std::string& name) { return isAmong(name, complexFunctionNames); }

Value Scope::build(const Syntax& syntax) {
  // Each constant may add its own nesting to that of the formula that names it.
  const Temporarily<int> deeper(depth_, depth_ + 1);
  if (depth_ > deepestBuild) throw InputError("formulas and their constants are nested deeper than the limit");
  const std::vector<Syntax>& children = syntax.children;
  switch (syntax.kind) {
    case Kind::number:
      return Expression(syntax.value);
    case Kind::name:
      return lookUp(std::string(*used_.insert(declaredAs(syntax.text)).first));
    case Kind::call:
      return buildCall(syntax);
    case Kind::negation:
      return -build(children[0]);
    case Kind::product:
      return buildProduct(syntax);
    case Kind::power:
      return pow(build(children[0]).scalar(), build(children[1]).scalar());
    case Kind::sum:
      return buildSum(syntax);
    default:
      throw InputError("'=' does not belong here. Give a formula without it");
  }
}

Value Scope::buildSum(const Syntax& syntax) {
  std::vector<Expression> scalars;
  Value vectors;
  for (const Syntax& child : syntax.children) {
    const Value term = build(child);
    if (term.isVector()) {
      vectors = vectors + term;
    } else {
      scalars.push_back(term.scalar());
    }
  }
  return vectors + Expression::sum(scalars);
}

Value Scope::buildLookUp(const Table& table, const Syntax& syntax) {
  if (syntax.children.size() != 1) throw InputError("the table " + syntax.text + " takes one argument");
  const Expression argument = real(build(syntax.children[0]).scalar(),
                                   "The table " + syntax.text + " takes a real argument, such as real(f) or abs(f)");
  if (const auto x = argument.number()) table.requireCovers(*x);
  return table(argument);
}

Value Scope::buildProduct(const Syntax& syntax) {
  Value product = Expression(1);
  for (const Syntax& factor : syntax.children) {
    if (factor.kind != Kind::divisor) {
      product = product * build(factor);
      continue;
    }
    const Expression divisor = build(factor.children[0]).scalar();
    if (divisor.isZero()) throw InputError("it divides by zero. Check the constants");
    product = product.map([&](const Expression& part) { return part / divisor; });
  }
  return product;
}

Value Scope::buildCall(const Syntax& syntax) {
  if (const auto table = tables_.find(declaredAs(syntax.text)); table != tables_.end())
    return buildLookUp(*table->second, syntax);
  const std::string name = spelledOut(syntax.text);
  if (const auto kind = reductionNamed(name)) return buildReduction(syntax, *kind);
  if (isComplexFunction(name)) return buildComplexFunction(name, syntax);
  const bool isOperation = isAmong(name, operationNames());
  if (!isOperation && !isAmong(name, functionNames())) {
    if (const std::string other = declaredAs(syntax.text); names_.contains(other) || constants_.contains(other)) {
      throw InputError("'" + other + "' is no function. Write it without arguments, or " + other +
                       "*(...) for a product");
    }
    if (isAmong(name, seamFunctionNames())) return buildSeamFunction(name, syntax);
    std::vector<std::string> known = callableNames();
    known.insert(known.end(), seamFunctionNames().begin(), seamFunctionNames().end());
    known.insert(known.end(), complexFunctionNames.begin(), complexFunctionNames.end());
    known.emplace_back("mean");
    for (const auto& entry : tables_) known.push_back(entry.first);
    throw InputError("unknown function '" + syntax.text + "'. " + suggestion(name, known));
  }
  std::vector<Value> arguments;
  arguments.reserve(syntax.children.size());
  for (const Syntax& argument : syntax.children) arguments.push_back(build(argument));
  if (isOperation) {
    const Differentiation atSeam = [this](const Expression& f, const Expression& x) { return typedDerivative(f, x); };
    return withinLimits(applyOperation(domain_, name, arguments, seamAxis_ ? atSeam : Differentiation()))
        .map([&](const Expression& part) { return reductions_.withDerivativesInside(part); });
  }
  std::vector<Expression> scalars(arguments.size());
  std::ranges::transform(arguments, scalars.begin(), &Value::scalar);
  return realIfPossible(blurred(Expression::call(name, scalars), blurredJumps_));
}

// Checks the size of a complete formula, and reduces it to its amplitude if the domain has a mode.
Value Scope::finished(const Value& value) const {
  if (domain_.mode == 0) return withinLimits(value);
  return withinLimits(value).map([&](const Expression& part) { return amplitudeOf(part, domain_, sineComponents_); });
}

Value Scope::evaluate(const std::string& text) { return finished(build(parse(text))); }

Value Scope::value(const Formula& formula) {
  return located(formula.place(), [&] { return finished(build(formula.syntax())); });
}

Value Scope::complexValue(const Formula& formula) {
  std::map<std::string, Value> names = names_;
  names.emplace("i", imaginaryUnit());
  const Temporarily known(names_, names);
  return value(formula);
}

Value Scope::equation(const Formula& formula) {
  const Syntax& syntax = formula.syntax();
  if (syntax.kind != Kind::equation) formula.fail("an equation needs '='. Write " + formula.text() + " = 0");
  return located(formula.place(), [&] { return finished(build(syntax.children[0]) + -build(syntax.children[1])); });
}

Value Scope::argument(const Formula& formula, Parameter::Type type) {
  if (type == Parameter::Type::equation) return equation(formula);
  if (type != Parameter::Type::function) return value(formula);
  const Temporarily<bool> withVariable(referenceVariable_, true);
  Value f = value(formula);
  const auto otherVariables = collect(f.scalar(), [](const Expression& part) {
    return part.kind() == Expression::Kind::unknown || (part.kind() == Expression::Kind::symbol && part.name() != "s");
  });
  if (!otherVariables.empty()) formula.fail("it may depend on s alone, not on " + toString(otherVariables[0]));
  return f;
}

Value Scope::function(const Formula& formula) {
  return value(formula).map([&](const Expression& part) {
    if (reductions_.occurIn(part)) formula.fail("it cannot hold at, integral or mean. Write out the value");
    for (const Switch& one : switchesOf(part)) {
      if (one.kind == Switch::Kind::impulse && isPointSource(one.argument))
        formula.fail("delta is a source in an equation, and no value of a field. Write a narrow Gaussian in its place");
    }
    const auto isNumber = [&](const Expression& unknown) {
      return reductions_.isNumber(unknown.name()) && unknown.orders().empty();
    };
    if (!std::ranges::all_of(unknownsOf(part), isNumber))
      formula.fail("it may depend on the coordinates and t, but not on a field");
    return part;
  });
}

double Scope::number(const Formula& formula) {
  const Expression f = located(formula.place(), [&] { return realScalar(value(formula)); });
  const double number = f.number().value_or(NAN);
  if (std::isnan(number)) formula.fail("a number or a formula of constants belongs here, not " + toString(f));
  return number;
}

double Scope::finiteNumber(const Formula& formula) {
  const double finite = number(formula);
  if (std::isinf(finite)) formula.fail("a finite number belongs here");
  return finite;
}

int Scope::wholeNumber(const Formula& formula, int least, int most, const std::string& remedy) {
  const double value = number(formula);
  if (value != std::round(value) || value < least || value > most) formula.fail(remedy);
  return static_cast<int>(value);
}

Probe Scope::probe(const Statement::Definition& definition) {
  // A probe has reductions of its own, so the constants that hold any are evaluated anew.
  std::map<std::string, Value> names = names_;
  std::erase_if(names, [&](const auto& entry) {
    const Value& value = entry.second;
    return std::ranges::any_of(value.isVector() ? value.vector() : Value::Parts{value.scalar()},
                               [&](const Expression& part) { return reductions_.occurIn(part); });
  });
  const Temporarily known(names_, names);
  const Temporarily<Reductions> own(reductions_, {});
  const Temporarily inProbe(isInProbe_, true);
  resetReductions();
  const Expression formula = located(definition.formula.place(), [&] {
    return real(value(definition.formula).scalar(),
                "A probe is one real number: write real(f), imag(f), abs(f) or arg(f)");
  });
  return {definition.name, definition.formula.place(), formula, reductions_};
}

}  // namespace lathe
