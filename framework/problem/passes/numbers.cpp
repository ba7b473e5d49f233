// Prepares unknown numbers and reductions for the solvers, which take numbers as borders of the operator.
#include <algorithm>
#include <ranges>
#include <utility>

#include "lathe/problem/checks/matching.hpp"
#include "lathe/problem/passes/formulas.hpp"
#include "lathe/problem/passes/passes.hpp"
#include "lathe/symbolic/linear_form.hpp"

namespace lathe {
namespace {

std::size_t nextFieldAfter(const auto& scalars) {
  return std::ranges::max_element(scalars, {}, [](const auto& one) { return one.field; })->field + 1;
}

// Adds hidden numbers to the components. Their names start like those of a model's helpers, since a restart need not
// find them in the checkpoint either.
class BorderMaker {
 public:
  BorderMaker(Problem& problem, const Components& components)
      : domain_(problem.domain), reductions_(problem.reductions), firstField_(nextFieldAfter(components)) {}

  const Components& added() const { return added_; }

  void replaceReductions(Expression& f, const std::string& place, bool isOfField) {
    f = rewrite(f, [&](const Expression& part) -> std::optional<Expression> {
      if (part.kind() != Expression::Kind::unknown || part.orders().empty() || reductions_.find(part.name()) == nullptr)
        return std::nullopt;
      const Expression value = Expression::unknown(part.name());
      const bool isLinear = reductions_.isLinear(value) && !contains(reductions_.localized(value), timeSymbol());
      if (reductions_.isUniform(value))
        return isOfField || !isLinear ? differentiated(numberFor(value, place), part.orders()) : part;
      if (isLinear) return part;
      throw InputError("dt of " + part.name() + " is not linear in the fields. Give that quantity a field of its own");
    });
    if (!isOfField) return;
    LinearForm form = split(f);
    const auto isBorder = [&](const std::string& name) {
      const Expression value = Expression::unknown(name);
      return reductions_.find(name) != nullptr && reductions_.isUniform(value) && reductions_.isLinear(value);
    };
    if (std::ranges::none_of(form.operators | std::views::keys, isBorder)) return;
    f = form.source + form.nonlinear;
    for (const auto& [name, term] : form.operators)
      f = f + applied(term, isBorder(name) ? numberFor(Expression::unknown(name), place) : Expression::unknown(name));
  }

  // Such a condition says nothing of the wall, so a boundary value takes its place, and it becomes that one's equation.
  void replaceNonlocalConditions(ComponentEquations& field, int axis, int side) {
    const DomainAxis& normal = domain_.axes[axis];
    std::vector<Residual>& conditions = field.conditions[axis][side];
    for (Residual& condition : conditions) {
      const auto isUniform = [&](const Expression& unknown) { return reductions_.isUniform(unknown); };
      if (!std::ranges::all_of(unknownsOf(condition.formula), isUniform)) continue;
      if (domain_.axisCount() > 1 || !reductions_.occurIn(condition.formula)) {
        refuse(condition.place, "it holds only numbers, so it cannot fix " + field.name + " on the wall. Write " +
                                    field.name + " = c here, and give this equation to an unknown c");
      }
      int order = 0;
      const auto isTaken = [&](const Residual& other) {
        return holds(other.formula, field.name) && orderIn(other.formula, field.name, normal.name) == order;
      };
      while (std::ranges::any_of(conditions, isTaken)) ++order;
      const Expression datum = derivative(Expression::unknown(field.name), normal.coordinate, order);
      const Expression number = add(toString(datum) + " at " + normal.sideName(side), condition.place);
      Expression equation =
          substitute(std::exchange(condition.formula, datum - number), normal.coordinate, normal.end(side));
      const std::size_t own = added_.size() - 1;
      located(condition.place, [&] { replaceReductions(equation, condition.place, false); });
      added_[own].equation.formula = equation;
    }
  }

 private:
  Expression add(const std::string& stem, const std::string& place) {
    ComponentEquations number{helperMark + stem, {0, place}, WallResiduals(domain_.axisCount())};
    number.field = firstField_ + added_.size();
    number.boundaryPlace = number.initialPlace = place;
    number.role = Role::border;
    number.isNumber = true;
    reductions_.declareNumber(number.name);
    return Expression::unknown(added_.emplace_back(std::move(number)).name);
  }

  Expression numberFor(const Expression& reduction, const std::string& place) {
    Expression number = Expression::unknown(helperMark + reduction.name());
    if (reductions_.isNumber(number.name())) return number;
    add(reduction.name(), place);
    added_.back().equation.formula = number - reduction;
    return number;
  }

  const Domain& domain_;
  Reductions& reductions_;
  std::size_t firstField_;
  Components added_;
};

// Returns how f changes if a constant is added to a scalar. A mean or a point value passes a uniform change on as it
// is.
Expression slopeByLevel(const Expression& f, const std::string& scalar, const Reductions& reductions) {
  Expression slope = 0;
  for (const Expression& unknown : unknownsOf(f)) {
    Expression inner = unknown == Expression::unknown(scalar) ? 1 : 0;
    if (const Reduction* reduction = reductions.find(unknown.name())) {
      inner = slopeByLevel(reduction->operand, scalar, reductions);
      if (!inner.number() || reduction->kind == Reduction::Kind::integral)
        inner = inner * Expression::symbol(unknown.name());
    }
    slope = slope + derivative(f, unknown) * inner;
  }
  return slope;
}

}  // namespace

void adoptReductions(const Scope& scope, Problem& problem, Components& components) {
  problem.reductions = scope.reductions();
  const auto resolve = [&](Expression& f) { f = problem.reductions.withDerivativesInside(f); };
  for (ComponentEquations& component : components) forEachFormula(component, resolve);
}

void addBorders(Problem& problem, Components& components) {
  BorderMaker maker(problem, components);
  for (ComponentEquations& component : components) {
    for (int wall = 0; wall < 2 * problem.domain.axisCount(); ++wall)
      maker.replaceNonlocalConditions(component, wall / 2, wall % 2);
    if (problem.reductions.all().empty()) continue;
    forEachFormula(component,
                   [&](Expression& f) { maker.replaceReductions(f, component.equation.place, !component.isNumber); });
  }
  components.insert(components.end(), maker.added().begin(), maker.added().end());
}

// In time, these are the numbers without dt that the equations without dt cannot be solved for.
void markMultipliers(const Problem& problem, Components& components) {
  std::vector<ComponentEquations*> numbers;
  for (ComponentEquations& component : components) {
    if (component.isNumber) numbers.push_back(&component);
  }
  const auto holdsNumber = [&](const ComponentEquations& one, const std::string& name) {
    return holds(problem.reductions.localized(one.equation.formula), name);
  };
  if (!problem.time) {
    for (ComponentEquations* number : numbers) number->isAbsent = !holdsNumber(*number, number->name);
    return;
  }
  std::set<std::string> evolving;
  for (std::size_t i = 0; i < components.size() && !numbers.empty(); ++i) {
    forEachFormula(components[i], [&](const Expression& f) {
      for (const Expression& unknown : unknownsOf(f)) {
        if (unknown.orders().contains("t")) evolving.insert(unknown.name());
      }
    });
  }
  std::vector<std::set<std::size_t>> equationsOf(numbers.size());
  for (std::size_t j = 0; j < numbers.size(); ++j) {
    for (std::size_t i = 0; i < numbers.size() && !evolving.contains(numbers[j]->name); ++i) {
      if (!hasRate(numbers[i]->equation.formula, problem) && holdsNumber(*numbers[i], numbers[j]->name))
        equationsOf[j].insert(i);
    }
  }
  const std::vector<std::optional<std::size_t>> matches = largestMatching(equationsOf);
  for (std::size_t j = 0; j < numbers.size(); ++j)
    numbers[j]->isAbsent = !matches[j] && !evolving.contains(numbers[j]->name);
}

void addLevels(Problem& problem) {
  for (std::size_t i = 0, count = problem.hasNumbers() ? problem.scalars.size() : 0; i < count; ++i) {
    const ScalarProblem scalar = problem.scalars[i];
    const auto feels = [&](const ScalarProblem& other) {
      return other.isNumber && std::ranges::any_of(other.gridTerms(), [&](const Expression& f) {
               return !slopeByLevel(f, scalar.name, problem.reductions).isZero();
             });
    };
    if (scalar.isNumber || !scalar.mass.empty() || !annihilatesConstants(scalar, problem.domain) ||
        std::ranges::none_of(problem.scalars, feels))
      continue;
    ScalarProblem level;
    level.name = helperMark + ("level of " + scalar.name);
    level.place = level.boundaryPlace = level.initialPlace = scalar.place;
    level.conditions.assign(problem.domain.axisCount(), AxisConditions(firstSeamSite));
    level.field = nextFieldAfter(problem.scalars);
    level.role = Role::border;
    level.isNumber = true;
    level.levelOf = scalar.name;
    problem.reductions.declareNumber(level.name);
    problem.scalars.push_back(std::move(level));
  }
}

}  // namespace lathe
