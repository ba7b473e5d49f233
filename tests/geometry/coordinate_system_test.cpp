// The metric and the vector calculus, against closed forms and identities.
#include "lathe/expression/evaluator.hpp"
#include "lathe/geometry/calculus/vector_calculus.hpp"
#include "lathe/geometry/systems/systems.hpp"
#include "support.hpp"

namespace lathe::tests {
namespace {

using Parts = Value::Parts;

// A system that the kernel does not have. Its scale factors and its unit vectors are all that the calculus gets.
class SphereWithAngles final : public CoordinateSystem {
 public:
  SphereWithAngles()
      : CoordinateSystem("sphere",
                         {{{"r", AxisKind::radius}, {"theta", AxisKind::colatitude}, {"phi", AxisKind::azimuth}}}) {}

  Parts scaleFactors(const Domain& /*domain*/) const override { return {1, r_, r_ * call("sin", theta_)}; }
  Parts position() const override { return {r_, 0, 0}; }
  Parts toCartesian(const Parts& v) const override {
    Parts sum;
    for (int k = 0; k < 3; ++k) sum = (sum + v[k] * Value(unitVectors()[k])).vector();
    return sum;
  }
  Parts fromCartesian(const Domain& /*domain*/, const Parts& v) const override {
    const std::array<Parts, 3> units = unitVectors();
    return {VectorCalculus::dot(units[0], v), VectorCalculus::dot(units[1], v), VectorCalculus::dot(units[2], v)};
  }

 private:
  std::array<Parts, 3> unitVectors() const {
    const auto [sine, cosine] = std::pair(call("sin", theta_), call("cos", theta_));
    return {{{sine * call("cos", phi_), sine * call("sin", phi_), cosine},
             {cosine * call("cos", phi_), cosine * call("sin", phi_), -sine},
             {-call("sin", phi_), call("cos", phi_), 0}}};
  }

  Expression r_ = Expression::symbol("r");
  Expression theta_ = Expression::symbol("theta");
  Expression phi_ = Expression::symbol("phi");
};

Domain withAllAxes(const CoordinateSystem& system) {
  Domain domain;
  domain.system = &system;
  for (int k = 0; k < 3; ++k) {
    const Direction& direction = system.directions()[k];
    if (direction.canBeAxis)
      domain.axes.push_back({direction.name, Expression::symbol(direction.name), k, direction.kind});
  }
  return domain;
}

double valueAt(const Expression& f, const Domain& domain, View point) {
  std::vector<Expression> coordinates;
  for (const DomainAxis& axis : domain.axes) coordinates.push_back(axis.coordinate);
  return Evaluator(f, coordinates)(point.first(coordinates.size()));
}

}  // namespace

// Each Cartesian component is a plane wave sin(k.x), whose derivatives are known without any calculus of lathe's.
TEST_CASE("The vector calculus of any coordinate system is that of plane waves") {
  const SphereWithAngles sphere;
  const CoordinateSystem* system =
      GENERATE(as<const CoordinateSystem*>(), &cartesianSystem(), &cylindricalSystem(), nullptr);
  const Domain domain = withAllAxes(system == nullptr ? sphere : *system);
  CAPTURE(domain.system->name());
  const VectorCalculus calculus(domain);
  const Parts x = domain.system->toCartesian(domain.system->position());
  Dice dice;
  for (int round = 0; round < 5; ++round) {
    Parts field;
    Parts laplacian;
    std::array<Parts, 3> slopes;  // [component][direction]
    for (int i = 0; i < 3; ++i) {
      const Parts k{dice.real(), dice.real(), dice.real()};
      const Expression phase = VectorCalculus::dot(k, x) + dice.real();
      field[i] = call("sin", phase);
      laplacian[i] = -VectorCalculus::dot(k, k) * field[i];
      slopes[i] = (call("cos", phase) * Value(k)).vector();
    }
    const Vector point{dice.real(0.3, 2), dice.real(0.3, 2.8), dice.real(0.3, 2.8)};
    const auto agrees = [&](const Value& found, const Parts& cartesian) {
      const Parts turned = domain.system->toCartesian(found.vector());
      for (int i = 0; i < 3; ++i) CHECK_THAT(valueAt(turned[i] - cartesian[i], domain, point), near(0, 1e-12));
    };
    const Parts v = domain.system->fromCartesian(domain, field);
    agrees(calculus.grad(field[0]), slopes[0]);
    agrees(calculus.lap(v), laplacian);
    agrees(calculus.curl(v), {slopes[2][1] - slopes[1][2], slopes[0][2] - slopes[2][0], slopes[1][0] - slopes[0][1]});
    agrees(calculus.advect(v, v), {VectorCalculus::dot(field, slopes[0]), VectorCalculus::dot(field, slopes[1]),
                                   VectorCalculus::dot(field, slopes[2])});
    CHECK_THAT(valueAt(calculus.div(v) - slopes[0][0] - slopes[1][1] - slopes[2][2], domain, point), near(0, 1e-12));
    CHECK_THAT(valueAt(calculus.lap(field[0]).scalar() - laplacian[0], domain, point), near(0, 1e-12));
  }
}

TEST_CASE("The scale factors give the volume element") {
  const Expression r = Expression::symbol("r");
  const SphereWithAngles sphere;
  const Domain ball = withAllAxes(sphere);
  CHECK(ball.volumeAlong(0) == r * r);
  CHECK(ball.volumeAlong(1) == call("sin", Expression::symbol("theta")));
  CHECK(ball.volumeAlong(2) == 1);
  CHECK(ball.dimensionOf(0) == 3);
  CHECK(ball.dimensionOf(1) == 2);
  const Domain cylinder = withAllAxes(cylindricalSystem());
  CHECK(cylinder.volumeAlong(0) == r);
  CHECK(cylinder.dimensionOf(0) == 2);
  CHECK(cylinder.dimensionOf(2) == 1);
}

TEST_CASE("A radial field in a sphere has the calculus of a point source") {
  const Domain ball = withAllAxes(sphericalSystem());
  const VectorCalculus calculus(ball);
  const Expression r = Expression::symbol("r");
  const Vector point{0.7};
  CHECK_THAT(valueAt(calculus.div({pow(r, -2), 0, 0}), ball, point), near(0, 1e-14));
  CHECK_THAT(valueAt(calculus.lap(Parts{pow(r, -2), 0, 0}).vector()[0], ball, point), near(0, 1e-13));
  CHECK_THAT(valueAt(calculus.lap(Parts{pow(r, 3), 0, 0}).vector()[0], ball, point), near(7, 1e-13));
}

}  // namespace lathe::tests
