#include "lathe/problem/read/complex_equations.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "lathe/symbolic/formula_size.hpp"

namespace lathe {
namespace {

// Keeps the slope of a term such as abs(u)*u finite at u = 0, where it would be zero times infinity. The offset is
// lost to round-off in any modulus above 1e-145.
Expression withOffsetModuli(const Expression& f) {
  constexpr double offset = std::numeric_limits<double>::min();
  return rewrite(f, [](const Expression& part) -> std::optional<Expression> {
    if (!part.hasUnknowns()) return part;
    if (part.kind() != Expression::Kind::power || std::abs(part.operands()[1].number().value_or(0)) != 0.5)
      return std::nullopt;
    return pow(withOffsetModuli(part.operands()[0]) + offset, part.operands()[1]);
  });
}

// Returns what a weight must be divided by to become real. Its real factors stay, since they may vanish somewhere.
Expression complexFactorOf(const Expression& weight) {
  const ComplexParts parts = complexParts(weight);
  if (parts.imaginary.isZero()) return 1;
  if (parts.real.isZero()) return imaginaryUnit();
  if (weight.kind() != Expression::Kind::product) return weight;
  std::vector<Expression> factors = weight.operands();
  std::erase_if(factors, [](const Expression& factor) { return !contains(factor, imaginaryUnit()); });
  return Expression::product(factors);
}

// Splits form / divisor. Each coefficient is split once, and serves both parts.
ComplexParts partsOfQuotient(const LinearForm& form, const Expression& divisor, const ComplexUnknowns& unknowns) {
  const ComplexParts source = complexParts(form.source / divisor);
  const ComplexParts nonlinear = complexParts(form.nonlinear / divisor, unknowns);
  std::vector<Expression> real{source.real, withOffsetModuli(nonlinear.real)};
  std::vector<Expression> imaginary{source.imaginary, withOffsetModuli(nonlinear.imaginary)};
  for (const auto& [name, term] : form.operators) {
    for (const auto& [orders, coefficient] : term) {
      const auto [a, b] = complexParts(coefficient / divisor);
      const auto [x, y] = complexParts(Expression::unknown(name, orders), unknowns);
      real.insert(real.end(), {a * x, -b * y});
      imaginary.insert(imaginary.end(), {b * x, a * y});
    }
  }
  return {withinLimits(Expression::sum(real)).scalar(), withinLimits(Expression::sum(imaginary)).scalar()};
}

// Returns the weight of the highest normal derivative that does not vanish at the wall, or 1 if there is none.
Expression leadingWeightAt(const LinearOperator& term, const DomainAxis& normal, int side) {
  for (int order = orderIn(term, normal.name); order >= 0; --order) {
    Expression weight = coefficientOf(term, normal.name, order);
    const ComplexParts onWall = complexParts(substitute(weight, normal.coordinate, normal.end(side)));
    if (!onWall.real.isZero() || !onWall.imaginary.isZero()) return weight;
  }
  return 1;
}

}  // namespace

ComplexParts splitEquation(const Expression& f, const std::string& unknown, const Scope& scope) {
  LinearForm form = split(f);
  const LinearOperator& own = form.operators[unknown];
  const auto rate = std::ranges::max_element(own, {}, [](const auto& entry) { return orderIn(entry.first, "t"); });
  const Expression divisor = orderIn(own, "t") > 0 ? complexFactorOf(rate->second) : 1;
  return partsOfQuotient(form, divisor, scope.complexUnknowns());
}

ComplexParts splitCondition(const Expression& f, const std::string& unknown, const DomainAxis& normal, int side,
                            const Scope& scope) {
  LinearForm form = split(f);
  const Expression divisor = complexFactorOf(leadingWeightAt(form.operators[unknown], normal, side));
  const ComplexParts parts = partsOfQuotient(form, divisor, scope.complexUnknowns());
  const Expression first = asReal({0, parts.real}) ? 0 : parts.real;
  const Expression second = asReal(parts) ? 0 : parts.imaginary;
  // With conj, real or imag, the real part of a condition may still be about the imaginary part of the unknown.
  const auto rankOf = [&](const Expression& condition, const Expression& part) {
    return holds(condition, part.name()) ? orderIn(condition, part.name(), normal.name) + 1 : 0;
  };
  const auto& [x, y] = scope.complexUnknowns().at(unknown);
  const bool isSwapped = rankOf(first, y) + rankOf(second, x) > rankOf(first, x) + rankOf(second, y);
  return isSwapped ? ComplexParts{second, first} : ComplexParts{first, second};
}

Expression unsplitResidual(const Expression& f, const std::string& field, const Scope& scope, const Problem& problem) {
  if (scope.complexUnknowns().empty()) return f;
  if (!problem.eigenvalue) return withOffsetModuli(scope.real(f, remedyForRealField(field)));
  const Expression local = scope.reductions().localized(f);
  for (const auto& [name, parts] : scope.complexUnknowns()) {
    if (!holds(local, parts.real.name()) && !holds(local, parts.imaginary.name())) continue;
    throw InputError("an eigenproblem must be complex-linear, so it cannot hold conj, real, imag, abs or arg of " +
                     name + ". Make the conjugate a second field, or replace eigen by stability");
  }
  return f;
}

std::string remedyForRealField(const std::string& field) {
  return "Add `complex: true` to " + field + ", or write real(f), imag(f) or abs(f) for the complex terms";
}

std::vector<std::string> withNamesOfParts(const std::string& unknown, const Scope& scope) {
  const auto complex = scope.complexUnknowns().find(unknown);
  if (complex == scope.complexUnknowns().end()) return {unknown};
  return {unknown, complex->second.real.name(), complex->second.imaginary.name()};
}

}  // namespace lathe
