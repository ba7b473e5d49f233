// Defines cylindrical coordinates (r, phi, z).
#include <algorithm>
#include <cmath>
#include <numbers>

#include "lathe/geometry/domain.hpp"
#include "lathe/geometry/systems/systems.hpp"
#include "lathe/symbolic/linear_form.hpp"

namespace lathe {
namespace {

class Cylindrical final : public CoordinateSystem {
 public:
  Cylindrical()
      : CoordinateSystem("cylindrical",
                         {{{"r", AxisKind::radius}, {"phi", AxisKind::azimuth}, {"z", AxisKind::length}}}) {}

  Value::Parts scaleFactors(const Domain& /*domain*/) const override { return {1, r_, 1}; }
  double hiddenAngle(const Domain& domain) const override { return domain.has("phi") ? 1 : 2 * std::numbers::pi; }
  // A flow may swirl, or run along the axis, without varying in those directions.
  bool hasComponent(const Domain& /*domain*/, int /*direction*/) const override { return true; }
  bool takesMode(const Domain& domain) const override { return !domain.has("phi"); }

  std::vector<std::string> cartesianNames(const Domain& domain) const override {
    return domain.has("phi") ? std::vector<std::string>{"x", "y"} : std::vector<std::string>();
  }
  Value::Parts position() const override { return {r_, 0, Expression::symbol("z")}; }
  Value::Parts toCartesian(const Value::Parts& vector) const override { return rotated(vector, 1); }

  Value::Parts fromCartesian(const Domain& domain, const Value::Parts& vector) const override {
    if (vector[0].isZero() && vector[1].isZero()) return vector;
    if (!domain.has("phi")) throw InputError("x and y components need the axis phi. Write vec(...) instead");
    return rotated(vector, -1);
  }

  NamedPositions ownPositions(const Domain& domain, NamedPositions named, bool isSingleValued) const override {
    if (!domain.has("phi")) return named;
    if (named.contains("x") || named.contains("y")) {
      if (!named.contains("x") || !named.contains("y") || named.contains("r") || named.contains("phi"))
        throw InputError("give both x and y, or else r and phi");
      const double x = named.extract("x").mapped();
      const double y = named.extract("y").mapped();
      named.insert({{"r", std::hypot(x, y)}, {"phi", std::atan2(y, x)}});
    }
    if (isSingleValued && named.contains("r") && named.at("r") == 0) named.try_emplace("phi", 0);
    return named;
  }

  bool isSingleValuedOnAxis(const Expression& f) const override {
    return !contains(f, phi_) && std::ranges::none_of(unknownsOf(f), [](const Expression& unknown) {
      return unknown.name().ends_with("_r") || unknown.name().ends_with("_phi") || orderIn(unknown.orders(), "r") > 0;
    });
  }

  Expression acrossAxis(const Expression& f) const override { return substitute(f, phi_, phi_ + std::numbers::pi); }
  Expression angularLaplacian(const Expression& f) const override { return derivative(f, phi_, 2); }

  // The vector Laplacian ties u_r to u_phi. With the axis phi, u_x and u_y are free of each other:
  // u_x + i u_y is exp(i phi) (u_r + i u_phi), so this is the splitting of Auteri and Quartapelle (2008)
  // into modes m + 1 and m - 1. At one mode, the sum and the difference are free of each other.
  RegularComponents regularComponents(const Domain& domain, const std::string& field) const override {
    if (const auto azimuth = domain.azimuth()) {
      requireWholeCircle(domain.axes[*azimuth]);
      return {{0, 0},
              {field + "_x", field + "_y"},
              [this](const Value::Parts& v) { return rotated(v, 1); },
              [this](const Value::Parts& v) { return rotated(v, -1); }};
    }
    if (domain.mode == 0) return {{1, 1}};
    return {{domain.mode + 1, domain.mode - 1},
            {"(" + field + "_r + " + field + "_phi)", "(" + field + "_r - " + field + "_phi)"},
            [](const Value::Parts& v) { return Value::Parts{v[0] + v[1], v[0] - v[1], v[2]}; },
            [](const Value::Parts& v) { return Value::Parts{(v[0] + v[1]) / 2, (v[0] - v[1]) / 2, v[2]}; }};
  }

 private:
  static void requireWholeCircle(const DomainAxis& phi) {
    // A whole number of sectors fills the circle, so the widest sector is half of it. This angle lies midway between
    // that sector and the whole circle.
    constexpr double widerThanAnySector = 1.5 * std::numbers::pi;
    if (phi.interval.to - phi.interval.from < widerThanAnySector)
      refuse(phi.place, "a vector field needs the whole circle. Write [0, 2*pi]");
  }

  Value::Parts rotated(const Value::Parts& v, double sense) const {
    const Expression cosine = call("cos", phi_);
    const Expression sine = sense * call("sin", phi_);
    return {cosine * v[0] - sine * v[1], sine * v[0] + cosine * v[1], v[2]};
  }

  Expression r_ = Expression::symbol("r");
  Expression phi_ = Expression::symbol("phi");
};

}  // namespace

const CoordinateSystem& cylindricalSystem() {
  static const Cylindrical system;
  return system;
}

}  // namespace lathe
