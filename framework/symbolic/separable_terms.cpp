#include "lathe/symbolic/separable_terms.hpp"

#include <algorithm>
#include <functional>

namespace lathe {
namespace {

using Kind = Expression::Kind;
using Terms = std::vector<SeparatedTerm>;

// A product that multiplies out to more terms than this counts as not separable. The limit is empirical: each term
// costs its user work and memory, and a lower limit gives up on formulas that do separate.
constexpr std::size_t mostTerms = 256;

// Writes a formula as a sum of products, by recursion through its sums and products.
class Separator {
 public:
  Separator(const VariableGroups& groups, bool splitExponentials)
      : groups_(groups), splitExponentials_(splitExponentials) {}

  std::optional<Terms> operator()(const Expression& f) const {
    if (const auto value = f.number()) return Terms{constant(*value)};
    if (f.kind() == Kind::sum) return ofSum(f.operands());
    const std::vector<std::size_t> used = groupsOf(f);
    // 2*(a + b) is multiplied out, so that it meets -a - b.
    const bool scaled = f.kind() == Kind::product && f.operands()[0].number();
    if (scaled)
      return ofProduct({f.operands()[0], Expression::product({f.operands().begin() + 1, f.operands().end()})});
    if (used.size() == 1) {
      SeparatedTerm term = constant(1);
      term.factors[used[0]] = f;
      return Terms{term};
    }
    if (f.kind() == Kind::product) return ofProduct(f.operands());
    if (!splitExponentials_ || f.kind() != Kind::call || f.name() != "exp" || f.operands()[0].kind() != Kind::sum)
      return std::nullopt;
    std::vector<Expression> factors;
    for (const Expression& term : f.operands()[0].operands()) factors.push_back(call("exp", term));
    return ofProduct(factors);
  }

 private:
  SeparatedTerm constant(double value) const { return {value, std::vector<Expression>(groups_.size(), 1)}; }

  std::vector<std::size_t> groupsOf(const Expression& f) const {
    std::vector<std::size_t> used;
    for (std::size_t g = 0; g < groups_.size(); ++g) {
      if (std::ranges::any_of(groups_[g], [&](const Expression& variable) { return contains(f, variable); }))
        used.push_back(g);
    }
    return used;
  }

  std::optional<Terms> ofSum(const std::vector<Expression>& operands) const {
    Terms sum;
    for (const Expression& operand : operands) {
      const auto terms = (*this)(operand);
      if (!terms) return std::nullopt;
      sum.insert(sum.end(), terms->begin(), terms->end());
    }
    return sum;
  }

  std::optional<Terms> ofProduct(const std::vector<Expression>& operands) const {
    Terms product{constant(1)};
    for (const Expression& operand : operands) {
      const auto terms = (*this)(operand);
      if (!terms || product.size() * terms->size() > mostTerms) return std::nullopt;
      Terms longer;
      for (const SeparatedTerm& left : product) {
        for (SeparatedTerm right : *terms) {
          right.scale *= left.scale;
          std::ranges::transform(left.factors, right.factors, right.factors.begin(), std::multiplies());
          longer.push_back(std::move(right));
        }
      }
      product = std::move(longer);
    }
    return product;
  }

  const VariableGroups& groups_;
  bool splitExponentials_;
};

}  // namespace

std::optional<Terms> separate(const Expression& f, const VariableGroups& groups, bool splitExponentials) {
  return Separator(groups, splitExponentials)(f);
}

}  // namespace lathe
