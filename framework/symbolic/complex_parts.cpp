#include "lathe/symbolic/complex_parts.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <unordered_map>

#include "lathe/numerics/error.hpp"
#include "lathe/symbolic/expansion.hpp"

namespace lathe {
namespace {

using Kind = Expression::Kind;

ComplexParts times(const ComplexParts& a, const ComplexParts& b) {
  return {a.real * b.real - a.imaginary * b.imaginary, a.real * b.imaginary + a.imaginary * b.real};
}

ComplexParts plus(const ComplexParts& a, const ComplexParts& b) { return {a.real + b.real, a.imaginary + b.imaginary}; }
ComplexParts timesI(const ComplexParts& z) { return {-z.imaginary, z.real}; }
ComplexParts overI(const ComplexParts& z) { return {z.imaginary, -z.real}; }
Expression squaredModulus(const ComplexParts& z) { return z.real * z.real + z.imaginary * z.imaginary; }

ComplexParts exponential(const ComplexParts& z) {
  return {call("exp", z.real) * call("cos", z.imaginary), call("exp", z.real) * call("sin", z.imaginary)};
}

ComplexParts logarithm(const ComplexParts& z) {
  return {call("log", squaredModulus(z)) / 2, Expression::call("atan2", {z.imaginary, z.real})};
}

ComplexParts power(ComplexParts base, const ComplexParts& exponent) {
  // Whole powers up to this one are multiplied out, which needs no logarithm and so also holds at a base of zero. The
  // limit is empirical: each further factor doubles the size of the formula.
  constexpr int highestMultipliedPower = 16;
  const double whole = exponent.imaginary.isZero() ? exponent.real.number().value_or(NAN) : NAN;
  if (whole != std::round(whole) || std::abs(whole) > highestMultipliedPower)
    return exponential(times(exponent, logarithm(base)));
  if (whole < 0) {
    const Expression squared = squaredModulus(base);
    base = {base.real / squared, -base.imaginary / squared};
  }
  ComplexParts product{1, 0};
  for (int k = 0; k < std::abs(whole); ++k) product = times(product, base);
  return product;
}

ComplexParts squareRoot(const ComplexParts& z) { return power(z, {0.5, 0}); }

// Returns cosh(z) / cosh(x), with x the real part of z. Unlike cosh(z) itself, this cannot overflow.
ComplexParts scaledCosh(const ComplexParts& z) {
  return {call("cos", z.imaginary), call("tanh", z.real) * call("sin", z.imaginary)};
}

ComplexParts hyperbolicTangent(const ComplexParts& z) {
  const Expression denominator = squaredModulus(scaledCosh(z));
  return {call("tanh", z.real) / denominator,
          pow(call("sech", z.real), 2) * call("sin", z.imaginary) * call("cos", z.imaginary) / denominator};
}

ComplexParts areaSine(const ComplexParts& z) { return logarithm(plus(z, squareRoot(plus(times(z, z), {1, 0})))); }

ComplexParts areaTangent(const ComplexParts& z) {
  const ComplexParts above = logarithm({1 + z.real, z.imaginary});
  const ComplexParts below = logarithm({1 - z.real, -z.imaginary});
  return {(above.real - below.real) / 2, (above.imaginary - below.imaginary) / 2};
}

// Returns the principal value of a function, or nothing if it has no complex form here.
std::optional<ComplexParts> complexFunction(const std::string& name, const ComplexParts& z) {
  const auto& [x, y] = z;
  // As a power, the modulus merges with the exponent in abs(u)^2, which leaves a polynomial.
  if (name == "abs") return ComplexParts{pow(squaredModulus(z), 0.5), 0};
  if (name == "exp") return exponential(z);
  if (name == "log" || name == "ln") return logarithm(z);
  if (name == "log10") return times({std::numbers::log10e, 0}, logarithm(z));
  if (name == "sqrt") return squareRoot(z);
  if (name == "sin") return ComplexParts{call("sin", x) * call("cosh", y), call("cos", x) * call("sinh", y)};
  if (name == "cos") return ComplexParts{call("cos", x) * call("cosh", y), -call("sin", x) * call("sinh", y)};
  if (name == "tan") return overI(hyperbolicTangent(timesI(z)));
  if (name == "sinh") return ComplexParts{call("sinh", x) * call("cos", y), call("cosh", x) * call("sin", y)};
  if (name == "cosh") return ComplexParts{call("cosh", x) * call("cos", y), call("sinh", x) * call("sin", y)};
  if (name == "tanh") return hyperbolicTangent(z);
  if (name == "sech") return times({call("sech", x), 0}, power(scaledCosh(z), {-1, 0}));
  if (name == "asin") return overI(areaSine(timesI(z)));
  if (name == "acos") return plus({std::numbers::pi / 2, 0}, timesI(areaSine(timesI(z))));
  if (name == "atan") return overI(areaTangent(timesI(z)));
  if (name == "asinh") return areaSine(z);
  if (name == "acosh") return logarithm(plus(z, times(squareRoot({x + 1, y}), squareRoot({x - 1, y}))));
  if (name == "atanh") return areaTangent(z);
  return std::nullopt;
}

// Returns whether a root or logarithm of z is a real function, as for u*conj(u). A known value such as i^2 may be
// negative on purpose, and keeps its principal value.
bool hasRealRoots(const ComplexParts& z) { return z.imaginary.isZero() && z.real.hasUnknowns(); }

ComplexParts partsOfCall(const Expression& f, const std::vector<ComplexParts>& arguments) {
  const ComplexParts& z = arguments.back();
  const bool hasCut = f.name() == "sqrt" || f.name() == "log" || f.name() == "ln";
  if (hasCut ? !hasRealRoots(z) : !z.imaginary.isZero()) {
    if (const auto value = complexFunction(f.name(), z)) return *value;
  }
  std::vector<Expression> reals;
  for (const ComplexParts& argument : arguments) {
    const auto real = asReal(argument);
    if (!real) throw InputError(f.name() + " cannot take a complex argument. Give it real(f), imag(f) or abs(f)");
    reals.push_back(*real);
  }
  return {f.withOperands(reals), 0};
}

// Splits formulas, and visits a shared part once.
class ComplexSplitter {
 public:
  explicit ComplexSplitter(const ComplexUnknowns& unknowns) : unknowns_(unknowns) {}

  ComplexParts operator()(const Expression& f) {
    if (const auto known = done_.find(f); known != done_.end()) return known->second;
    return done_.emplace(f, partsOf(f)).first->second;
  }

 private:
  ComplexParts partsOf(const Expression& f) {
    if (f == imaginaryUnit()) return {0, 1};
    if (const auto complex = unknowns_.find(f.name()); f.kind() == Kind::unknown && complex != unknowns_.end()) {
      const auto& [real, imaginary] = complex->second;
      return {Expression::unknown(real.name(), f.orders()), Expression::unknown(imaginary.name(), f.orders())};
    }
    std::vector<ComplexParts> operands;
    for (const Expression& operand : f.operands()) operands.push_back((*this)(operand));
    const auto isAsTyped = [](const ComplexParts& z, const Expression& operand) { return z.real == operand; };
    if (std::ranges::equal(operands, f.operands(), isAsTyped)) return {f, 0};
    if (f.kind() == Kind::call) return partsOfCall(f, operands);
    if (f.kind() == Kind::power) {
      const bool isReal = hasRealRoots(operands[0]) && operands[1].imaginary.isZero();
      return isReal ? ComplexParts{pow(operands[0].real, operands[1].real), 0} : power(operands[0], operands[1]);
    }
    ComplexParts result{f.kind() == Kind::product ? 1 : 0, 0};
    for (const ComplexParts& next : operands)
      result = f.kind() == Kind::product ? times(result, next) : plus(result, next);
    return result;
  }

  const ComplexUnknowns& unknowns_;
  std::unordered_map<Expression, ComplexParts> done_;
};

}  // namespace

const Expression& imaginaryUnit() {
  static const Expression i = Expression::symbol("i");
  return i;
}

ComplexParts complexParts(const Expression& f, const ComplexUnknowns& unknowns) { return ComplexSplitter(unknowns)(f); }

std::optional<Expression> asReal(const ComplexParts& z) {
  return z.imaginary.isZero() || expanded(z.imaginary, {}).isZero() ? std::optional(z.real) : std::nullopt;
}

}  // namespace lathe
