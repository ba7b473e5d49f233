#include "lathe/solve/spectra/line_pencil.hpp"

#include <algorithm>

namespace lathe {
namespace {

// Tells whether a row has an entry in any column that passes the test.
template <class Test>
bool hasEntry(const Matrix& matrix, Index row, const Test& test) {
  for (Index j = matrix.firstColumn(row); j < matrix.endColumn(row); ++j) {
    if (matrix(row, j) != 0 && test(j)) return true;
  }
  return false;
}

void markColumns(const Matrix& matrix, Index row, std::vector<bool>& marks) {
  for (Index j = matrix.firstColumn(row); j < matrix.endColumn(row); ++j) marks[j] = marks[j] || matrix(row, j) != 0;
}

}  // namespace

std::vector<bool> LinePencil::massiveUnknowns() const {
  std::vector<bool> isMassive(size());
  for (const Matrix* part : {&mass.real, &mass.imaginary}) {
    for (Index i = 0; i < part->rows(); ++i) markColumns(*part, i, isMassive);
  }
  return isMassive;
}

// Each row without mass that holds only massive unknowns takes one of their degrees of freedom.
Index LinePencil::finiteCount() const {
  std::vector<bool> isMassive = massiveUnknowns();
  // A tau method leaves the last coefficients without mass, but its border rows tie them to the rest.
  for (Index i = 0; i < border.rows(); ++i) {
    if (hasEntry(border, i, [&](Index j) -> bool { return isMassive[j]; })) markColumns(border, i, isMassive);
  }
  const auto isAny = [](Index /*column*/) { return true; };
  const auto isMassless = [&](Index j) { return !isMassive[j]; };
  Index free = std::ranges::count(isMassive, true);
  Index massiveRows = 0;
  for (Index i = 0; i < border.rows(); ++i) free -= hasEntry(border, i, isMassless) ? 0 : 1;
  for (Index i = 0; i < stiffness.real.rows(); ++i) {
    if (hasEntry(mass.real, i, isAny) || hasEntry(mass.imaginary, i, isAny)) {
      ++massiveRows;
    } else if (!hasEntry(stiffness.real, i, isMassless) && !hasEntry(stiffness.imaginary, i, isMassless)) {
      --free;
    }
  }
  return std::clamp<Index>(free, 0, massiveRows);
}

}  // namespace lathe
