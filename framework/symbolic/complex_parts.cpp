#include "lathe/symbolic/complex_parts.hpp"

#include <cmath>

#include "lathe/numerics/error.hpp"

namespace lathe {
namespace {

using Kind = Expression::Kind;

ComplexParts times(const ComplexParts& a, const ComplexParts& b) {
  return {a.real * b.real - a.imaginary * b.imaginary, a.real * b.imaginary + a.imaginary * b.real};
}

ComplexParts exponential(const ComplexParts& z) {
  return {call("exp", z.real) * call("cos", z.imaginary), call("exp", z.real) * call("sin", z.imaginary)};
}

ComplexParts logarithm(const ComplexParts& z) {
  return {call("log", z.real * z.real + z.imaginary * z.imaginary) / 2,
          Expression::call("atan2", {z.imaginary, z.real})};
}

ComplexParts power(ComplexParts base, const ComplexParts& exponent) {
  // Whole powers up to this one are multiplied out, which needs no logarithm and so also holds at a base of zero. The
  // limit is empirical: each further factor doubles the size of the formula.
  constexpr int highestMultipliedPower = 16;
  const double whole = exponent.imaginary.isZero() ? exponent.real.number().value_or(NAN) : NAN;
  if (whole != std::round(whole) || std::abs(whole) > highestMultipliedPower)
    return exponential(times(exponent, logarithm(base)));
  if (whole < 0) {
    const Expression squared = base.real * base.real + base.imaginary * base.imaginary;
    base = {base.real / squared, -base.imaginary / squared};
  }
  ComplexParts product{1, 0};
  for (int k = 0; k < std::abs(whole); ++k) product = times(product, base);
  return product;
}

ComplexParts function(const std::string& name, const ComplexParts& z) {
  const auto& [x, y] = z;
  if (name == "exp") return exponential(z);
  if (name == "log" || name == "ln") return logarithm(z);
  if (name == "sqrt") return power(z, {0.5, 0});
  if (name == "sin") return {call("sin", x) * call("cosh", y), call("cos", x) * call("sinh", y)};
  if (name == "cos") return {call("cos", x) * call("cosh", y), -call("sin", x) * call("sinh", y)};
  if (name == "sinh") return {call("sinh", x) * call("cos", y), call("cosh", x) * call("sin", y)};
  if (name == "cosh") return {call("cosh", x) * call("cos", y), call("sinh", x) * call("sin", y)};
  throw InputError(name + " cannot take a complex argument. Write its real and imaginary parts");
}

}  // namespace

const Expression& imaginaryUnit() {
  static const Expression i = Expression::symbol("i");
  return i;
}

ComplexParts complexParts(const Expression& f) {
  if (f == imaginaryUnit()) return {0, 1};
  if (!contains(f, imaginaryUnit())) return {f, 0};
  if (f.kind() == Kind::power) return power(complexParts(f.operands()[0]), complexParts(f.operands()[1]));
  if (f.kind() == Kind::call) return function(f.name(), complexParts(f.operands().back()));
  ComplexParts result{f.kind() == Kind::product ? 1 : 0, 0};
  for (const Expression& operand : f.operands()) {
    const ComplexParts next = complexParts(operand);
    result = f.kind() == Kind::product ? times(result, next)
                                       : ComplexParts{result.real + next.real, result.imaginary + next.imaginary};
  }
  return result;
}

}  // namespace lathe
