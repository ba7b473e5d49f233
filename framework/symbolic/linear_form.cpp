#include "lathe/symbolic/linear_form.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "lathe/symbolic/one_sided.hpp"

namespace lathe {
namespace {

using Kind = Expression::Kind;

// Returns scale * f. A number times a sum is multiplied out, so that like terms meet and cancel.
Expression distributed(const Expression& scale, const Expression& f) {
  const bool scaleIsSum = scale.kind() == Kind::sum;
  if (scaleIsSum ? !f.number() : !scale.number()) return scale * f;
  std::vector<Expression> terms = termsOf(scaleIsSum ? scale : f);
  for (Expression& term : terms) term = term * (scaleIsSum ? f : scale);
  return Expression::sum(terms);
}

void addCoefficient(const Expression::Orders& orders, const Expression& coefficient, LinearOperator& target) {
  const Expression sum = target[orders] + coefficient;
  if (sum.isZero()) {
    target.erase(orders);
  } else {
    target[orders] = sum;
  }
}

void addSplit(const Expression& scale, const Expression& f, LinearForm& form) {
  if (!f.hasUnknowns()) {
    form.source = form.source + scale * f;
  } else if (f.kind() == Kind::unknown) {
    addCoefficient(f.orders(), distributed(scale, 1), form.operators[f.name()]);
  } else if (f.kind() == Kind::sum) {
    // The sources are added all at once, since adding one term to a long sum costs as much as building the sum.
    std::vector<Expression> sources{form.source};
    for (const Expression& term : f.operands()) {
      if (!term.hasUnknowns()) sources.push_back(scale * term);
    }
    form.source = Expression::sum(sources);
    for (const Expression& term : f.operands()) {
      if (term.hasUnknowns()) addSplit(scale, term, form);
    }
  } else if (f.kind() == Kind::product && std::ranges::count_if(f.operands(), &Expression::hasUnknowns) == 1) {
    std::vector<Expression> known = f.operands();
    const Expression rest = std::exchange(*std::ranges::find_if(known, &Expression::hasUnknowns), scale);
    addSplit(Expression::product(known), rest, form);
  } else {
    form.nonlinear = form.nonlinear + scale * f;
  }
}

}  // namespace

const Expression& timeSymbol() {
  static const Expression t = Expression::symbol("t");
  return t;
}

LinearForm split(const Expression& f) {
  LinearForm form;
  addSplit(1, f, form);
  std::erase_if(form.operators, [](const auto& entry) { return entry.second.empty(); });
  return form;
}

void addOperator(const Expression& scale, const LinearOperator& term, LinearOperator& target) {
  for (const auto& [orders, coefficient] : term) addCoefficient(orders, distributed(scale, coefficient), target);
}

bool hasNonFinitePart(const Expression& f) {
  return !collect(f, [](const Expression& part) { return !std::isfinite(part.number().value_or(0)); }).empty();
}

Expression differentiated(const Expression& f, const Expression::Orders& orders) {
  Expression result = f;
  for (const auto& [variable, order] : orders)
    result = isSideMark(variable) ? limitOn(variable, result) : derivative(result, Expression::symbol(variable), order);
  return result;
}

Expression applied(const LinearOperator& term, const Expression& f) {
  std::vector<Expression> terms;
  for (const auto& [orders, coefficient] : term) terms.push_back(coefficient * differentiated(f, orders));
  return Expression::sum(terms);
}

Expression derivativeByParameter(const Expression& f, const Expression& parameter) {
  Expression slope = 0;
  for (const Expression& unknown : unknownsOf(f))
    slope = slope + derivative(derivative(f, unknown), parameter) * unknown;
  return slope;
}

Expression withUnknownsReplaced(const Expression& f, const std::map<std::string, Expression>& functions) {
  return rewrite(f, [&](const Expression& part) -> std::optional<Expression> {
    if (!part.hasUnknowns()) return part;
    if (part.kind() != Kind::unknown || !functions.contains(part.name())) return std::nullopt;
    return differentiated(functions.at(part.name()), part.orders());
  });
}

int orderIn(const Expression::Orders& orders, const std::string& variable) {
  const auto found = orders.find(variable);
  return found == orders.end() ? 0 : found->second;
}

int orderIn(const LinearOperator& term, const std::string& variable) {
  int highest = 0;
  for (const auto& [orders, coefficient] : term) highest = std::max(highest, orderIn(orders, variable));
  return highest;
}

int orderIn(const Expression& f, const std::string& unknown, const std::string& variable) {
  int highest = 0;
  for (const Expression& part : unknownsOf(f)) {
    if (part.name() == unknown) highest = std::max(highest, orderIn(part.orders(), variable));
  }
  return highest;
}

int spatialOrder(const Expression& f) {
  int highest = 0;
  for (const Expression& part : unknownsOf(f)) {
    int sum = 0;
    for (const auto& [variable, order] : part.orders()) sum += variable == "t" || isSideMark(variable) ? 0 : order;
    highest = std::max(highest, sum);
  }
  return highest;
}

bool holds(const Expression& f, const std::string& unknown) {
  return std::ranges::count(unknownsOf(f), unknown, &Expression::name) > 0;
}

Expression withoutTimeDerivatives(const Expression& f) {
  return rewrite(f, [](const Expression& part) {
    return orderIn(part.orders(), "t") > 0 ? std::optional<Expression>(0) : std::nullopt;
  });
}

Expression withRates(const Expression& f, const std::map<std::string, Expression>& rates) {
  return rewrite(f, [&](const Expression& part) -> std::optional<Expression> {
    if (orderIn(part.orders(), "t") == 0 || !rates.contains(part.name())) return std::nullopt;
    Expression::Orders orders = part.orders();
    if (--orders["t"] == 0) orders.erase("t");
    return differentiated(rates.at(part.name()), orders);
  });
}

Expression coefficientOf(const LinearOperator& term, const std::string& variable, int order) {
  const auto found = term.find(order == 0 ? Expression::Orders{} : Expression::Orders{{variable, order}});
  return found == term.end() ? 0 : found->second;
}

std::vector<Expression> termsOf(const Expression& f) { return f.kind() == Kind::sum ? f.operands() : std::vector{f}; }

std::vector<Expression> unknownsOf(const Expression& f) {
  if (!f.hasUnknowns()) return {};
  return collect(f, [](const Expression& part) { return part.kind() == Kind::unknown; });
}

}  // namespace lathe
