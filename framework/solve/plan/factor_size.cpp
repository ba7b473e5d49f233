#include "lathe/solve/plan/factor_size.hpp"

#include "lathe/numerics/library_limits.hpp"

namespace lathe {

bool factorsFit(const Mesh& mesh, const Separation& separation) {
  // Empirical: a banded line of one scalar, with its border and its fill, takes about this many doubles for each
  // unknown.
  constexpr double bandedWidth = 16;
  // Each mode of an outer axis has its own mass and stiffness, their sums for a step, and the copy that is factored.
  constexpr double matricesPerMode = 5;
  // The fields, the history of a step and the terms on the grid need room too.
  constexpr double headroom = 2;

  const Subsystem& subsystem = *separation.subsystem;
  TensorForm form = separation.form;
  std::optional<int> line = separation.ownAxis;
  auto width = static_cast<double>(subsystem.scalars.size());
  const double unknowns = width * static_cast<double>(mesh.wholeShape().size()) / team::size();
  for (int a = 0; a < mesh.axisCount(); ++a) {
    // An odd derivative ties each cosine to its sine.
    const bool isOdd = std::ranges::any_of(form.terms[a], [](const AxisTerm& term) { return orderOf(term) % 2 == 1; });
    form.compress(a);
    if (mesh.domain().axes[a].isPeriodic()) {
      width *= isOdd ? 2 : 1;
    } else if (!line && (mesh.axisCount() == 1 || a == mesh.domain().radius() || !canBeDiagonalized(form.terms[a]))) {
      line = a;
    }
  }
  const double copies =
      separation.outerAxes.size() + 1 == static_cast<std::size_t>(mesh.axisCount()) ? matricesPerMode : 1;
  const auto fits = [&](double length) {
    return !team::any(!hasMemoryFor(headroom * copies * unknowns * width * length));
  };
  if (!line) return fits(2);
  if (fits(static_cast<double>(mesh[*line].points()))) return true;
  const ScalarProblem& first = subsystem.scalars[0];
  return fits(bandedWidth) && AxisForm(mesh, *line, first, form.equationOf(0, *line)).isCheapToSolve();
}

}  // namespace lathe
