// Checks that a problem in time has a time derivative, and that an eigenproblem holds its eigenvalue.
#include <algorithm>
#include <ranges>

#include "lathe/problem/checks/well_posed.hpp"

namespace lathe {

void requireRate(const Problem& problem) {
  const auto hasRate = [&](const ScalarProblem& scalar) {
    return !scalar.mass.empty() || !scalar.imaginaryMass.empty() || !scalar.otherMass.isZero() ||
           std::ranges::any_of(
               scalar.conditions | std::views::join | std::views::join,
               [](const Condition& condition) { return condition.isDynamic || !condition.mass.isZero(); }) ||
           (problem.eigenvalue && std::ranges::any_of(scalar.gridTerms(), [&](const Expression& rest) {
              return contains(rest, *problem.eigenvalue);
            }));
  };
  if (std::ranges::any_of(problem.scalars, hasRate)) return;
  const ScalarProblem& first = problem.scalars[0];
  if (problem.eigenvalue) refuse(first.place, "it does not contain the eigenvalue " + problem.eigenvalue->name());
  if (problem.stabilityPlace) {
    refuse(*problem.stabilityPlace,
           "growth rates need the equations in time, and none has a dt. Add dt(" + first.name + ") to its equation");
  }
  if (problem.time) {
    refuse(first.place, "the deck has a time section, but this equation has no dt(" + first.name +
                            "). Add the term, or remove time");
  }
}

}  // namespace lathe
