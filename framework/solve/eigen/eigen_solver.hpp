#pragma once

#include "lathe/solve/eigen/eigen_request.hpp"
#include "lathe/solve/plan/plan.hpp"
#include "lathe/solve/spectra/line_pencil.hpp"

namespace lathe {

/// The eigensolvers hold whole vectors. This is the reason that a run gives for leaving its other ranks idle.
inline constexpr const char* eigenvaluesNeedOneRank = "eigenvalues are not shared out";

/// Two eigenvalues are conjugate if they are so to this relative gap. Empirical: it is above the error of a computed
/// eigenvalue, and below most gaps between two.
inline constexpr double conjugateGap = 1e-8;

/// An eigenvalue of the discrete problem, and where its eigenvector lives.
struct EigenMode {
  Complex value;
  std::size_t part = 0;       ///< the block that holds it, if the solver separates the problem
  Index cell = 0;             ///< its cell in that block
  ComplexVector vector = {};  ///< the eigenvector, in the solver's own unknowns
};

/// An eigenfunction on the grid. Each of its parts is [scalar][grid point].
struct Eigenfunction {
  std::vector<Vector> real;
  std::vector<Vector> imaginary;
};

/// Returns the key by which a request lists eigenvalues, lowest first.
double sortKeyOf(Complex value, const EigenRequest& request);

/// Solves the discrete eigenproblem of all scalars on one mesh.
class EigenSolver {
 public:
  EigenSolver(const Mesh& mesh, EigenRequest request) : mesh_(mesh), request_(std::move(request)) {}
  virtual ~EigenSolver() = default;
  /// Makes the solver that the plan names: a whole plan goes cell by cell, and any other takes the problem as a whole.
  static std::unique_ptr<EigenSolver> create(const Mesh& mesh, const Plan& plan, const EigenRequest& request);

  const Mesh& mesh() const { return mesh_; }
  /// Returns every finite eigenvalue, in the order that the request asks for.
  ComplexVector spectrum();
  /// Returns the first `count` modes in the request's order, or as many as there are.
  virtual std::vector<EigenMode> leading(Index count, bool withVectors) = 0;
  /// Returns whether leading() looks at all eigenvalues for the largest real parts, and not only near a shift.
  virtual bool isExhaustive() const = 0;
  /// Asks for full accuracy in only this many of the leading eigenvalues, and lets the others be rough if that is
  /// faster.
  virtual void setPreciseCount(Index /*precise*/) {}
  /// Returns the mode's eigenfunction, scaled so that its largest value is 1.
  Eigenfunction eigenfunction(const EigenMode& mode);
  /// Returns the rough size of the lowest eigenvalues.
  virtual double scale() const = 0;

 protected:
  const EigenRequest& request() const { return request_; }
  /// Sorts the modes in the request's order, and keeps the first `count`.
  void keepLeading(std::vector<EigenMode>& modes, Index count) const;

 private:
  virtual ComplexVector allEigenvalues() = 0;
  virtual Eigenfunction valuesOf(const EigenMode& mode) = 0;

  const Mesh& mesh_;
  EigenRequest request_;
};

}  // namespace lathe
