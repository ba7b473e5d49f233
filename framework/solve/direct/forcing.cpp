#include "lathe/solve/direct/forcing.hpp"

#include "lathe/symbolic/separable_terms.hpp"

namespace lathe {

void projectChecked(ScalarSystem& system, View values, Span load, const std::string& place, const std::string& subject,
                    double t) {
  system.transform(Transform::project, values, load);
  if (team::allFinite(load)) return;
  const std::string where = system.mesh().whereNotFinite(values);
  failAsNotFinite(place, subject + (where.empty() ? "" : " at " + where) + " is", system.mesh().problem(), t);
}

Forcing::Forcing(ScalarSystem& system) : system_(system) {
  const Mesh& mesh = system.mesh();
  VariableGroups groups{{timeSymbol()}, {}};
  for (const DomainAxis& axis : mesh.domain().axes) groups[1].push_back(axis.coordinate);

  // Empirical: each load saves a projection at every time, but takes the memory of a field.
  constexpr std::size_t mostLoads = 6;
  std::vector<std::pair<Expression, Expression>> shapes;  // the factors in time and in space
  Expression remainder = 0;
  for (const Expression& term : termsOf(system.scalar().source)) {
    const auto parts = separate(term, groups, false);
    if (!parts) remainder = remainder + term;
    for (const SeparatedTerm& part : parts.value_or(std::vector<SeparatedTerm>())) {
      auto known = std::ranges::find(shapes, part.factors[0], &std::pair<Expression, Expression>::first);
      if (known == shapes.end()) known = shapes.emplace(shapes.end(), part.factors[0], 0);
      known->second = known->second + part.scale * part.factors[1];
    }
  }
  const double start = mesh.problem().start();
  bool separates = shapes.size() <= mostLoads;
  for (std::size_t i = 0; separates && i < shapes.size(); ++i) {
    if (shapes[i].second.isZero()) continue;
    Vector load(system.loadSize());
    system.transform(Transform::project, GridFunction(shapes[i].second, mesh.domain(), mesh.points())(start), load);
    separates = team::allFinite(load);  // the sum may have limits where its terms have none
    separated_.emplace_back(Evaluator(shapes[i].first, {timeSymbol()}), std::move(load));
  }
  const auto hasLimits = [&] {
    return remainder.isZero() || team::allFinite(GridFunction(remainder, mesh.domain(), mesh.points())(start));
  };
  if (!separates || !hasLimits()) {
    separated_.clear();
    remainder = system.scalar().source;
  }
  if (!remainder.isZero()) {
    remainder_.emplace(remainder, mesh.domain(), mesh.points());
    values_.resize(mesh.shape().size());
    remainderLoad_.resize(system.loadSize());
  }
  Vector first(system.loadSize());
  add(1, start, first);
}

void Forcing::add(double scale, double t, Span load) {
  const std::string& place = system_.scalar().place;
  for (const auto& [amplitude, shape] : separated_) {
    const double factor = amplitude(View(&t, 1));
    if (!std::isfinite(factor)) failAsNotFinite(place, "the source is", system_.mesh().problem(), t);
    addScaled(scale * factor, shape, load);
  }
  if (!remainder_) return;
  if (t != remainderTime_) {
    remainder_->evaluate(t, values_);
    projectChecked(system_, values_, remainderLoad_, place, "the source", t);
    remainderTime_ = t;
  }
  addScaled(scale, remainderLoad_, load);
}

}  // namespace lathe
