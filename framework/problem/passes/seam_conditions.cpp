// Turns the jump conditions of all equations into conditions of the scalars at each seam.
#include <fmt/core.h>

#include <algorithm>
#include <ranges>

#include "lathe/problem/passes/passes.hpp"
#include "lathe/problem/read/jump_conditions.hpp"
#include "lathe/symbolic/expansion.hpp"

namespace lathe {

namespace {

// A jump condition of one component's equation.
struct Implied {
  Expression formula;
  std::size_t origin;
  int level;  // 0 for the strength of the delta function, 1 for that of its derivative, and so on
};

Condition continuityOf(int order, const std::string& place) {
  Condition condition{std::vector<Expression>(order + 1), 0, place};
  condition.weightsBefore = condition.weights;
  condition.weights.back() = 1;
  condition.weightsBefore.back() = -1;
  condition.hasDatum = false;
  return condition;
}

// Without walls, nothing tells how the scalars of a first-order system share their conditions. Every other one takes
// two, as it would between two walls at which it is given.
void orderPeriodicSystem(const DomainAxis& axis, Problem& problem) {
  std::vector<ScalarProblem*> members;
  for (ScalarProblem& scalar : problem.scalars) {
    const auto takesSlope = [&](const ScalarProblem& other) {
      return orderIn(other.stiffRest, scalar.name, axis.name) == 1;
    };
    if (scalar.role == Role::plain && scalar.orderIn(axis.name) == 0 &&
        std::ranges::any_of(problem.scalars, takesSlope))
      members.push_back(&scalar);
  }
  for (std::size_t k = 0; k < members.size(); k += 2)
    members[k]->systemOrders[axis.name] = k + 1 < members.size() ? 2 : 1;
}

// Returns how many of a scalar's conditions at a seam take the place of equations of the piece above. Each piece is to
// be well posed by itself, so it has them at the ends where the whole axis would.
int countForPieceAbove(const ScalarProblem& scalar, int index, const Break& seam, const Problem& problem) {
  const DomainAxis& axis = problem.domain.axes[index];
  const int order = scalar.orderIn(axis.name);
  const auto lower = static_cast<int>(scalar.conditions[index][0].size());
  const auto upper = static_cast<int>(scalar.conditions[index][1].size());
  const bool isCarried =
      order == 1 && problem.time && scalar.mass.contains({}) && orderIn(scalar.stiffness, axis.name) == 1;
  if (lower + upper == order && !axis.startsOnAxis() && !isCarried && (order % 2 == 1 || axis.interval.isFinite()))
    return lower;
  if (order % 2 == 0) return order / 2;
  // In a system whose rates all belong to other equations, waves run both ways, and the scalars take the sides in turn.
  const auto hasNoDirection = [&](const ScalarProblem& one) {
    return one.orderIn(axis.name) == 1 && !one.mass.contains({}) && !one.stiffness.contains({});
  };
  if (hasNoDirection(scalar) && std::ranges::count_if(problem.scalars, hasNoDirection) > 1)
    return std::count_if(problem.scalars.data(), &scalar, hasNoDirection) % 2 == 0 ? 1 : 0;
  const Expression inertia = scalar.mass.contains({})        ? scalar.mass.at({})
                             : scalar.stiffness.contains({}) ? -scalar.stiffness.at({})
                                                             : 1;
  const Expression speed = (order % 4 == 1 ? -1 : 1) * coefficientOf(scalar.stiffness, axis.name, order) / inertia;
  return order / 2 +
         (problem.domain.meanOf(substitute(speed, axis.coordinate, seam.above), problem.span()) < 0 ? 0 : 1);
}

// Finds the conditions of all scalars at one seam.
//
// A scalar of order m has m slots, for itself and its derivatives. A slot that stays free says that its derivative is
// continuous. A jump condition takes a slot only if that continuity does not satisfy it already.
class SeamSlots {
 public:
  SeamSlots(const Components& components, const Problem& problem, int axis, std::size_t seam)
      : components_(components),
        problem_(problem),
        index_(axis),
        axis_(problem.domain.axes[axis]),
        seam_(seam),
        where_(axis_.name + " = " + shortNumber(problem.breaks[axis][seam].at)) {
    for (const ScalarProblem& scalar : problem.scalars)
      slots_.emplace_back(scalar.isNumber ? 0 : scalar.orderIn(axis_.name));
    for (std::size_t i = 0; i < components.size(); ++i) {
      if (isGiven(i)) takeGiven(i);
    }
  }

  void takeImplied(std::vector<Implied> open) {
    std::erase_if(open, [&](const Implied& one) { return isGiven(one.origin); });
    for (Implied& one : open) one.formula = atSeam(one.formula, axis_, problem_.breaks[index_][seam_]);
    for (auto next = open.begin(); next != open.end();) {
      if (vanishes(next->formula) || !takeSlotFor(*next)) {
        ++next;
        continue;
      }
      // What was continuous so far may not be any more.
      open.erase(next);
      next = open.begin();
    }
    if (hasGiven_) return;
    for (const Implied& one : open) {
      if (!vanishes(one.formula) && !isRepeated(one.formula)) refuseImpulseIn(one);
    }
  }

  std::vector<Condition> conditionsOf(std::size_t i) const {
    const ScalarProblem& scalar = problem_.scalars[i];
    std::vector<Condition> conditions;
    for (int k = 0; k < std::ssize(slots_[i]); ++k) {
      const std::optional<Residual> residual = residualOf(i, k);
      if (!residual) {
        conditions.push_back(continuityOf(k, scalar.place));
        continue;
      }
      if (calls(residual->formula, impulseFunction)) {
        refuse(residual->place, "at " + where_ +
                                    " it has a delta function along the seam too, so its solution is not finite or not "
                                    "smooth at a point. Write a narrow Gaussian along one of the axes");
      }
      conditions.push_back(located(
          residual->place, [&] { return seamConditionOf(*residual, scalar.name, index_, k, problem_, components_); }));
      if (conditions.back().order() >= std::ssize(slots_[i]))
        refuse(residual->place,
               fmt::format("the equation for {} is of order {} in {}, so a condition must be of lower order than that",
                           scalar.name, slots_[i].size(), axis_.name));
    }
    tieValues(scalar, conditions);
    return conditions;
  }

 private:
  bool isGiven(std::size_t i) const {
    return !components_[i].seams.empty() && components_[i].seams[index_].given.contains(seam_);
  }

  // A rate lies in the space of the scalar that it belongs to.
  std::size_t ownerOf(std::size_t i) const {
    return components_[i].rateOf ? ownerOf(components_[i].rateOf.value_or(0)) : i;
  }

  void takeGiven(std::size_t i) {
    const std::vector<Residual>& given = components_[i].seams[index_].given.at(seam_);
    if (given.size() != slots_[i].size()) {
      const std::string& name = problem_.scalars[i].name;
      refuse(given.empty() ? problem_.scalars[i].place : given.back().place,
             fmt::format(
                 "the equation for {0} is of order {1} in {2}, so {0} needs {1} condition(s) at {3}, not {4}. {5} some",
                 name, slots_[i].size(), axis_.name, where_, given.size(),
                 given.size() < slots_[i].size() ? "Add" : "Remove"));
    }
    for (std::size_t k = 0; k < given.size(); ++k)
      slots_[i][k] = {atSeam(given[k].formula, axis_, problem_.breaks[index_][seam_]), given[k].place};
    // A condition that lacks the scalar is made to give the jump of its slot, so it takes the highest.
    std::ranges::stable_partition(slots_[i], [&](const auto& slot) {
      return holds(slot.value_or(Residual{}).formula, problem_.scalars[i].name);
    });
    hasGiven_ = true;
  }

  // Returns f with one limit in the place of both, for each derivative that is continuous.
  Expression simplified(const Expression& f, bool trustsBase = false) const {
    return rewrite(f, [&](const Expression& part) -> std::optional<Expression> {
      if (!part.hasUnknowns()) return part;
      if (part.kind() != Expression::Kind::unknown || sideOf(part.orders()) != SeamSide::before) return std::nullopt;
      const auto scalar = std::ranges::find(problem_.scalars, part.name(), &ScalarProblem::name);
      const auto& slots = slots_[ownerOf(scalar - problem_.scalars.begin())];
      const int k = orderIn(part.orders(), axis_.name);
      const bool isContinuous =
          scalar->role == Role::base ? trustsBase || (k == 0 && !hasGiven_) : k < std::ssize(slots) && !slots[k];
      return isContinuous ? limitOn(SeamSide::after, axis_.coordinate, withoutSides(part)) : part;
    });
  }

  bool vanishes(const Expression& f) const {
    const Expression rest = simplified(f, true);
    return rest.isZero() || (rest.hasUnknowns() && expanded(rest, problem_.domain.angles()).isZero());
  }

  bool isRepeated(const Expression& f) const {
    return std::ranges::any_of(slots_ | std::views::join, [&](const std::optional<Residual>& slot) {
      return slot && (vanishes(f - slot->formula) || vanishes(f + slot->formula));
    });
  }

  // The condition goes to the scalar whose principal part it is. In a first-order system it may hold none with a slot.
  bool takeSlotFor(const Implied& one) {
    std::optional<std::tuple<int, bool, std::size_t, int>> best;
    for (std::size_t i = 0; i < slots_.size(); ++i) {
      const ScalarProblem& scalar = problem_.scalars[i];
      const auto order = static_cast<int>(slots_[i].size());
      const bool borrows = scalar.systemOrders.contains(axis_.name);
      for (int k = 0; k < order && ownerOf(i) == i; ++k) {
        const Expression slope = Expression::unknown(scalar.name, {{axis_.name, k}});
        const bool isHeld = contains(one.formula, limitOn(SeamSide::before, axis_.coordinate, slope));
        if (slots_[i][k] || (!borrows && (!isHeld || k + one.level + 1 < order))) continue;
        const std::tuple candidate{(isHeld ? 0 : 2 * order) - k, i != one.origin, i, k};
        best = best ? std::min(*best, candidate) : candidate;
      }
    }
    if (best) slots_[std::get<2>(*best)][std::get<3>(*best)] = {one.formula, components_[one.origin].equation.place};
    return best.has_value();
  }

  [[noreturn]] void refuseImpulseIn(const Implied& one) const {
    refuse(
        components_[one.origin].equation.place,
        "at " + where_ + " it has a delta function, or the derivative of a jump, that no higher derivative along " +
            axis_.name +
            " can balance. Differentiate only what is continuous there, such as the whole flux, or add some diffusion");
  }

  std::optional<Residual> residualOf(std::size_t i, int k) const {
    const std::optional<std::size_t> origin = components_[i].rateOf;
    if (!origin) {
      const std::optional<Residual>& slot = slots_[i][k];
      return slot ? std::optional(Residual{simplified(slot->formula), slot->place}) : std::nullopt;
    }
    std::optional<Residual> residual = k < std::ssize(slots_[*origin]) ? residualOf(*origin, k) : std::nullopt;
    if (!residual) return residual;
    const Expression rate = withRates(derivative(residual->formula, timeSymbol()), problem_.rates);
    if (!hasRate(rate, problem_) && !calls(rate, impulseFunction)) return Residual{rate, residual->place};
    // Otherwise the rate's own equation holds for the jump too.
    const Expression u = Expression::unknown(problem_.scalars[*origin].name);
    const Expression ofOrigin = problem_.eigenvalue ? *problem_.eigenvalue * u : derivative(u, timeSymbol());
    const Expression equation = derivative(problem_.rates.at(u.name()) - ofOrigin, axis_.coordinate, k);
    return Residual{atSeam(jumpOf(equation, axis_.coordinate), axis_, problem_.breaks[index_][seam_]), residual->place};
  }

  // If only nonlinear terms tie the values on the two sides together, the linear operator could let one side float. It
  // gets the conductance of the whole axis instead, which the coupling takes out again.
  void tieValues(const ScalarProblem& scalar, std::vector<Condition>& conditions) const {
    const auto holdsValue = [](const Condition& one) {
      return !one.weights[0].isZero() || !one.weightsBefore[0].isZero();
    };
    if (std::ranges::any_of(conditions, holdsValue)) return;
    const double length = axis_.interval.isFinite() ? axis_.interval.to - axis_.interval.from : 1;
    for (Condition& condition : conditions) {
      if (condition.order() != 1 || condition.isDynamic || !holds(condition.coupling, scalar.name)) continue;
      const Expression conductance = (condition.weights[1] + condition.weightsBefore[1]) / length;
      if (split(condition.coupling).nonlinear.isZero()) continue;
      std::tie(condition.weightsBefore[0], condition.weights[0]) = std::pair(conductance, -conductance);
      condition.coupling =
          condition.coupling - conductance * jumpOf(Expression::unknown(scalar.name), axis_.coordinate);
    }
  }

  const Components& components_;
  const Problem& problem_;
  int index_;
  const DomainAxis& axis_;
  std::size_t seam_;
  std::string where_;
  std::vector<std::vector<std::optional<Residual>>> slots_;  // [scalar][order of the derivative]
  bool hasGiven_ = false;
};

std::vector<Implied> impliedConditions(const Components& components, const Problem& problem, int axis) {
  const JumpConditions asItStands(problem.domain.axes[axis].coordinate);
  std::vector<Implied> all;
  for (std::size_t i = 0; i < components.size(); ++i) {
    const ComponentEquations& component = components[i];
    if (component.isNumber) continue;
    const std::optional<std::vector<Expression>>& typed = component.seams[axis].implied;
    int level = 0;
    for (const Expression& f : typed ? *typed : asItStands.of(component.equation.formula + component.lagged))
      all.push_back({f, i, level++});
  }
  return all;
}

void addAlongAxis(const Components& components, int a, Problem& problem) {
  const DomainAxis& axis = problem.domain.axes[a];
  if (axis.isPeriodic()) orderPeriodicSystem(axis, problem);
  const std::vector<Implied> implied = impliedConditions(components, problem, a);
  const auto isTyped = [&](const ComponentEquations& one) { return !one.isNumber && one.seams[a].implied; };
  // Where no formula switches and one seam has only continuity, so has every other.
  std::optional<std::vector<std::vector<Condition>>> shared;
  for (std::size_t seam = 0; seam < problem.breaks[a].size(); ++seam) {
    std::vector<std::vector<Condition>> own = shared.value_or(std::vector<std::vector<Condition>>());
    if (!shared) {
      SeamSlots slots(components, problem, a, seam);
      slots.takeImplied(implied);
      for (std::size_t i = 0; i < components.size(); ++i) own.push_back(slots.conditionsOf(i));
      if (std::ranges::none_of(components, isTyped) &&
          std::ranges::all_of(own | std::views::join, &Condition::isContinuity))
        shared = own;
    }
    for (std::size_t i = 0; i < own.size(); ++i) {
      const ScalarProblem& owner = problem.scalars[components[i].rateOf.value_or(i)];
      const int above = own[i].empty() ? 0 : countForPieceAbove(owner, a, problem.breaks[a][seam], problem);
      for (Condition& condition : own[i] | std::views::take(above)) condition.isOfPieceAbove = true;
      problem.scalars[i].conditions[a].push_back(std::move(own[i]));
    }
  }
}

}  // namespace

void addSeamConditions(const Components& components, Problem& problem) {
  for (int a = 0; a < problem.domain.axisCount(); ++a) {
    if (problem.domain.axes[a].isCut) addAlongAxis(components, a, problem);
  }
}

}  // namespace lathe
