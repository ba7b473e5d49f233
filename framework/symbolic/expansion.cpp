#include "lathe/symbolic/expansion.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "lathe/symbolic/linear_form.hpp"

namespace lathe {
namespace {

using Kind = Expression::Kind;

struct Monomial {
  double weight;
  Expression factors;
};
using Polynomial = std::vector<Monomial>;

using Angles = std::vector<Expression>;

// Returns the first angle whose sine is a factor of the product f, to a power of at least 2.
std::optional<Expression> angleOfSquaredSine(const Expression& f, const Angles& angles) {
  for (const Expression& factor : f.kind() == Kind::product ? f.operands() : std::vector{f}) {
    if (factor.kind() != Kind::power || !(factor.operands()[1].number().value_or(0) >= 2)) continue;
    for (const Expression& angle : angles) {
      if (factor.operands()[0] == call("sin", angle)) return angle;
    }
  }
  return std::nullopt;
}

// Adds up like terms, with each sin^2 written as 1 - cos^2, and drops those that cancel.
Polynomial merged(Polynomial terms, const Angles& angles) {
  // A sum has cancelled if it is this small beside its terms. That allows for some 45 units of round-off.
  constexpr double cancelledFraction = 1e-14;
  std::unordered_map<Expression, std::size_t> places;
  Polynomial sums;
  std::vector<double> sizes;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    const auto [weight, factors] = terms[i];
    if (const auto angle = angleOfSquaredSine(factors, angles)) {
      const Expression lower = factors * pow(call("sin", *angle), -2);
      terms.insert(terms.end(), {{weight, lower}, {-weight, lower * pow(call("cos", *angle), 2)}});
      continue;
    }
    const auto [place, isNew] = places.try_emplace(factors, sums.size());
    if (isNew) {
      sums.push_back({0, factors});
      sizes.push_back(0);
    }
    sums[place->second].weight += weight;
    sizes[place->second] += std::abs(weight);
  }
  std::erase_if(sums, [&](const Monomial& sum) {
    return std::abs(sum.weight) <= cancelledFraction * sizes[places[sum.factors]];
  });
  return sums;
}

Polynomial polynomialOf(const Expression& f, const Angles& angles);

Polynomial productOf(const std::vector<Expression>& factors, const Angles& angles) {
  // A factor stays whole if multiplying it out would give more terms than this. The limit is empirical: a higher one
  // costs time and memory, and a lower one misses terms that cancel.
  constexpr std::size_t mostTerms = 4000;
  Polynomial product{{1, 1}};
  for (const Expression& factor : factors) {
    Polynomial next = polynomialOf(factor, angles);
    if (product.size() * next.size() > mostTerms) next = {{1, factor}};
    Polynomial longer;
    for (const Monomial& a : product) {
      for (const Monomial& b : next) longer.push_back({a.weight * b.weight, a.factors * b.factors});
    }
    product = merged(std::move(longer), angles);
  }
  return product;
}

Polynomial polynomialOf(const Expression& f, const Angles& angles) {
  if (const auto value = f.number()) return {{*value, 1}};
  if (f.kind() == Kind::product) return productOf(f.operands(), angles);
  const auto isInF = [&](const Expression& angle) { return contains(f, angle); };
  if (!f.hasUnknowns() && std::ranges::none_of(angles, isInF)) return {{1, f}};
  if (f.kind() == Kind::power && f.operands()[1].number() == 2.0)
    return productOf({f.operands()[0], f.operands()[0]}, angles);
  if (f.kind() != Kind::sum) return {{1, f}};
  Polynomial sum;
  for (const Expression& term : f.operands()) std::ranges::move(polynomialOf(term, angles), std::back_inserter(sum));
  return merged(std::move(sum), angles);
}

}  // namespace

Expression expanded(const Expression& f, const std::vector<Expression>& angles) {
  const LinearForm form = split(f);
  Expression rest = form.nonlinear;
  for (const auto& [name, term] : form.operators) rest = rest + applied(term, Expression::unknown(name));
  std::vector<Expression> terms{form.source};
  for (const auto& [weight, factors] : polynomialOf(rest, angles)) terms.push_back(weight * factors);
  return Expression::sum(terms);
}

}  // namespace lathe
