// Pairs the equations and the conditions of a system with its scalars.
// In a system, neither an equation nor a condition need belong to the field under which it stands.
#include <bit>
#include <numeric>

#include "lathe/problem/passes/passes.hpp"

namespace lathe {
namespace {

using Scores = std::vector<std::vector<int>>;  // [equation][scalar]

// An equation cannot be paired with a scalar that it lacks, so this is far below any other score or order.
constexpr int absentScore = -1000;

// Returns a column for each row, such that the sum of scores is largest. A system too large to search stays as typed.
std::vector<std::size_t> bestAssignment(const Scores& scores) {
  // The search visits all 2^n sets of columns. The limit is empirical: each further row doubles time and memory.
  constexpr std::size_t largestSearch = 16;
  // This is below any sum of scores that a search of that size can reach.
  constexpr int belowAnySum = -1000000;
  std::vector<std::size_t> columns(scores.size());
  std::iota(columns.begin(), columns.end(), 0);
  if (scores.size() > largestSearch) return columns;
  // For each set of columns that the first rows take, this holds their best sum and the column of the last of them.
  std::vector<std::pair<int, std::size_t>> best(std::size_t{1} << scores.size(), {belowAnySum, 0});
  best[0].first = 0;
  for (std::size_t taken = 1; taken < best.size(); ++taken) {
    for (std::size_t column = 0; column < scores.size(); ++column) {
      const std::size_t bit = std::size_t{1} << column;
      if ((taken & bit) == 0) continue;
      const int sum = best[taken ^ bit].first + scores[std::popcount(taken) - 1][column];
      if (sum > best[taken].first) best[taken] = {sum, column};
    }
  }
  for (std::size_t taken = best.size() - 1; taken != 0; taken ^= std::size_t{1} << best[taken].second)
    columns[std::popcount(taken) - 1] = best[taken].second;
  return columns;
}

// Rates how well an equation suits a scalar. Second derivatives must be solved for directly. Failing those, dt decides,
// and then first derivatives.
int pairingScore(const std::string& name, const Expression& equation, const Components& all, const Domain& domain) {
  // The scores are empirical, and chosen to rank the terms in that order.
  constexpr int scorePerHigherOrder = 100;
  constexpr int timeDerivativeScore = 50;
  constexpr int firstOrderScore = 20;
  if (!holds(equation, name)) return absentScore;
  int order = 0;
  for (const Expression& unknown : unknownsOf(equation)) {
    if (unknown.name() == name) order = std::max(order, spatialOrder(unknown));
  }
  // One component of a gradient cannot fix its scalar, since it takes no conditions at the ends of the other axes.
  const auto isMissed = [&](const DomainAxis& axis) {
    return !axis.isPeriodic() && orderIn(equation, name, axis.name) == 0 && isDifferentiated(name, axis, all);
  };
  if (order == 1 && orderIn(equation, name, "t") == 0 && std::ranges::any_of(domain.axes, isMissed))
    return -firstOrderScore;
  return (order > 1 ? scorePerHigherOrder : firstOrderScore) * order +
         (orderIn(equation, name, "t") > 0 ? timeDerivativeScore : 0);
}

Index countAlong(const ScalarProblem& scalar, int axis) {
  return std::ssize(scalar.conditions[axis][0]) + std::ssize(scalar.conditions[axis][1]);
}

int orderOfRest(const ScalarProblem& scalar, const std::string& name, const std::string& axis) {
  return std::max(orderIn(scalar.stiffRest, name, axis), orderIn(scalar.otherMass, name, axis));
}

// Returns whether a component only enforces its equation, which lacks it: its gradient acts on those that the equation
// constrains. On a single axis, equations of first order can be paired without that, by exchanging them.
bool isMultiplier(const ComponentEquations& candidate, const Components& all, const Problem& problem) {
  const Expression& constraint = candidate.equation.formula;
  if (holds(constraint, candidate.name) || hasRate(constraint, problem)) return false;
  bool acts = false;
  bool isViscous = false;
  for (const ComponentEquations& other : all) {
    const Expression& f = other.equation.formula;
    for (const Expression& unknown : unknownsOf(f)) {
      isViscous = isViscous || (spatialOrder(unknown) > 1 && holds(constraint, unknown.name()));
      if (unknown.name() != candidate.name) continue;
      if (spatialOrder(unknown) > 1 || hasRate(derivative(f, unknown) * unknown, problem)) return false;
      acts = acts || (spatialOrder(unknown) == 1 && holds(constraint, other.name));
    }
  }
  return acts && (isViscous || problem.domain.axisCount() > 1);
}

// Moves conditions along one axis from the scalars that have too many to those that lack some.
class ConditionSharing {
 public:
  ConditionSharing(const Components& components, Problem& problem, int axis)
      : components_(components),
        problem_(problem),
        scalars_(problem.scalars),
        index_(axis),
        axis_(problem.domain.axes[axis]) {}

  void share() {
    for (ScalarProblem& giver : scalars_) {
      while (!isInFirstOrderSystem(giver) && excess(giver) > 0) {
        const auto taker = std::ranges::find_if(scalars_, [&](const ScalarProblem& other) {
          return !isInFirstOrderSystem(other) && excess(other) < 0 && other.isCoupled(problem_);
        });
        if (taker == scalars_.end() || !giver.isCoupled(problem_)) break;
        move(giver, *taker);
      }
    }
    requireEnough();
    for (ScalarProblem& scalar : scalars_) {
      if (isInFirstOrderSystem(scalar)) scalar.systemOrders[axis_.name] = static_cast<int>(countAlong(scalar, index_));
    }
  }

 private:
  // Returns how many more conditions a scalar has than it needs. Each end that is not a wall stands for half of them.
  Index excess(const ScalarProblem& scalar) const {
    const int order = scalar.orderIn(axis_.name);
    Index wanted = order;
    for (const int side : {0, 1}) {
      if (axis_.ends[side] != End::Kind::wall) wanted += std::ssize(scalar.conditions[index_][side]) - order / 2;
    }
    return countAlong(scalar, index_) - wanted;
  }

  // Returns the scalar that this one is the rate of, and whose conditions it only repeats. It may be null.
  const ScalarProblem* originOf(const ScalarProblem& rate) const {
    const std::optional<std::size_t>& index = components_[&rate - scalars_.data()].rateOf;
    return index ? &scalars_[*index] : nullptr;
  }

  // Returns whether the scalar is part of a first-order system in time. The system's waves then decide where conditions
  // belong, and not the scalar's own terms. A scalar and its rate lie in one space, so they are part of it together.
  bool isInFirstOrderSystem(const ScalarProblem& scalar) const {
    return std::ranges::any_of(scalars_, [&](const ScalarProblem& one) {
      return (&one == &scalar || originOf(one) == &scalar || originOf(scalar) == &one) && takesOtherSlopes(one);
    });
  }

  bool takesOtherSlopes(const ScalarProblem& scalar) const {
    if (scalar.orderIn(axis_.name) > 1) return false;
    if (!problem_.time && scalar.orderIn(axis_.name) == 1) return false;
    return std::ranges::any_of(scalars_, [&](const ScalarProblem& other) {
      return orderOfRest(scalar, other.name, axis_.name) > 0 ||
             orderIn(scalar.explicitRest, other.name, axis_.name) > 0;
    });
  }

  // Moves one condition. The taker v gets it as a condition on its value, v = v - residual.
  void move(ScalarProblem& giver, ScalarProblem& taker) const {
    // An end with no condition to give must rank below any real difference between two counts of conditions.
    constexpr Index nothingToGive = -100;
    const auto imbalance = [&](int side) {
      if (giver.conditions[index_][side].empty() || axis_.ends[side] != End::Kind::wall) return nothingToGive;
      return std::ssize(giver.conditions[index_][side]) - std::ssize(taker.conditions[index_][side]);
    };
    const int side = imbalance(0) > imbalance(1) ? 0 : 1;
    std::vector<Condition>& from = giver.conditions[index_][side];
    const auto chosen = std::ranges::max_element(
        from, {}, [&](const Condition& one) { return std::pair(holds(one.coupling, taker.name), one.order()); });
    Condition moved = *chosen;
    from.erase(chosen);
    const int order = static_cast<int>(taker.conditions[index_][side].size());
    const Expression exchanged = Expression::unknown(taker.name, {{axis_.name, order}}) -
                                 moved.appliedTo(Expression::unknown(giver.name), axis_.coordinate);
    if (moved.isDynamic) {
      moved.mass = moved.mass - exchanged;
    } else {
      moved.coupling = moved.coupling + exchanged;
    }
    moved.weights.assign(order + 1, 0);
    moved.weights.back() = 1;
    moved.isBorrowed = true;
    taker.conditions[index_][side].push_back(std::move(moved));
  }

  // The order of a system is the largest sum of orders over all pairings of equations with scalars.
  void requireEnough() const {
    if (axis_.ends[0] != End::Kind::wall || axis_.ends[1] != End::Kind::wall) return;
    Scores orders;
    Index own = 0;
    Index given = 0;
    for (const ScalarProblem& scalar : scalars_) {
      std::vector<int>& row = orders.emplace_back();
      for (const ScalarProblem& other : scalars_) {
        const bool isHeld =
            other.role != Role::base && (holds(scalar.stiffRest, other.name) || holds(scalar.otherMass, other.name) ||
                                         holds(scalar.explicitRest, other.name));
        row.push_back(&other == &scalar ? scalar.orderIn(axis_.name)
                      : isHeld          ? orderOfRest(scalar, other.name, axis_.name)
                                        : absentScore);
      }
      own += scalar.orderIn(axis_.name);
      // The order of a rate with a principal is in the sum, and its conditions must then be too.
      if (originOf(scalar) == nullptr || !isInFirstOrderSystem(scalar)) given += countAlong(scalar, index_);
    }
    Index whole = 0;
    const std::vector<std::size_t> columns = bestAssignment(orders);
    for (std::size_t i = 0; i < columns.size(); ++i) whole += orders[i][columns[i]];
    const auto first =
        std::ranges::find_if(scalars_, [&](const ScalarProblem& one) { return isInFirstOrderSystem(one); });
    const bool hasConstraint =
        std::ranges::any_of(scalars_, [](const ScalarProblem& one) { return one.isAbsent && !one.isNumber; });
    if ((whole == own && !hasConstraint) || given == whole || first == scalars_.end()) return;
    refuse(first->boundaryPlace, "together, the equations are of order " + std::to_string(whole) + " in " + axis_.name +
                                     " and need as many conditions at its ends, not " + std::to_string(given) + ". " +
                                     (given < whole ? "Add" : "Remove") + " some");
  }

  const Components& components_;  // in the order of the scalars
  const Problem& problem_;
  std::vector<ScalarProblem>& scalars_;
  int index_;
  const DomainAxis& axis_;
};

}  // namespace

bool isDifferentiated(const std::string& name, const DomainAxis& axis, const Components& all) {
  return std::ranges::any_of(all, [&](const ComponentEquations& one) {
    return orderIn(one.equation.formula + one.lagged, name, axis.name) > 0;
  });
}

void pairEquations(const Problem& problem, Components& components) {
  for (ComponentEquations& component : components) {
    if (component.role != Role::plain || component.isNumber || !isMultiplier(component, components, problem)) continue;
    component.role = Role::multiplier;
    component.isAbsent = true;
  }
  std::vector<ComponentEquations*> free;
  for (ComponentEquations& component : components) {
    if ((component.role == Role::plain || component.role == Role::rate) && component.lagged.isZero() &&
        !component.isNumber)
      free.push_back(&component);
  }
  if (free.size() <= 1) return;
  // The smallest possible bonus breaks a tie in favour of the pairing that the deck has.
  constexpr int asTypedScore = 1;
  Scores scores;
  std::vector<ComponentEquations> rows;
  for (const ComponentEquations* row : free) {
    rows.push_back(*row);
    std::vector<int>& rowScores = scores.emplace_back();
    for (const ComponentEquations* column : free)
      rowScores.push_back(pairingScore(column->name, row->equation.formula, components, problem.domain) +
                          (row == column ? asTypedScore : 0));
  }
  const std::vector<std::size_t> columns = bestAssignment(scores);
  for (std::size_t i = 0; i < columns.size(); ++i) {
    free[columns[i]]->equation = rows[i].equation;
    for (std::size_t a = 0; a < rows[i].seams.size(); ++a)
      free[columns[i]]->seams[a].implied = rows[i].seams[a].implied;
  }
}

void shareConditions(const Components& components, Problem& problem) {
  for (int axis = 0; axis < problem.domain.axisCount(); ++axis) {
    if (!problem.domain.axes[axis].isPeriodic()) ConditionSharing(components, problem, axis).share();
  }
}

}  // namespace lathe
