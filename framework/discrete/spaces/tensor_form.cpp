#include "lathe/discrete/spaces/tensor_form.hpp"

#include <utility>

#include "lathe/symbolic/separable_terms.hpp"

namespace lathe {
namespace {

// Returns the index of an item in the list, to which it is appended if it is new.
template <class T>
int indexIn(std::vector<T>& list, const T& item) {
  const auto index = std::ranges::find(list, item) - list.begin();
  if (index == std::ssize(list)) list.push_back(item);
  return static_cast<int>(index);
}

// Splits a coefficient into products with one factor for each axis and a last one for time. Time joins an axis only
// where it cannot be kept apart.
std::optional<std::vector<SeparatedTerm>> separatedCoefficient(const Expression& coefficient, const Domain& domain) {
  VariableGroups groups;
  for (const DomainAxis& axis : domain.axes) groups.push_back({axis.coordinate});
  groups.push_back({timeSymbol()});
  if (auto terms = separate(coefficient, groups, false)) return terms;
  if (auto terms = separate(coefficient, groups, !contains(coefficient, timeSymbol()))) return terms;
  for (int a = 0; a < domain.axisCount(); ++a) {
    VariableGroups joint = groups;
    joint[a].push_back(timeSymbol());
    joint.back().clear();
    if (auto terms = separate(coefficient, joint, true)) return terms;
  }
  return std::nullopt;
}

// Subtracts scale * b from a. What cancels to round-off becomes zero, whatever the size of the other entries.
void eliminate(double scale, View b, Span a) {
  constexpr double roundOff = 1e-14;  // Empirical: some 45 machine epsilons allow for a few eliminations in a row.
  for (std::size_t i = 0; i < a.size(); ++i) {
    const double difference = a[i] - scale * b[i];
    a[i] = std::abs(difference) <= roundOff * std::abs(a[i]) ? 0 : difference;
  }
}

// Returns a basis of the columns in reduced echelon form, by pivot. Earlier rows are preferred as pivots.
template <class Columns>
std::map<Index, Vector> echelonBasis(const Columns& columns) {
  std::map<Index, Vector> basis;
  for (auto [key, column] : columns) {
    for (const auto& [pivot, vector] : basis) eliminate(column[pivot], vector, column);
    const auto lead = std::ranges::find_if(column, [](double entry) { return entry != 0; });
    if (lead == column.end()) continue;
    const Index pivot = lead - column.begin();
    const double scale = *lead;
    for (double& entry : column) entry /= scale;
    for (auto& [other, vector] : basis) eliminate(vector[pivot], column, vector);
    basis.emplace(pivot, std::move(column));
  }
  return basis;
}

AxisTerm combination(View weights, const std::vector<AxisTerm>& terms) {
  AxisTerm sum;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    if (weights[i] == 0) continue;
    sum.resize(std::max(sum.size(), terms[i].size()));
    for (std::size_t k = 0; k < terms[i].size(); ++k) sum[k] = sum[k] + weights[i] * terms[i][k];
  }
  return sum;
}

std::optional<Obstacle> addProducts(const LinearOperator& terms, TensorForm::Role role, const Domain& domain,
                                    TensorForm& form) {
  for (const auto& [orders, coefficient] : terms) {
    const auto parts = separatedCoefficient(coefficient, domain);
    if (!parts)
      return Obstacle{"the coefficient " + toString(coefficient) + " does not separate into factors of one axis each"};
    for (const SeparatedTerm& part : *parts) {
      if (!std::isfinite(part.scale))
        throw InputError("a coefficient is not a finite real number. Check the constants");
      role.weight = part.factors.back();
      TensorForm::Product product{part.scale, indexIn(form.roles, role), {}};
      for (int a = 0; a < domain.axisCount(); ++a) {
        AxisTerm monomial(orderIn(orders, domain.axes[a].name) + 1);
        monomial.back() = part.factors[a];
        product.terms[a] = indexIn(form.terms[a], monomial);
      }
      form.products.push_back(product);
    }
  }
  return std::nullopt;
}

}  // namespace

bool dependsOnTime(const std::vector<AxisTerm>& terms) {
  return std::ranges::any_of(terms, [](const AxisTerm& term) {
    return std::ranges::any_of(term, [](const Expression& coefficient) { return contains(coefficient, timeSymbol()); });
  });
}

OrObstacle<TensorForm> TensorForm::of(const Subsystem& subsystem, const Domain& domain) {
  TensorForm form{std::vector<std::vector<AxisTerm>>(domain.axisCount()), {}, {}, subsystem.scalars[0].mode};
  for (const auto& [entry, isMass, isImaginary, terms] : subsystem.entries()) {
    if (auto obstacle = addProducts(terms, {isMass, isImaginary, 1, entry}, domain, form)) return *std::move(obstacle);
  }
  for (int i = 0; i < std::ssize(subsystem.scalars); ++i) {
    const BlockEntry own{i, i};
    if (auto obstacle = addProducts(subsystem.scalars[i].principal, {false, false, 1, own, true}, domain, form))
      return *std::move(obstacle);
  }
  return form;
}

TensorForm TensorForm::equationOf(int row, int axis) const {
  TensorForm own = *this;
  std::erase_if(own.products, [&](const Product& product) {
    return roles[product.role].entry.row != row || roles[product.role].entry.condition != BlockEntry::inside;
  });
  std::ranges::stable_sort(own.products, {}, [&](const Product& product) { return product.terms[axis]; });
  own.terms[axis].clear();
  for (Product& product : own.products)
    product.terms[axis] = indexIn(own.terms[axis], terms[axis][product.terms[axis]]);
  if (own.products.empty()) own.terms[axis].push_back({1});
  return own;
}

void TensorForm::compress(int axis) {
  std::vector<AxisTerm> sorted = terms[axis];
  std::ranges::stable_sort(sorted, std::greater(), orderOf);

  // Each combination of the other factors gets one column, with an entry for each term of this axis.
  std::map<std::pair<int, std::array<int, mostAxes>>, Vector> columns;
  for (Product product : products) {
    const int row = indexIn(sorted, terms[axis][std::exchange(product.terms[axis], 0)]);
    columns.try_emplace({product.role, product.terms}, sorted.size()).first->second[row] += product.scale;
  }
  terms[axis].clear();
  products.clear();
  for (const auto& [pivot, weights] : echelonBasis(columns)) {
    for (const auto& [others, column] : columns) {
      if (column[pivot] == 0) continue;
      products.push_back({column[pivot], others.first, others.second});
      products.back().terms[axis] = static_cast<int>(terms[axis].size());
    }
    terms[axis].push_back(combination(weights, sorted));
  }
}

AxisTerm TensorForm::leadingOperator(int axis, double t) const {
  std::vector<Product> own = products;
  std::erase_if(own, [&](const Product& product) {
    const BlockEntry& entry = roles[product.role].entry;
    return entry != BlockEntry{entry.row, entry.row};
  });
  if (own.empty()) return {1};
  Product leading = std::ranges::min(own, {}, [&](const Product& product) { return product.terms[axis]; });
  AxisTerm sum(terms[axis][std::exchange(leading.terms[axis], 0)].size());
  for (Product product : own) {
    const AxisTerm& term = terms[axis][std::exchange(product.terms[axis], 0)];
    Role role = roles[product.role];
    role.weight = roles[leading.role].weight;
    if (product.terms != leading.terms || role != roles[leading.role]) continue;
    for (std::size_t k = 0; k < term.size(); ++k) {
      for (const Expression& part : termsOf(term[k])) {
        sum[k] = sum[k] + substitute(product.scale * roles[product.role].weight * part, timeSymbol(), t);
      }
    }
  }
  return sum;
}

}  // namespace lathe
