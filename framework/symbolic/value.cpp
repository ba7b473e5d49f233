#include "lathe/symbolic/value.hpp"

#include "lathe/numerics/error.hpp"

namespace lathe {

const Expression& Value::scalar() const {
  if (isVector_) throw InputError("a vector stands where a scalar belongs. Take a component, or dot(a, b)");
  return parts_[0];
}

const Value::Parts& Value::vector() const {
  if (isVector_ || parts_[0].isZero()) return parts_;
  throw InputError("a scalar stands where a vector belongs. Write vec(...)");
}

Value Value::map(const std::function<Expression(const Expression&)>& f) const {
  return isVector_ ? Value(Parts{f(parts_[0]), f(parts_[1]), f(parts_[2])}) : Value(f(parts_[0]));
}

Value operator+(const Value& a, const Value& b) {
  if (!a.isVector() && !b.isVector()) return a.scalar() + b.scalar();
  const Value::Parts& u = a.vector();
  const Value::Parts& v = b.vector();
  return Value::Parts{u[0] + v[0], u[1] + v[1], u[2] + v[2]};
}

Value operator-(const Value& a) {
  return a.map([](const Expression& part) { return -part; });
}

Value operator*(const Value& a, const Value& b) {
  if (a.isVector() && b.isVector())
    throw InputError("two vectors cannot be multiplied with *. Write dot(a, b) or cross(a, b)");
  if (a.isVector()) return a.map([&](const Expression& part) { return part * b.scalar(); });
  return b.map([&](const Expression& part) { return a.scalar() * part; });
}

}  // namespace lathe
