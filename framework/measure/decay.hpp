#pragma once

#include "lathe/discrete/mesh/solution.hpp"
#include "lathe/interfaces/writer.hpp"

namespace lathe {

/// Returns how the coefficients of each component decay along each axis. They are those of a Chebyshev series, or of
/// a Fourier series on a periodic axis, whatever the basis. An axis in pieces has the largest of any piece.
std::vector<Decay> decaysOf(const Solution& solution);

/// Returns the values of f at the points of a transform in one piece of an axis, on a few lines across it. The shape is
/// [lines, points].
Matrix linesInPiece(const Solution& solution, const Expression& f, int axis, std::size_t piece);

}  // namespace lathe
