#include "lathe/problem/probe.hpp"

#include "lathe/symbolic/linear_form.hpp"

namespace lathe {

std::map<int, double> positionsByAxis(std::map<std::string, double> named, const Expression& f, const Domain& domain) {
  // A reduction inside f may vary round the axis, and its name does not show whether it does.
  const auto isReduction = [](const Expression& unknown) { return unknown.name().starts_with(reductionMark); };
  const bool isSingleValued =
      domain.system->isSingleValuedOnAxis(f) && std::ranges::none_of(unknownsOf(f), isReduction);
  std::map<int, double> positions;
  for (const auto& [name, position] : domain.system->ownPositions(domain, std::move(named), isSingleValued)) {
    const auto axis = domain.find(name);
    if (!axis) throw InputError("the domain has no axis '" + name + "'. " + suggestion(name, domain.axisNames()));
    positions.emplace(*axis, position);
  }
  return positions;
}

std::set<int> freeAxes(const Expression& f, const Probe& probe, const Domain& domain) {
  std::set<int> axes;
  for (int a = 0; a < domain.axisCount(); ++a) {
    if (contains(f, domain.axes[a].coordinate)) axes.insert(a);
  }
  for (const Expression& unknown : unknownsOf(f)) {
    const auto reduction = probe.reductions.find(unknown.name());
    if (reduction == probe.reductions.end()) {
      for (int a = 0; a < domain.axisCount(); ++a) axes.insert(a);

      continue;
    }
    if (!unknown.orders().empty())
      throw InputError("take derivatives inside at, integral, maximum and minimum, not outside");
    for (const int a : freeAxes(reduction->second.operand, probe, domain)) {
      if (reduction->second.kind == Reduction::Kind::at && !reduction->second.fixed.contains(a)) axes.insert(a);
    }
  }
  return axes;
}

}  // namespace lathe
