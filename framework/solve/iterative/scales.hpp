#pragma once

#include "lathe/solve/iterative/coupled_system.hpp"

namespace lathe {

/// Measures each scalar against a size of its field, since fields may have any units. Multipliers
/// and helpers follow from the other fields, so they count only after set().
class Scales {
 public:
  explicit Scales(const CoupledSystem& system);

  /// Sets the sizes to the largest that these states have. The first is the solution so far, and the others are
  /// changes.
  void set(std::initializer_list<View> states);
  /// Sets the sizes to how much these grid values vary. An error must be small against that, whatever constant has been
  /// added to a field. A field that tends to zero keeps a share of what it had in `guess`.
  void setToVariation(View values, View guess);
  /// Raises the sizes to the magnitudes in these grid values. No size falls, and none counts as less than the share
  /// `least` of the largest.
  void raise(View values, double least);

  double operator[](std::size_t scalar) const { return sizes_[fields_[scalar]]; }
  /// Returns the mean of the products of the scaled grid values.
  double dot(View x, View y) const;
  /// Returns about the root mean square of the scaled scalars in a state.
  double norm(View state) const;

 private:
  View ofScalar(std::size_t i, View all) const { return all.subspan(i * points_, points_); }
  void include(View values, Vector& sizes) const;
  void allowForRoundOff(View magnitudes, View state);

  const CoupledSystem* system_;
  std::size_t points_;
  Index wholeSize_;
  std::vector<std::size_t> fields_;  // by scalar
  std::set<std::size_t> followers_;  // the fields of multipliers and helpers
  std::set<std::size_t> numbers_;    // those of numbers, which count with their magnitude
  Vector sizes_;                     // by field
};

}  // namespace lathe
