#pragma once

#include "lathe/geometry/coordinate_system.hpp"
#include "lathe/interfaces/basis.hpp"
#include "lathe/interfaces/mapping.hpp"

namespace lathe {

/// A fraction that no deck will single out: the smaller part of the golden section.
inline constexpr double offCentre = 0.3819660112501051;

/// A coordinate along which fields vary, with its interval.
struct DomainAxis {
  std::string name;
  Expression coordinate;
  int direction;  ///< its index among the directions of the coordinate system
  AxisKind kind;
  Interval interval = {};
  std::array<End::Kind, 2> ends = {};
  std::string place = {};

  double end(int side) const { return side == 0 ? interval.from : interval.to; }
  std::string sideName(int side) const { return name + (side == 0 ? "-min" : "-max"); }
  bool isPeriodic() const { return ends[0] == End::Kind::periodic; }
  bool startsOnAxis() const { return ends[0] == End::Kind::axis; }
  bool isAngle() const { return kind == AxisKind::azimuth || kind == AxisKind::colatitude; }

  /// Sets the interval, and with it the kinds of the ends. Throws an InputError if it does not suit the axis.
  void setInterval(Interval extent);
};

/// A product of intervals in a coordinate system.
struct Domain {
  const CoordinateSystem* system = nullptr;
  /// In storage order, outermost first: the azimuth, the other periodic axes, the rest.
  std::vector<DomainAxis> axes;
  /// Without an azimuthal axis, fields are amplitudes: of sin(mode phi) for an azimuthal component, else of
  /// cos(mode phi).
  int mode = 0;
  /// Whether formulas keep their derivatives by the azimuth, though there is neither that axis nor a mode.
  bool keepsAzimuth = false;

  int axisCount() const { return static_cast<int>(axes.size()); }
  std::optional<int> find(const std::string& axis) const;
  bool has(const std::string& axis) const { return find(axis).has_value(); }
  std::vector<std::string> axisNames() const;
  /// The index of the radial axis, if there is one.
  std::optional<int> radius() const;
  /// The index of the azimuthal axis, if there is one.
  std::optional<int> azimuth() const;
  /// The name of the system's azimuth, whether or not it is an axis; empty if the system has none.
  std::string azimuthName() const;
  /// The coordinates of the system that are angles, whether or not they are axes.
  std::vector<Expression> angles() const;
  /// Whether the domain holds points at which the radius is zero.
  bool touchesAxis() const;
  /// Throws an InputError unless this is a wavenumber that the domain can have.
  void setMode(double wavenumber);

  /// The directions along which a vector field has components.
  std::vector<int> componentDirections() const;
  /// The name of a vector field's component, such as u_r.
  std::string componentName(const std::string& field, int direction) const;
  /// The names of the Cartesian components that may stand for its first components, such as u_x and u_y.
  std::vector<std::string> cartesianComponentNames(const std::string& field) const;

  /// The number of dimensions in which an axis is the radius; 1 for the others.
  int dimensionOf(int axis) const;
  /// The axis's factor in the volume element.
  Expression volumeAlong(int axis) const;
  double hiddenAngle() const { return system->hiddenAngle(*this); }
  /// Whether f has a factor such as 1/r.
  bool isSingularOnAxis(const Expression& f) const;

  /// The values of f on a coarse grid and at a few times.
  Vector samplesOf(const Expression& f, Interval times, bool withEnds) const;
  /// The least and the greatest finite one of those values, without the ends.
  Interval rangeOf(const Expression& f, Interval times) const;
  /// The mean of the same values.
  double meanOf(const Expression& f, Interval times) const;
};

}  // namespace lathe
