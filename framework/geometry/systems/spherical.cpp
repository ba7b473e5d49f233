// Defines spherical coordinates (r, theta, phi).
#include <numbers>

#include "lathe/geometry/systems/systems.hpp"
#include "lathe/numerics/error.hpp"

namespace lathe {
namespace {

// Only the radius can be an axis, so fields are the same in every direction.
class Spherical final : public CoordinateSystem {
 public:
  Spherical()
      : CoordinateSystem(
            "spherical",
            {{{"r", AxisKind::radius}, {"theta", AxisKind::colatitude, false}, {"phi", AxisKind::azimuth, false}}}) {}

  Value::Parts scaleFactors(const Domain& /*domain*/) const override {
    return {1, r_, r_ * call("sin", Expression::symbol("theta"))};
  }
  double hiddenAngle(const Domain& /*domain*/) const override { return 4 * std::numbers::pi; }

  Value::Parts position() const override { return {r_, 0, 0}; }
  Value::Parts toCartesian(const Value::Parts& /*vector*/) const override { refuseCartesian(); }
  Value::Parts fromCartesian(const Domain& /*domain*/, const Value::Parts& /*vector*/) const override {
    refuseCartesian();
  }

  // The one component of a vector is odd in r.
  RegularComponents regularComponents(const Domain& /*domain*/, const std::string& /*field*/) const override {
    return {{1}};
  }

 private:
  [[noreturn]] static void refuseCartesian() {
    throw InputError("x and y components need the axis phi. Write vec(...) instead");
  }

  Expression r_ = Expression::symbol("r");
};

}  // namespace

const CoordinateSystem& sphericalSystem() {
  static const Spherical system;
  return system;
}

}  // namespace lathe
