#pragma once

#include <array>

#include "lathe/expression/expression.hpp"

namespace lathe {

/// What a formula stands for: a scalar, or a vector by its parts in the domain's three directions.
class Value {
 public:
  using Parts = std::array<Expression, 3>;

  Value(const Expression& scalar = 0) : parts_{scalar, 0, 0} {}
  Value(Parts parts) : parts_(std::move(parts)), isVector_(true) {}

  bool isVector() const { return isVector_; }
  /// Returns the scalar. Throws an InputError if the value is a vector.
  const Expression& scalar() const;
  /// Returns the parts of the vector. Throws an InputError for a scalar, except a plain 0, which is a vector too.
  const Parts& vector() const;

  /// Returns the value with f applied to each of its parts.
  Value map(const std::function<Expression(const Expression&)>& f) const;

 private:
  Parts parts_;
  bool isVector_ = false;
};

Value operator+(const Value& a, const Value& b);
Value operator-(const Value& a);
/// Multiplies two values, of which at least one must be a scalar.
Value operator*(const Value& a, const Value& b);

}  // namespace lathe
