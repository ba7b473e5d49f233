#pragma once

#include "lathe/numerics/block_circulant.hpp"
#include "lathe/solve/iterative/coupled_system.hpp"

namespace lathe {

/// Factors a map of some scalars' states wavevector by wavevector, if no place along the periodic axes differs from
/// another. In a disk, grad(p) is such a map, although it ties each mode of a Cartesian component to two others.
///
/// The map takes the states one after another, with each entry times its weight in the layout.
class WaveFactors final : public Factorization {
 public:
  using Map = std::function<void(View x, Span y)>;

  /// Returns null if the map is not the same at all places.
  static std::unique_ptr<Factorization> of(const CoupledSystem& system, std::vector<std::size_t> scalars,
                                           const Map& apply);
  WaveFactors(const CoupledSystem& system, std::vector<std::size_t> scalars);

  void solve(Span x) const override;

 private:
  /// Two scalars that are the Cartesian components of a vector, with the matrix that gives its own components.
  struct Turn {
    std::array<std::size_t, 2> parts;
    std::vector<Vector> matrix;  ///< [row and column][azimuth]
  };

  void addTurns(const Field& field);
  void turn(Span values, bool isBack) const;
  Vector toGrid(View x) const;
  Vector fromGrid(Vector values) const;

  const CoupledSystem& system_;
  std::vector<std::size_t> scalars_;
  std::vector<Turn> turns_;
  std::unique_ptr<Factorization> factors_;
};

}  // namespace lathe
