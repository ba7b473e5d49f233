// Asks the boundary plugins of a field for their residuals, and gives each to a component.
#include <algorithm>

#include "lathe/interfaces/boundary_condition.hpp"
#include "lathe/problem/read/complex_equations.hpp"
#include "lathe/problem/read/equations.hpp"
#include "lathe/symbolic/switches.hpp"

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

// Returns the real conditions that f stands for, by the index of the component that gets each.
std::map<std::size_t, Expression> realConditionsOf(const Expression& f, Side side, const Statement::Field& field,
                                                   const Scope& scope, const Problem& problem, std::size_t count) {
  const auto [name, subject] = subjectOf(f, side.axis, field, scope);
  if (!field.isComplex || problem.eigenvalue) return {{subject, unsplitResidual(f, field.name, scope, problem)}};
  const auto [real, imaginary] = splitCondition(f, name, side.axis, side.which, scope);
  // A condition such as real(u) = 0 speaks of one part alone.
  std::map<std::size_t, Expression> conditions;
  if (!real.isZero() || imaginary.isZero()) conditions.emplace(subject, real);
  if (!imaginary.isZero()) conditions.emplace(count / 2 + subject, imaginary);
  return conditions;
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

std::pair<std::string, std::size_t> subjectOf(const Expression& f, const DomainAxis& normal,
                                              const Statement::Field& field, const Scope& scope) {
  if (!field.isVector) return {field.name, 0};
  std::vector<std::pair<std::string, std::size_t>> candidates;
  for (const int k : scope.domain().componentDirections())
    candidates.emplace_back(scope.domain().componentName(field.name, k), candidates.size());
  const std::vector<std::string> cartesian = scope.domain().cartesianComponentNames(field.name);
  for (std::size_t k = 0; k < cartesian.size(); ++k) candidates.emplace_back(cartesian[k], k);
  return *std::ranges::max_element(candidates, {}, [&](const auto& candidate) {
    int order = -1;
    for (const std::string& name : withNamesOfParts(candidate.first, scope))
      order = holds(f, name) ? std::max(order, orderIn(f, name, normal.name)) : order;
    return order;
  });
}

void buildConditions(const Statement::Field& field, const Manufactured* manufactured, Scope& scope,
                     const Problem& problem, std::span<ComponentEquations> components) {
  for (int wall = 0; wall < 2 * problem.domain.axisCount(); ++wall) {
    const Side side{problem.domain.axes[wall / 2], wall % 2};
    for (const auto& [choice, place] : conditionsAt(side, field)) {
      for (const Expression& f : residualsOf(choice, scope.field(field.name), side, scope)) {
        requireWithinTables(f, place, problem, &side.axis, side.which);
        const auto conditions = located(place, [&] {
          return realConditionsOf(keptTerms(scope.reductions().withDerivativesInside(f), problem), side, field, scope,
                                  problem, components.size());
        });
        for (const auto& [component, part] : conditions) {
          components[component].conditions[wall / 2][side.which].push_back(
              residualOf(part, place, scope, problem, choice.isGiven("value") ? nullptr : manufactured));
          // A condition holds for the limit from inside, so no seam along the wall's normal reaches it.
          Expression& formula = components[component].conditions[wall / 2][side.which].back().formula;
          formula = withoutImpulses(formula, side.axis.coordinate);
          if (calls(formula, impulseFunction))
            refuse(place,
                   "it holds a delta function or differentiates a jump, which a wall cannot take. Smooth the jump, "
                   "with tanh for example");
          if (!part.hasUnknowns()) refuse(place, "it does not contain " + field.name + ", so it cannot fix it");
        }
      }
    }
  }
}

}  // namespace lathe
