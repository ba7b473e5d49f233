// Replaces the curvilinear components of a vector by combinations that behave like scalars.
// The components themselves are tied together by the Laplacian, and have no one value on the axis.
#include <algorithm>
#include <cmath>

#include "lathe/problem/passes/formulas.hpp"
#include "lathe/problem/passes/passes.hpp"

namespace lathe {
namespace {

// Divides a condition by the weight of the component's highest derivative, so that the same kind of condition looks
// alike on both components.
Expression normalized(const Expression& f, const std::string& name, const DomainAxis& normal, int side) {
  const Expression lead = derivative(f, Expression::unknown(name, {{normal.name, orderIn(f, name, normal.name)}}));
  const auto weight = substitute(lead, normal.coordinate, normal.end(side)).number();
  return weight && std::isnormal(*weight) ? f / lead : f;
}

// Rewrites the equations of a vector's leading components as those of their regular combinations.
class Recombination {
 public:
  Recombination(const Domain& domain, const RegularComponents& regular, std::span<ComponentEquations> components)
      : domain_(domain), regular_(regular), components_(components.first(regular.names.size())) {}

  void apply() const {
    combine([](ComponentEquations& one) -> Expression& { return one.equation.formula; });
    combine([](ComponentEquations& one) -> Expression& { return one.lagged; });
    combine([](ComponentEquations& one) -> Expression& { return one.initial; });
    for (int axis = 0; axis < domain_.axisCount(); ++axis) {
      for (const int side : {0, 1}) combineConditions(axis, side);
      if (!components_[0].seams.empty()) combineAtSeams(axis);
    }
    for (std::size_t k = 0; k < components_.size(); ++k) components_[k].name = regular_.names[k];
  }

 private:
  void combine(const std::function<Expression&(ComponentEquations&)>& formulaOf) const {
    Value::Parts parts;
    for (std::size_t k = 0; k < components_.size(); ++k) parts[k] = formulaOf(components_[k]);
    parts = regular_.combine(parts);
    for (std::size_t k = 0; k < components_.size(); ++k) formulaOf(components_[k]) = parts[k];
  }

  void combineConditions(int axis, int side) const {
    const DomainAxis& normal = domain_.axes[axis];
    const auto countOf = [&](const ComponentEquations& one) { return one.conditions[axis][side].size(); };
    const auto [fewest, most] = std::ranges::minmax_element(components_, {}, countOf);
    if (countOf(*fewest) != countOf(*most)) {
      refuse(most->conditions[axis][side].back().place,
             std::min(fewest, most)->name + " and " + std::max(fewest, most)->name +
                 " need the same number of conditions at " + normal.sideName(side) + ". Add one for the other");
    }
    for (std::size_t i = 0; i < countOf(*most); ++i) {
      const auto conditionOf = [&](ComponentEquations& one) -> Expression& {
        return one.conditions[axis][side][i].formula;
      };
      if (areCombinedAlready(axis, side, i)) continue;
      for (ComponentEquations& one : components_)
        conditionOf(one) = normalized(conditionOf(one), one.name, normal, side);
      combine(conditionOf);
    }
  }

  void combineAtSeams(int axis) const {
    const SeamResiduals& first = components_[0].seams[axis];
    for (std::size_t level = 0; first.implied && level < first.implied->size(); ++level)
      combine([&](ComponentEquations& one) -> Expression& { return one.seams[axis].implied.value()[level]; });
    for (const auto& entry : first.given) {
      const std::size_t seam = entry.first;
      const auto countOf = [&](const ComponentEquations& one) { return one.seams[axis].given.at(seam).size(); };
      const auto [fewest, most] = std::ranges::minmax_element(components_, {}, countOf);
      if (countOf(*fewest) != countOf(*most)) {
        refuse(most->seams[axis].given.at(seam).back().place,
               std::min(fewest, most)->name + " and " + std::max(fewest, most)->name +
                   " need the same number of conditions at an interface. Add one for the other");
      }
      for (std::size_t i = 0; i < countOf(*most); ++i)
        combine([&](ComponentEquations& one) -> Expression& { return one.seams[axis].given.at(seam)[i].formula; });
    }
  }

  // A deck may give its conditions on the combinations, where those are the Cartesian components.
  bool areCombinedAlready(int axis, int side, std::size_t i) const {
    const auto isCombined = [&](std::size_t k) {
      const Expression& f = components_[k].conditions[axis][side][i].formula;
      return !holds(f, components_[k].name) && holds(f, regular_.names[k]);
    };
    for (std::size_t k = 1; k < components_.size(); ++k) {
      if (isCombined(k) == isCombined(0)) continue;
      std::vector<std::string> own;
      for (std::size_t j = 0; j < components_.size(); ++j) own.push_back(domain_.system->directions()[j].name);
      refuse(components_[k].conditions[axis][side][i].place,
             "name the components at one wall either all by " + joined(own, " and ") + ", or all by " +
                 joined(domain_.system->cartesianNames(domain_), " and "));
    }
    return isCombined(0);
  }

  const Domain& domain_;
  const RegularComponents& regular_;
  std::span<ComponentEquations> components_;
};

void replaceEverywhere(const std::map<std::string, Expression>& originals, const Domain& domain,
                       Components& components) {
  const auto replace = [&](Expression& f) { replaceUnknowns(originals, domain, f); };
  for (ComponentEquations& component : components) forEachFormula(component, replace);
}

}  // namespace

void regularizeVectors(Problem& problem, Components& components) {
  const Domain& domain = problem.domain;
  std::map<std::string, Expression> originals;
  std::size_t next = 0;
  for (Field& field : problem.fields) {
    const auto own = std::span(components).subspan(next, field.components.size());
    next += own.size();
    if (!field.isVector) continue;
    const RegularComponents regular = domain.system->regularComponents(domain, field.name);
    for (std::size_t k = 0; k < regular.modes.size(); ++k) own[k].mode = regular.modes[k];
    if (regular.names.empty()) continue;
    Recombination(domain, regular, own).apply();
    Value::Parts combinations;
    std::ranges::transform(regular.names, combinations.begin(),
                           [](const std::string& name) { return Expression::unknown(name); });
    const Value::Parts restored = regular.restore(combinations);
    for (std::size_t k = 0; k < regular.names.size(); ++k)
      originals.emplace(field.components[k].name, field.components[k].value = restored[k]);
  }
  if (originals.empty()) return;
  replaceEverywhere(originals, domain, components);
  problem.reductions.rewriteOperands([&](Expression f) {
    replaceUnknowns(originals, domain, f);
    return f;
  });
}

}  // namespace lathe
