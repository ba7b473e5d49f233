// Implements the methods by which a Scope treats complex values.
#include <algorithm>

#include "lathe/problem/read/complex_fields.hpp"
#include "lathe/problem/read/scope.hpp"
#include "lathe/symbolic/formula_size.hpp"

namespace lathe {

void Scope::declareParts(const Statement::Field& field) {
  const auto [realName, imaginaryName] = namesOfParts(field.name);
  declareField(field.place, realName, field.isVector);
  declareField(field.place, imaginaryName, field.isVector);
  const auto whole = namesOfField(field.name, field.isVector);
  const auto reals = namesOfField(realName, field.isVector);
  const auto imaginaries = namesOfField(imaginaryName, field.isVector);
  for (std::size_t k = 0; k < whole.size(); ++k) {
    if (!whole[k].second.isVector())
      complexUnknowns_[whole[k].first] = {reals[k].second.scalar(), imaginaries[k].second.scalar()};
  }
}

Expression Scope::real(const Expression& f, const std::string& remedy) const {
  if (complexUnknowns_.empty()) return f;
  if (const auto part = asReal(complexParts(f, complexUnknowns_))) return *part;
  throw InputError("a complex value stands where a real one belongs. " + remedy);
}

Expression Scope::realScalar(const Value& value) const {
  return real(value.scalar(), "Write real(f), imag(f) or abs(f)");
}

// A call must be examined before anything differentiates it, since abs(u) has no complex derivative.
Expression Scope::realIfPossible(const Expression& f) const {
  if (complexUnknowns_.empty()) return f;
  const ComplexParts parts = complexParts(f, complexUnknowns_);
  return parts.imaginary.isZero() ? parts.real : f;
}

// The result is written in the parts of the unknowns at once, so that derivatives of it need no rule of their own.
Value Scope::buildComplexFunction(const std::string& name, const Syntax& syntax) {
  if (syntax.children.size() != 1)
    throw InputError(name + " takes one argument, not " + std::to_string(syntax.children.size()));
  const Value argument = build(syntax.children[0]);
  return withinLimits((name == "arg" ? Value(argument.scalar()) : argument).map([&](const Expression& f) {
    requireKnownParts(name, f);
    const auto [x, y] = complexParts(f, complexUnknowns_);
    if (name == "conj") return x + Expression::product({-1, imaginaryUnit(), y});
    if (name == "arg") return Expression::call("atan2", {y, x});
    return name == "real" ? x : y;
  }));
}

bool Scope::isEigenproblem() const {
  return std::ranges::count(statement_->symbols, imaginaryUnit().name(), &Statement::Symbol::name) > 0;
}

// In an eigenproblem the eigenvalue and all fields are complex, though formulas treat them as real.
void Scope::requireKnownParts(const std::string& function, const Expression& f) const {
  for (const Statement::Symbol& symbol : statement_->symbols) {
    if (const Expression own = Expression::symbol(symbol.name); own != imaginaryUnit() && contains(f, own))
      throw InputError(function + " cannot take the eigenvalue " + symbol.name + ". Move it out of the brackets");
  }
  if (!isEigenproblem()) return;
  const Expression local = reductions_.localized(f);
  for (const Statement::Field& field : statement_->fields) {
    if (field.isComplex && (isInProbe_ || !reductions_.occurIn(f))) continue;
    for (const auto& [name, value] : namesOfField(field.name, field.isVector)) {
      if (!holds(local, name)) continue;
      throw InputError("in an eigenproblem, " + function +
                       " takes a field only in a probe, and only a complex one. Add `complex: true` to " + field.name);
    }
  }
}

}  // namespace lathe
