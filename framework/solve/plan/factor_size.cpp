#include "lathe/solve/plan/factor_size.hpp"

#include "lathe/numerics/library_limits.hpp"

namespace lathe {

namespace {

// Describes the lines that a direct solve eliminates along.
struct EliminatedLines {
  double width = 1;         ///< the unknowns of a line at each of its points
  std::optional<int> axis;  ///< none if every axis is decoupled or diagonalized
  TensorForm form;
};

bool hasVaryingCoefficient(const std::vector<AxisTerm>& terms) {
  return std::ranges::any_of(terms, [](const AxisTerm& term) {
    return std::ranges::any_of(term, [](const Expression& coefficient) { return !coefficient.number(); });
  });
}

EliminatedLines linesOf(const Mesh& mesh, const Separation& separation) {
  EliminatedLines lines{static_cast<double>(separation.subsystem->scalars.size()), separation.ownAxis, separation.form};
  for (int a = 0; a < mesh.axisCount(); ++a) {
    const std::vector<AxisTerm>& terms = lines.form.terms[a];
    // An odd derivative ties each cosine to its sine.
    const bool isOdd = std::ranges::any_of(terms, [](const AxisTerm& term) { return orderOf(term) % 2 == 1; });
    lines.form.compress(a);
    if (mesh.domain().axes[a].isRing() && !hasVaryingCoefficient(terms)) {
      lines.width *= isOdd ? 2 : 1;
    } else if (!lines.axis && (mesh.axisCount() == 1 || a == mesh.domain().radius() || !canBeDiagonalized(terms))) {
      lines.axis = a;
    }
  }
  return lines;
}

// Returns the most points to which the equations tie one point of a line.
double reachOf(const Mesh& mesh, const Subsystem& subsystem, const TensorForm& form, int axis) {
  Index reach = 0;
  for (int i = 0; i < std::ssize(subsystem.scalars); ++i) {
    const AxisForm own(mesh, axis, subsystem.scalars[i], form.equationOf(i, axis));
    for (const AxisOperator& term : own.operators()) {
      const Matrix& matrix = *term.matrix;
      reach = std::max(reach, own.isCheapToSolve() ? matrix.lower() + matrix.upper() + 1 : own.size());
    }
  }
  return static_cast<double>(reach);
}

}  // namespace

bool factorsFit(const Mesh& mesh, const Separation& separation) {
  // Empirical: a banded line of one scalar, with its border and its fill, takes about this many doubles for each
  // unknown.
  constexpr double bandedWidth = 16;
  // Each mode of an outer axis has its own mass and stiffness, their sums for a step, and the copy that is factored.
  constexpr double matricesPerMode = 5;
  // The fields, the history of a step and the terms on the grid need room too.
  constexpr double headroom = 2;

  const Subsystem& subsystem = *separation.subsystem;
  const EliminatedLines lines = linesOf(mesh, separation);
  const double unknowns = static_cast<double>(std::ssize(subsystem.scalars) * mesh.wholeShape().size()) / team::size();
  const double copies =
      separation.outerAxes.size() + 1 == static_cast<std::size_t>(mesh.axisCount()) ? matricesPerMode : 1;
  const auto fits = [&](double length) {
    return !team::any(!hasMemoryFor(headroom * copies * unknowns * lines.width * length));
  };
  if (!lines.axis) return fits(2);
  if (fits(static_cast<double>(mesh[*lines.axis].points()))) return true;
  return fits(bandedWidth) && fits(reachOf(mesh, subsystem, lines.form, *lines.axis));
}

bool factorsPay(const Mesh& mesh, const Separation& separation) {
  // Empirical: rows of this many entries take as long to factor as an iteration takes to converge.
  constexpr double longestRow = 400;
  const EliminatedLines lines = linesOf(mesh, separation);
  return !lines.axis || lines.width * static_cast<double>(mesh[*lines.axis].points()) <= longestRow ||
         lines.width * reachOf(mesh, *separation.subsystem, lines.form, *lines.axis) <= longestRow;
}

}  // namespace lathe
