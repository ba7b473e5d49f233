#pragma once

#include <algorithm>

#include "lathe/solve/iterative/coupled_system.hpp"
#include "lathe/solve/spectra/line_pencil.hpp"

namespace lathe {

/// Poses a coupled eigenproblem as A x = lambda B x, where A and B are the stiffness and the mass with a sweep applied
/// to them. The vector x has the grid values of the kept fields and then the kept numbers, from which all other scalars
/// follow. Each has a unit of its own, so that lengths and residuals do not depend on the units of the deck.
class CoupledPencil {
 public:
  /// With a `base`, the eigenproblem is that of small disturbances to those grid values.
  CoupledPencil(const Mesh& mesh, const Plan& plan, View base);

  const CoupledSystem& system() const { return system_; }
  Index size() const { return starts_.back(); }
  /// Returns how many of the kept scalars are fields.
  Index fieldCount() const {
    return std::ranges::count_if(kept_, [&](std::size_t i) { return !system_.scalar(i).isNumber; });
  }
  bool isReal() const { return isReal_; }
  /// Returns the rough size of the lowest eigenvalues.
  double scale() const { return scale_; }

  /// The real and imaginary parts of A and B.
  enum MatrixPart : std::uint8_t { stiffness, mass, imaginaryStiffness, imaginaryMass };
  /// Sets y to that part of A or B, times x.
  void apply(MatrixPart matrix, View x, Span y);
  /// Forms A and B as dense matrices.
  LinePencil formed();
  /// Returns the grid values of all scalars, [scalar, grid point], for an eigenvalue and its vector.
  ComplexVector completed(Complex value, std::span<const Complex> x);

 private:
  template <class T>
  std::span<T> entriesOf(std::size_t k, std::span<T> x) const {
    return x.subspan(starts_[k], starts_[k + 1] - starts_[k]);
  }
  View swept(MatrixPart matrix, View x, bool isWhole);
  Vector blockSizes(MatrixPart real, MatrixPart imaginary, View smooth);
  void balance(Vector sizes);

  CoupledSystem system_;
  bool isReal_;
  double scale_ = 1;
  std::vector<std::size_t> kept_;  // the scalars that x holds
  std::vector<Index> starts_{0};   // where each starts in x, and then the size
  Vector units_;                   // by kept scalar: the grid value that a 1 in x stands for
  Vector values_;                  // the grid values of one scalar
  Vector state_ = Vector(system_.stateSize());
  Vector offset_ = state_;
  Vector swept_ = state_;
  Vector result_ = Vector(system_.size());
};

/// Returns the real or the imaginary parts of the entries.
Vector partOf(std::span<const Complex> x, bool imaginary);

}  // namespace lathe
