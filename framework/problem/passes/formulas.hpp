// Visits and rewrites the formulas of a component, for the passes.
#pragma once

#include <algorithm>
#include <functional>

#include "lathe/problem/components.hpp"
#include "lathe/symbolic/expansion.hpp"

namespace lathe {

/// Calls work(formula) for the parts of a component's equation, and gives any error the place of that equation.
template <class Work>
void forEquation(ComponentEquations& component, const Work& work) {
  located(component.equation.place, [&] {
    work(component.equation.formula);
    work(component.lagged);
  });
}

/// Does the same for each of its conditions at seams.
template <class Work>
void forEachSeamCondition(ComponentEquations& component, const Work& work) {
  for (SeamResiduals& seams : component.seams) {
    if (seams.implied)
      located(component.equation.place, [&] { std::ranges::for_each(*seams.implied, std::ref(work)); });
    for (auto& [seam, conditions] : seams.given) {
      for (Residual& condition : conditions) located(condition.place, [&] { work(condition.formula); });
    }
  }
}

/// Does the same for each of its conditions.
template <class Work>
void forEachCondition(ComponentEquations& component, const Work& work) {
  for (auto& sides : component.conditions) {
    for (std::vector<Residual>& side : sides) {
      for (Residual& condition : side) located(condition.place, [&] { work(condition.formula); });
    }
  }
  forEachSeamCondition(component, work);
}

template <class Work>
void forEachFormula(ComponentEquations& component, const Work& work) {
  forEquation(component, work);
  forEachCondition(component, work);
}

/// Puts these values in the place of their unknowns. A formula that changes is expanded, so that angles can cancel.
inline void replaceUnknowns(const std::map<std::string, Expression>& values, const Domain& domain, Expression& f) {
  const Expression replaced = withUnknownsReplaced(f, values);
  if (replaced != f) f = expanded(replaced, domain.angles());
}

}  // namespace lathe
