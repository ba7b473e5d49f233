// Splits a condition into constant weights on the scalar's normal derivatives, data, and the rest.
#include <array>
#include <ranges>
#include <utility>

#include "lathe/problem/passes/passes.hpp"

namespace lathe {
namespace {

class ConditionSplitter {
 public:
  // At a seam, `order` is that of the jump which a condition without the scalar is made to give.
  ConditionSplitter(const std::string& name, int axis, int site, const Problem& problem, int order = 0)
      : name_(name), problem_(problem), normal_(problem.domain.axes[axis]), site_(site), borrowedOrder_(order) {}

  Condition operator()(const Residual& residual, const Components& all) const {
    if (withoutTimeDerivatives(residual.formula) == residual.formula) return splitStatic(residual, all).first;
    const Expression f = withConstantMass(residual.formula);
    const Expression steady = withoutTimeDerivatives(f);
    const Expression mass = underRate(f);
    // A time like that of a step makes the terms under dt comparable with the others. The share is empirical.
    constexpr double stepShare = 1e-3;
    const double step = stepShare * (times().to - times().from);
    const bool isOwnRate = problem_.time && holds(mass, name_) && !outweighs(step * steady, mass, all);
    auto [condition, lead] = splitStatic({isOwnRate ? mass : steady, residual.place}, all);
    if (!problem_.time) {
      condition.mass = mass / lead;
      return condition;
    }
    // Otherwise the weighted sum is put under dt too, and the mass takes it out again.
    if (!isOwnRate) lead = lead * step;
    const LinearForm rate = split(-steady / lead);
    condition.isDynamic = true;
    condition.mass =
        withUnknowns(split(mass / lead - condition.appliedTo(Expression::unknown(name_), normal_.coordinate)));
    condition.data = rate.source;
    condition.coupling = withUnknowns(rate);
    return condition;
  }

 private:
  static Expression withUnknowns(const LinearForm& form) {
    Expression sum = form.nonlinear;
    for (const auto& [name, term] : form.operators) sum = sum + applied(term, Expression::unknown(name));
    return sum;
  }

  // Returns what stands under dt in a formula whose mass is constant.
  static Expression underRate(const Expression& f) {
    Expression mass = 0;
    for (const Expression& unknown : unknownsOf(f)) {
      Expression::Orders orders = unknown.orders();
      if (orders.erase("t") > 0) mass = mass + derivative(f, unknown) * Expression::unknown(unknown.name(), orders);
    }
    return mass;
  }

  // Tells whether the scalar's terms in one formula are so much larger than in another, that a boundary value for the
  // second would be the small difference of large terms.
  bool outweighs(const Expression& one, const Expression& other, const Components& all) const {
    // Either choice loses about this factor on round-off here.
    constexpr double mostRatio = 1e4;
    const double length = normal_.interval.isFinite() ? normal_.interval.to - normal_.interval.from : 1;
    const auto sizeOf = [&](const Expression& f) {
      const auto [condition, lead] = splitStatic({f, ""}, all);
      return problem_.domain.meanOf(call("abs", onWall(lead)), times()) / std::pow(length, condition.order());
    };
    return split(one).operators.contains(name_) && orderIn(one, name_, normal_.name) < 2 &&
           sizeOf(one) > mostRatio * sizeOf(other);
  }

  // Returns a condition without dt, and what the residual was divided by.
  std::pair<Condition, Expression> splitStatic(const Residual& residual, const Components& all) const {
    if (site_ >= firstSeamSite) return splitAtSeam(residual, all);
    LinearForm form = split(residual.formula);
    std::vector<Expression> own = takeNormalPart(form);
    Expression rest = withUnknowns(form);
    if (own.empty() && rest.isZero())
      throw InputError("the weights of " + name_ + " all vanish at this wall, so it fixes nothing");

    if (const int order = orderIn(form.nonlinear, name_, normal_.name); order >= std::ssize(own)) {
      const LinearOperator slopes =
          typicalLinearization(form.nonlinear, {normalDerivative(order)}, {normalDerivative(order)}, problem_, all);
      own.resize(order + 1);
      own.back() = slopes.empty() ? 1 : slopes.begin()->second;
      rest = rest - own.back() * normalDerivative(order);
    }

    const Expression lead = divisorFor(own.back());
    Condition condition{{}, -form.source / lead, residual.place, -rest / lead};
    for (int k = 0; k < std::ssize(own); ++k) {
      const Expression weight = own[k] == lead ? 1 : onWall(own[k] / lead);
      double constant = weight.number().value_or(0);
      if (!std::isfinite(constant)) throw InputError("a weight is not finite at the wall");
      if (!weight.number()) {
        // The leading weight must not vanish, so 1 replaces a mean as small as this. The value is empirical, and the
        // coupling makes up the difference either way.
        constexpr double leastLeadingWeight = 1e-6;
        constant = problem_.domain.meanOf(frozen(weight), times());
        if (k + 1 == std::ssize(own) && !(std::abs(constant) > leastLeadingWeight)) constant = 1;
        condition.coupling = condition.coupling + (constant - weight) * normalDerivative(k);
      }
      condition.weights.emplace_back(constant);
    }
    if (problem_.eigenvalue) checkEigenCondition(condition);
    return {condition, lead};
  }

  using SeamWeights = std::array<std::vector<Expression>, 2>;  // [side][order]

  std::pair<Condition, Expression> splitAtSeam(const Residual& residual, const Components& all) const {
    LinearForm form = split(residual.formula);
    const SeamWeights own = takeSeamWeights(residual.formula, form, all);
    const Expression lead = divisorAtSeam(own);
    Condition condition{{}, -form.source / lead, residual.place, -withUnknowns(form) / lead};
    for (const SeamSide side : bothSides) {
      std::vector<Expression>& weights = side == SeamSide::before ? condition.weightsBefore : condition.weights;
      for (const Expression& typed : own[static_cast<std::size_t>(side)]) {
        const Expression weight = typed == lead ? 1 : typed / lead;
        const double constant =
            weight.number() ? weight.number().value_or(0) : problem_.domain.meanOf(frozen(weight), times());
        if (!std::isfinite(constant)) throw InputError("a weight is not finite at the seam");
        condition.coupling = condition.coupling + (constant - weight) * limitOf(side, static_cast<int>(weights.size()));
        weights.emplace_back(constant);
      }
    }
    if (condition.weights.back().isZero() && condition.weightsBefore.back().isZero()) {
      std::tie(condition.weightsBefore.back(), condition.weights.back()) = std::pair(-1, 1);
      condition.coupling = condition.coupling + jumpOf(normalDerivative(condition.order()), normal_.coordinate);
    }
    if (problem_.eigenvalue) checkEigenCondition(condition);
    return {condition, lead};
  }

  // Takes out of the form the coefficients of the limits of u, du/dx, ... The highest gets a typical one where it
  // stands only in nonlinear terms.
  SeamWeights takeSeamWeights(const Expression& f, LinearForm& form, const Components& all) const {
    int order = orderIn(f, name_, normal_.name);
    while (order >= 0 && !contains(f, limitOf(SeamSide::before, order)) &&
           !contains(f, limitOf(SeamSide::after, order)))
      --order;
    if (order < 0) order = borrowedOrder_;
    SeamWeights own;
    std::vector<Expression> needed;
    for (const SeamSide side : bothSides) {
      std::vector<Expression>& weights = own[static_cast<std::size_t>(side)];
      for (int k = 0; k <= order; ++k) {
        const auto entry = form.operators[name_].extract(limitOf(side, k).orders());
        weights.push_back(entry ? entry.mapped() : 0);
      }
      if (weights.back().isZero() && contains(form.nonlinear, limitOf(side, order)))
        needed.push_back(limitOf(side, order));
    }
    if (needed.empty()) return own;
    for (const auto& [orders, slope] : typicalLinearization(form.nonlinear, needed, needed, problem_, all)) {
      own[sideOf(orders) == SeamSide::before ? 0 : 1].back() = slope;
      form.nonlinear = form.nonlinear - slope * Expression::unknown(name_, orders);
    }
    return own;
  }

  // A factor that all weights share is divided out. Otherwise the two leading weights become shares of 1, so that an
  // iteration on what varies along the seam does not feel the contrast between the materials.
  Expression divisorAtSeam(const SeamWeights& own) const {
    const Expression& lead = own[own[1].back().isZero() ? 0 : 1].back();
    if (lead.isZero()) return 1;
    const auto isMultiple = [&](const Expression& weight) { return (weight / lead).number().has_value(); };
    if (std::ranges::all_of(own | std::views::join, isMultiple) && (lead.number() || !contains(lead, timeSymbol())))
      return lead;
    Expression size = call("abs", frozen(own[0].back())) + call("abs", frozen(own[1].back()));
    const Interval range = problem_.domain.rangeOf(size, times());
    if (range.from > 0 && !contains(size, timeSymbol())) return size;
    return std::isnormal(range.to) ? range.to : 1;
  }

  Expression limitOf(SeamSide side, int order) const {
    return limitOn(side, normal_.coordinate, normalDerivative(order));
  }

  Expression normalDerivative(int order) const { return Expression::unknown(name_, {{normal_.name, order}}); }
  Expression onWall(const Expression& f) const {
    return site_ >= firstSeamSite ? f : substitute(f, normal_.coordinate, normal_.end(site_));
  }
  Interval times() const { return problem_.span(); }

  // Returns f, or in an eigenproblem its real part at the eigenvalue 0.
  Expression frozen(const Expression& f) const {
    return problem_.eigenvalue ? complexParts(substitute(f, *problem_.eigenvalue, 0)).real : f;
  }

  // Takes out of the form the coefficients of u, du/dx, ..., up to the highest that does not vanish at the wall.
  std::vector<Expression> takeNormalPart(LinearForm& form) const {
    LinearOperator& term = form.operators[name_];
    std::vector<Expression> own(orderIn(term, normal_.name) + 1);
    for (int k = 0; k < std::ssize(own); ++k) {
      const auto entry = term.extract(normalDerivative(k).orders());
      if (entry && !onWall(entry.mapped()).isZero()) own[k] = entry.mapped();
    }
    while (!own.empty() && own.back().isZero()) own.pop_back();
    return own;
  }

  // Returns what the condition is divided by. That is its leading weight, unless the weight may come near zero
  // somewhere or at some time.
  Expression divisorFor(const Expression& lead) const {
    // Empirical: a weight that keeps its sign and varies by less than a factor of ten is safely away from zero.
    constexpr double leastRatio = 0.1;
    constexpr int greatestRatio = 10;
    const Expression weight = onWall(lead);
    if (weight.number()) return lead;
    if (frozen(weight) != weight) return 1;
    const Interval range = problem_.domain.rangeOf(weight, times());
    if (!contains(weight, timeSymbol()) && range.from / range.to > leastRatio && range.from / range.to < greatestRatio)
      return lead;
    const double size = problem_.domain.meanOf(call("abs", weight), times());
    return std::isnormal(size) ? size : 1;
  }

  void checkEigenCondition(const Condition& condition) const {
    if (!onWall(condition.data).isZero()) throw InputError("the conditions of an eigenproblem must have the value 0");
  }

  const std::string& name_;
  const Problem& problem_;
  const DomainAxis& normal_;
  int site_;
  int borrowedOrder_;
};

}  // namespace

Condition conditionOf(const Residual& residual, const std::string& name, int axis, int side, const Problem& problem,
                      const Components& all) {
  return ConditionSplitter(name, axis, side, problem)(residual, all);
}

Condition seamConditionOf(const Residual& residual, const std::string& name, int axis, int order,
                          const Problem& problem, const Components& all) {
  Condition condition = ConditionSplitter(name, axis, firstSeamSite, problem, order)(residual, all);
  condition.hasDatum =
      condition.isDynamic || !condition.data.isZero() || !condition.coupling.isZero() || !condition.mass.isZero();
  return condition;
}

}  // namespace lathe
