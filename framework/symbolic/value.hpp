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
  /// Both throw an InputError for the other rank. A plain 0 is a vector too.
  const Expression& scalar() const;
  const Parts& vector() const;

  /// f applied to each part.
  Value map(const std::function<Expression(const Expression&)>& f) const;

 private:
  Parts parts_;
  bool isVector_ = false;
};

Value operator+(const Value& a, const Value& b);
Value operator-(const Value& a);
/// At least one of the two must be a scalar.
Value operator*(const Value& a, const Value& b);

}  // namespace lathe
