#include "lathe/measure/decay.hpp"

#include "lathe/numerics/chebyshev.hpp"
#include "lathe/numerics/fft.hpp"

namespace lathe {
namespace {

// Returns the points of a transform in one piece, by the reference variable of that piece.
Vector transformPoints(const MeshAxis& axis, std::size_t piece) {
  constexpr Index longestInterpolated = 1024;  // Empirical: this bounds the cost, and fewer points cut the series.
  const Vector& nodes = axis.pieces[piece].grid->points().nodes;
  const Index n = std::min(std::ssize(nodes), longestInterpolated);
  if (!axis.mapped.physical().isRing())
    return nodes[0] != -1 && nodes == chebyshevGaussNodes(std::ssize(nodes)) ? nodes : chebyshevGaussNodes(n);
  Vector s;
  for (Index j = 0; j < n; ++j) s.push_back(static_cast<double>(2 * j - n) / static_cast<double>(n));
  return s;
}

// Returns the largest magnitude over all lines and pieces of each coefficient of f, by degree or by wavenumber.
Vector magnitudesOf(const Solution& solution, const Expression& f, int axis) {
  // Empirical: each piece costs an evaluation, and of more than this many, an even choice shows as much.
  constexpr std::size_t mostPiecesShown = 64;
  const bool periodic = solution.mesh().domain().axes[axis].isRing();
  const std::size_t pieces = solution.mesh()[axis].pieces.size();
  Vector magnitudes;
  for (std::size_t piece = 0; piece < pieces; piece += (pieces + mostPiecesShown - 1) / mostPiecesShown) {
    Matrix lines = linesInPiece(solution, f, axis, piece);
    const Index n = lines.columns();
    const Span series = lines.entries();
    if (periodic) {
      FourierTransform(n).toCoefficients(series, series);
    } else {
      ChebyshevTransform(n).toCoefficients(series, series);
    }
    magnitudes.resize(std::max(std::ssize(magnitudes), periodic ? n / 2 + 1 : n));
    for (Index i = 0; i < std::ssize(series); ++i) {
      double& largest = magnitudes[periodic ? (i % n + 1) / 2 : i % n];
      largest = std::max(largest, std::abs(series[i]));
    }
  }
  return magnitudes;
}

}  // namespace

Matrix linesInPiece(const Solution& solution, const Expression& f, int axis, std::size_t piece) {
  constexpr Index mostLines = 12;  // Empirical: this bounds the cost of interpolation, and fewer lines may miss detail.
  const Mesh& mesh = solution.mesh();
  std::vector<AxisPoints> points;
  for (int a = 0; a < mesh.axisCount(); ++a) {
    const Vector& nodes = mesh[a].grid->points().nodes;
    Vector s = a == axis ? transformPoints(mesh[a], piece) : Vector();
    for (double& point : s) point = mesh[a].mapped.tiling().onAxis({piece, point});
    for (Index j = 0; a != axis && j < std::ssize(nodes); j += (std::ssize(nodes) + mostLines - 1) / mostLines)
      s.push_back(nodes[j]);
    points.push_back(solution.atReference(a, std::move(s)));
  }
  const Shape shape = solution.shapeOf(points);
  Matrix lines = Matrix::dense(shape.size() / shape[axis], shape[axis]);
  transpose(shape.along(axis), solution.evaluateWhole(f, points), lines.entries());
  return lines;
}

std::vector<Decay> decaysOf(const Solution& solution) {
  const Mesh& mesh = solution.mesh();
  std::vector<Decay> decays;
  for (int a = 0; a < mesh.axisCount(); ++a) {
    for (const Field& field : mesh.problem().fields) {
      if (field.isNumber) continue;
      for (const Field::Component& component : field.components) {
        decays.push_back({component.name, mesh.domain().axes[a].name, magnitudesOf(solution, component.value, a)});
      }
    }
  }
  return decays;
}

}  // namespace lathe
