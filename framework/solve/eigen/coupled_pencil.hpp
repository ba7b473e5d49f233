#pragma once

#include "lathe/solve/iterative/coupled_system.hpp"
#include "lathe/solve/spectra/line_pencil.hpp"

namespace lathe {

/// A coupled eigenproblem as A x = lambda B x, where A and B are the stiffness and the mass with a sweep applied to
/// them. x holds the grid values of those scalars from which the others follow.
class CoupledPencil {
 public:
  /// With a `base`, it is the problem of small disturbances to those values.
  CoupledPencil(const Mesh& mesh, const Plan& plan, View base);

  const CoupledSystem& system() const { return system_; }
  Index size() const { return std::ssize(kept_) * system_.mesh().shape().size(); }
  bool isReal() const { return isReal_; }
  /// The size of the lowest eigenvalues, roughly.
  double scale() const { return scale_; }

  enum Image : std::uint8_t { stiffness, mass, imaginaryStiffness, imaginaryMass };
  /// y = that part of A or B, times x.
  void apply(Image image, View x, Span y);
  /// The dense matrices.
  LinePencil formed();
  /// The values of all scalars, for an eigenvalue and its vector.
  ComplexVector completed(Complex value, std::span<const Complex> x);

 private:
  View swept(Image image, View x, bool isWhole);

  CoupledSystem system_;
  bool isReal_;
  double scale_ = 1;
  std::vector<std::size_t> kept_;
  Vector values_ = Vector(system_.size());
  Vector offset_ = values_;
  Vector result_ = values_;
};

Vector partOf(std::span<const Complex> x, bool imaginary);

}  // namespace lathe
