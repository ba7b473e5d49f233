#pragma once

#include <array>
#include <map>

#include "lathe/symbolic/value.hpp"

namespace lathe {

struct Domain;

/// What a coordinate measures.
enum class AxisKind : std::uint8_t {
  length,
  radius,      ///< the distance from an axis or a centre, at which fields must be regular
  azimuth,     ///< the periodic angle around that axis
  colatitude,  ///< the angle from the pole
};

/// One of the three right-handed directions of a coordinate system.
struct Direction {
  std::string name;
  AxisKind kind;
  bool canBeAxis = true;  ///< whether a deck may give it an interval
};

/// Coordinates of a point, by their names. They need not be complete.
using NamedPositions = std::map<std::string, double>;

/// The combinations of a vector's leading components that the Laplacian keeps apart, and that behave like scalars on
/// the axis. Later components are such already.
struct RegularComponents {
  using Transform = std::function<Value::Parts(const Value::Parts&)>;

  std::vector<int> modes = {};          ///< each behaves like r^mode on the axis, beside what an azimuthal axis adds
  std::vector<std::string> names = {};  ///< of the combinations; empty if the components need no combining
  Transform combine = {};               ///< from the components to the combinations
  Transform restore = {};               ///< from the combinations to the components
};

/// An orthogonal system of coordinates. It holds all that the kernel knows of one geometry, so that no other code asks
/// which system it is in, or compares the name of an axis.
///
/// The scale factors give the volume element and all of the vector calculus. The defaults of the other methods suit a
/// system without an axis of symmetry. A system has no state: each method gets the domain, which says what axes exist.
class CoordinateSystem {
 public:
  CoordinateSystem(std::string name, std::array<Direction, 3> directions)
      : name_(std::move(name)), directions_(std::move(directions)) {}
  virtual ~CoordinateSystem() = default;

  /// The name by which decks choose it.
  const std::string& name() const { return name_; }
  const std::array<Direction, 3>& directions() const { return directions_; }
  /// The index of the first direction of this kind.
  std::optional<int> find(AxisKind kind) const;

  /// The distance per unit of each coordinate. No coordinate line may change its curvature along itself.
  virtual Value::Parts scaleFactors(const Domain& domain) const = 0;
  /// The factor that the angles which are no axes add to an integral.
  virtual double hiddenAngle(const Domain& /*domain*/) const { return 1; }
  /// Whether a vector field has a component in this direction. By default it has one along each axis.
  virtual bool hasComponent(const Domain& domain, int direction) const;
  /// Whether the azimuth is no axis, and fields may yet be one wave along it.
  virtual bool takesMode(const Domain& /*domain*/) const { return false; }

  /// The Cartesian coordinates that formulas may use beside the axes. Number k takes the place of direction k, also
  /// among the components of a vector.
  virtual std::vector<std::string> cartesianNames(const Domain& /*domain*/) const { return {}; }
  /// The vector from the origin to a point, by its components in this system.
  virtual Value::Parts position() const = 0;
  virtual Value::Parts toCartesian(const Value::Parts& vector) const = 0;
  /// Throws an InputError if the domain lacks an axis that the result would vary along.
  virtual Value::Parts fromCartesian(const Domain& domain, const Value::Parts& vector) const = 0;
  /// Turns any Cartesian coordinates into this system's. It adds an angle that makes no difference at the point, if
  /// the quantity there `isSingleValued`. Throws an InputError for a mixture of the two kinds.
  virtual NamedPositions ownPositions(const Domain& /*domain*/, NamedPositions positions,
                                      bool /*isSingleValued*/) const {
    return positions;
  }

  /// Whether f has the same limit on the axis from every side, if its fields are regular.
  virtual bool isSingleValuedOnAxis(const Expression& /*f*/) const { return true; }
  /// The formula f at the mirror image of each point in the axis.
  virtual Expression acrossAxis(const Expression& f) const { return f; }
  /// The part of the Laplacian along the angles that are axes, times the square of the radius.
  virtual Expression angularLaplacian(const Expression& /*f*/) const { return 0; }
  /// Throws an InputError if the domain cannot hold the vector field of this name.
  virtual RegularComponents regularComponents(const Domain& /*domain*/, const std::string& /*field*/) const {
    return {};
  }

 private:
  std::string name_;
  std::array<Direction, 3> directions_;
};

}  // namespace lathe
