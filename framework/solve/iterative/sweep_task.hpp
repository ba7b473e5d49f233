#pragma once

#include <array>
#include <cstdint>

#include "lathe/expression/expression.hpp"

namespace lathe {

/// The parts of an equation that are evaluated on a grid.
enum class Part : std::uint8_t { stiff, nonstiff, mass, imaginaryStiff, imaginaryMass };
inline constexpr std::array allParts{Part::stiff, Part::nonstiff, Part::mass, Part::imaginaryStiff,
                                     Part::imaginaryMass};

inline bool isMass(Part part) { return part == Part::mass || part == Part::imaginaryMass; }

/// Returns one part of an equation that has these terms, of which the first and the last may be complex.
Expression partOf(Part part, const Expression& stiff, const Expression& nonstiff, const Expression& mass);

/// Says what a sweep solves: M u - alpha (L u + rest) = load. An equation without dt has no M, alpha or load.
struct SweepTask {
  /// The weight of each Part on the right side. Those of the masses are not multiplied by alpha. The source of a field
  /// goes with the nonstiff part, which an integrator may step explicitly.
  std::array<double, allParts.size()> weights{1, 1};
  double alpha = 1;
  double t = 0;

  double weight(Part part) const { return weights[static_cast<std::size_t>(part)]; }
  /// Returns a number below 2^5 that tells which parts count.
  std::size_t key() const {
    std::size_t bits = 0;
    for (const double one : weights) bits = 2 * bits + (one != 0 ? 1 : 0);
    return bits;
  }
};

}  // namespace lathe
