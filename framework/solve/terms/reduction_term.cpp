#include "lathe/solve/terms/reduction_term.hpp"

#include <algorithm>
#include <memory>
#include <utility>

#include "lathe/discrete/arrays/slab.hpp"
#include "lathe/runtime/ranks/team.hpp"
#include "lathe/symbolic/linear_form.hpp"
#include "lathe/symbolic/separable_terms.hpp"

namespace lathe {

ReductionTerm::ReductionTerm(const Reduction& reduction, const Region& region, const Mesh& mesh,
                             std::deque<Samples>& samples)
    : isOnSlabs_(!isFlat(region)) {
  for (int a = 0; a < mesh.axisCount(); ++a)
    reduced_.extents[a] = reduction.removes(a) ? 1 : std::ssize(positionsOf(mesh[a], region[a]));
  sums_.resize(reduced_.size());
  if (findProducts(reduction, region, mesh, samples)) return;

  Region own = region;
  for (int a = 0; a < mesh.axisCount(); ++a) {
    if (!reduction.removes(a)) continue;
    AxisRule rule = ruleFor(reduction, mesh, a);
    const bool isPoint = rule.s.size() == 1;
    weights_[a] = isPoint ? std::exchange(rule.weights, {1}) : rule.weights;
    own[a] = rule.s == mesh[a].grid->points().nodes ? Site()
                                                    : Site(isPoint ? Site::Place::summed : Site::Place::listed,
                                                           std::make_shared<AxisRule>(std::move(rule)));
  }
  values_.resize(operand_.emplace(reduction.operand, own, mesh, samples).size());
  if (!isFlat(own) && mesh.axisCount() > dividedAxis)
    slabStart_ = shareOf(std::ssize(positionsOf(mesh[dividedAxis], own[dividedAxis]))).first;
}

// Returns false unless the operand is linear in the fields, with coefficients that separate along the removed axes.
bool ReductionTerm::findProducts(const Reduction& reduction, const Region& region, const Mesh& mesh,
                                 std::deque<Samples>& samples) {
  const Expression& f = reduction.operand;
  std::vector<int> axes;
  VariableGroups groups;
  for (int a = 0; a < mesh.axisCount(); ++a) {
    const Expression& x = mesh.domain().axes[a].coordinate;
    if (!reduction.removes(a) && contains(f, x)) return false;
    if (!reduction.removes(a)) continue;
    axes.push_back(a);
    groups.push_back({x});
  }
  const LinearForm form = split(f);
  if (axes.empty() || !form.nonlinear.isZero() || !form.source.isZero() || contains(f, timeSymbol())) return false;
  std::vector<std::pair<Expression, SeparatedTerm>> terms;
  for (const Expression& unknown : unknownsOf(f)) {
    const auto parts = separate(derivative(f, unknown), groups, false);
    if (!parts || !isField(unknown, mesh.problem())) return false;
    for (const SeparatedTerm& part : *parts) terms.emplace_back(unknown, part);
  }
  for (const auto& [unknown, term] : terms) {
    Region own = region;
    for (std::size_t k = 0; k < axes.size(); ++k)
      own[axes[k]] = {Site::Place::summed,
                      std::make_shared<AxisRule>(ruleFor(reduction, mesh, axes[k], term.factors[k]))};
    Samples& source = samplesOf(unknown, samples);
    products_.push_back({term.scale, &source, source.request(unknown.orders(), own)});
  }
  return true;
}

bool ReductionTerm::readsOnlyZeros() const {
  return operand_ ? operand_->readsOnlyZeros() : std::ranges::all_of(products_, &Samples::isZero, &Product::samples);
}

void ReductionTerm::linearize(double t) {
  if (operand_) operand_->linearize(t);
}

void ReductionTerm::addUp(std::optional<double> t) {
  zeroed(sums_);
  for (const auto& [scale, samples, handle] : products_) {
    if (!samples->isZero()) addScaled(scale, (*samples)[handle], sums_);
  }
  if (!operand_) return;
  t ? operand_->evaluate(*t, values_) : operand_->applyLinearization(values_);
  const Shape shape = operand_->shape();
  const auto weightAt = [&](int axis, Index i) { return weights_[axis].empty() ? 1 : weights_[axis][i]; };
  const auto placeAt = [&](int axis, Index i) { return weights_[axis].empty() ? i : 0; };
  const double* value = values_.data();
  for (Index line = 0; line < shape[0] * shape[1]; ++line) {
    const Index i = line / shape[1];
    const Index j = line % shape[1] + slabStart_.value_or(0);
    const double outer = weightAt(0, i) * weightAt(1, j);
    double* sum = &sums_[reduced_.offset({placeAt(0, i), placeAt(1, j), 0})];
    for (Index k = 0; k < shape[2]; ++k, ++value) {
      // A point at infinity has no weight, and need have no value.
      if (const double weight = outer * weightAt(2, k); weight != 0) sum[placeAt(2, k)] += weight * *value;
    }
  }
  if (slabStart_) team::sum(sums_);
}

void ReductionTerm::evaluate(std::optional<double> t, Shape shape, Span out) {
  addUp(t);
  if (sums_.size() == 1) return void(std::ranges::fill(out, sums_[0]));
  const Index start = isOnSlabs_ && reduced_[dividedAxis] > 1 ? shareOf(reduced_[dividedAxis]).first : 0;
  for (Index line = 0; line < shape[0] * shape[1]; ++line) {
    const Position at{reduced_[0] > 1 ? line / shape[1] : 0, reduced_[1] > 1 ? line % shape[1] + start : 0, 0};
    const View from = View(sums_).subspan(reduced_.offset(at), reduced_[2]);
    const Span to = out.subspan(line * shape[2], shape[2]);
    reduced_[2] > 1 ? copyInto(from, to) : void(std::ranges::fill(to, from[0]));
  }
}

}  // namespace lathe
