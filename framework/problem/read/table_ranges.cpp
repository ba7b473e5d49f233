// Refuses a table that is too short before anything is solved. What a field asks of a table shows only later.
#include "lathe/problem/read/equations.hpp"

namespace lathe {

void requireWithinTables(const Expression& f, const std::string& place, const Problem& problem, const DomainAxis* axis,
                         int side) {
  for (const Expression& lookUp : collect(f, [](const Expression& part) { return Table::in(part) != nullptr; })) {
    const Table& table = *Table::in(lookUp);
    Expression argument = lookUp.operands()[0];
    if (axis != nullptr) argument = substitute(argument, axis->coordinate, axis->end(side));
    if (argument.hasUnknowns()) continue;
    if (problem.eigenvalue && (contains(argument, *problem.eigenvalue) || contains(argument, imaginaryUnit())))
      refuse(place, "a table takes real arguments, so neither the eigenvalue nor i. Fit a formula to it");
    for (const double x : problem.domain.samplesOf(argument, problem.span(), true)) {
      if (!std::isnan(x)) located(place, [&] { table.requireCovers(x); });
    }
  }
}

}  // namespace lathe
