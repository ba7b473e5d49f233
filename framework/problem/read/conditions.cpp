// Asks the boundary plugins of a field for their residuals, and gives each to a component.
#include <algorithm>

#include "lathe/interfaces/boundary_condition.hpp"
#include "lathe/problem/read/equations.hpp"

namespace lathe {
namespace {

struct Side {
  const DomainAxis& axis;
  int which;
};

// Returns the expressions that one boundary entry makes vanish, one for each component that it speaks of.
std::vector<Expression> residualsOf(const PluginChoice& choice, const Value& field, Side side, Scope& scope) {
  std::vector<Expression> residuals;
  for (const int k : field.isVector() ? scope.domain().componentDirections() : std::vector{0}) {
    const auto condition = choice.create<BoundaryCondition>([&](const Formula& formula, const Parameter& parameter) {
      const Value value = scope.argument(formula, parameter.type);
      return field.isVector() && (value.isVector() || parameter.name == "value") ? value.vector()[k] : value.scalar();
    });
    const Expression u = field.isVector() ? field.vector()[k] : field.scalar();
    const Wall wall{u, (side.which == 0 ? -1 : 1) * derivative(u, side.axis.coordinate)};
    const Expression residual = located(condition.place, [&] { return condition.plugin->residual(wall); });
    // A scalar equation comes out the same for every component.
    if (std::ranges::count(residuals, residual) == 0) residuals.push_back(residual);
  }
  return residuals;
}

// Returns the component whose highest derivative a condition holds.
ComponentEquations& subjectOf(const Expression& f, Side side, const Statement::Field& field, const Domain& domain,
                              std::span<ComponentEquations> components) {
  if (!f.hasUnknowns()) throw InputError("it does not contain " + field.name + ", so it cannot fix it");
  std::vector<std::pair<std::string, std::size_t>> candidates;
  for (std::size_t i = 0; i < components.size(); ++i) candidates.emplace_back(components[i].name, i);
  const std::vector<std::string> cartesian = domain.cartesianComponentNames(field.name);
  for (std::size_t k = 0; field.isVector && k < cartesian.size(); ++k) candidates.emplace_back(cartesian[k], k);
  const auto orderOf = [&](const std::pair<std::string, std::size_t>& candidate) {
    return holds(f, candidate.first) ? orderIn(f, candidate.first, side.axis.name) : -1;
  };
  return components[std::ranges::max_element(candidates, {}, orderOf)->second];
}

// Returns the conditions at one side. The entry `all` stands for the walls that have no entry of their own.
std::span<const Statement::Condition> conditionsAt(Side side, const Statement::Field& field) {
  auto entry = field.conditions.find(side.axis.sideName(side.which));
  if (entry == field.conditions.end() && side.axis.ends[side.which] == End::Kind::wall)
    entry = field.conditions.find("all");
  if (entry == field.conditions.end()) return {};
  if (const std::optional<InputError>& mistake = entry->second.mistake) throw InputError(*mistake);
  return entry->second.conditions;
}

}  // namespace

void buildConditions(const Statement::Field& field, const Manufactured* manufactured, Scope& scope,
                     const Problem& problem, std::span<ComponentEquations> components) {
  for (int wall = 0; wall < 2 * problem.domain.axisCount(); ++wall) {
    const Side side{problem.domain.axes[wall / 2], wall % 2};
    for (const auto& [choice, place] : conditionsAt(side, field)) {
      for (const Expression& f : residualsOf(choice, scope.field(field.name), side, scope)) {
        requireWithinTables(f, place, problem, &side.axis, side.which);
        Residual residual = residualOf(f, place, problem, choice.isGiven("value") ? nullptr : manufactured);
        located(place, [&] {
          subjectOf(f, side, field, problem.domain, components)
              .conditions[wall / 2][side.which]
              .push_back(std::move(residual));
        });
      }
    }
  }
}

}  // namespace lathe
