// Defines Cartesian coordinates (x, y, z).
#include "lathe/geometry/systems/systems.hpp"

namespace lathe {
namespace {

class Cartesian final : public CoordinateSystem {
 public:
  Cartesian()
      : CoordinateSystem("cartesian", {{{"x", AxisKind::length}, {"y", AxisKind::length}, {"z", AxisKind::length}}}) {}

  Value::Parts scaleFactors(const Domain& /*domain*/) const override { return {1, 1, 1}; }

  Value::Parts position() const override {
    return {Expression::symbol("x"), Expression::symbol("y"), Expression::symbol("z")};
  }
  Value::Parts toCartesian(const Value::Parts& vector) const override { return vector; }
  Value::Parts fromCartesian(const Domain& /*domain*/, const Value::Parts& vector) const override { return vector; }
};

}  // namespace

const CoordinateSystem& cartesianSystem() {
  static const Cartesian system;
  return system;
}

}  // namespace lathe
