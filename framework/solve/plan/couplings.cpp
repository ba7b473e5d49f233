#include "lathe/solve/plan/couplings.hpp"

#include <utility>

#include "lathe/discrete/mesh/walls.hpp"
#include "lathe/solve/plan/principal_part.hpp"
#include "lathe/symbolic/complex_parts.hpp"
#include "lathe/symbolic/separable_terms.hpp"

namespace lathe {
namespace {

class CouplingCollector {
 public:
  CouplingCollector(Subsystem& subsystem, const Problem& problem, Taking taking)
      : subsystem_(subsystem), problem_(problem), domain_(problem.domain), taking_(taking) {}

  void collect(int row) {
    ScalarProblem& scalar = subsystem_.scalars[row];
    scalar.stiffRest = take(scalar.stiffRest, {row, 0}, false);
    if (problem_.time || taking_ == Taking::all) scalar.otherMass = take(scalar.otherMass, {row, 0}, true);
    const int last = domain_.axisCount() - 1;
    if (taking_ == Taking::averages || !domain_.hasOnlyRingsBefore(last)) return;
    int datum = 0;
    for (int site = domain_.axes[last].startsOnAxis() ? 1 : 0; site < std::ssize(scalar.conditions[last]); ++site) {
      for (Condition& condition : scalar.conditions[last][site]) {
        if (condition.hasDatum) takeAtWall(condition, {row, 0, datum++}, site);
      }
    }
  }

 private:
  void takeAtWall(Condition& condition, BlockEntry entry, int site) {
    const DomainAxis& normal = domain_.axes.back();
    // The linear part of these conditions is only typical, and the operator could be singular with it.
    const bool isTypical =
        !split(condition.coupling).nonlinear.isZero() || problem_.reductions.occurIn(condition.coupling);
    const bool isSeam = condition.isAtSeam();
    if ((!isSeam && normal.ends[site] != End::Kind::wall) || (isTypical && !condition.isDynamic)) return;
    const auto onWall = [&](const Expression& g) {
      return isSeam ? g : substitute(g, normal.coordinate, normal.end(site));
    };
    const Expression f = onWall(condition.coupling);
    const Expression underRate = onWall(condition.mass);
    const auto varies = [&](const DomainAxis& axis) {
      return contains(f, axis.coordinate) || contains(underRate, axis.coordinate);
    };
    if (taking_ == Taking::plain && std::ranges::any_of(domain_.axes, varies)) return;
    const std::size_t before = subsystem_.couplings.size();
    const Expression lambda = problem_.eigenvalue.value_or(Expression::symbol("$none"));
    const Expression mass = problem_.eigenvalue ? -derivativeByParameter(f, lambda) : underRate;
    const Expression rest = take(substitute(f, lambda, 0), entry, false);
    const Expression massRest = problem_.time || taking_ == Taking::all ? take(mass, entry, true) : mass;
    if (subsystem_.couplings.size() == before) return;
    condition.coupling = problem_.eigenvalue ? rest - lambda * massRest : rest;
    if (!problem_.eigenvalue) condition.mass = massRest;
    // What the couplings add to the boundary value of a dynamic condition stands under dt, as that value does.
    subsystem_.couplings.push_back({{entry.row, BlockEntry::datum, entry.condition},
                                    condition.isDynamic,
                                    false,
                                    {{{}, condition.isDynamic ? 1.0 : -1.0}}});
  }

  // Returns what is left of f. Its terms in the row's own scalar make up for an operator that is only typical, unless
  // they stand in a condition or have been put under dt.
  Expression take(const Expression& f, BlockEntry entry, bool isMass) {
    const LinearForm form = split(f);
    const std::size_t before = subsystem_.couplings.size();
    const bool isInside = entry.condition == BlockEntry::inside;
    Expression rest = form.nonlinear + form.source;
    for (const auto& [name, term] : form.operators) {
      const Expression u = Expression::unknown(name);
      const auto column = std::ranges::find(subsystem_.scalars, name, &ScalarProblem::name);
      entry.column = static_cast<int>(column - subsystem_.scalars.begin());
      if (column == subsystem_.scalars.end() ||
          (entry.column == entry.row && isInside && (!isMass || taking_ != Taking::all))) {
        rest = rest + applied(term, u);
        continue;
      }
      LinearOperator real;
      LinearOperator imaginary;
      for (const auto& [orders, coefficient] : term) {
        const ComplexParts parts = problem_.eigenvalue ? complexParts(coefficient) : ComplexParts{coefficient, 0};
        addOperator(1, {{orders, parts.real}}, real);
        addOperator(1, {{orders, parts.imaginary}}, imaginary);
      }
      const bool averages =
          isInside && (taking_ == Taking::averages || (taking_ == Taking::plain && !isPlain(real, domain_)));
      const LinearOperator taken = averages ? averagedOperator(real, *column, problem_) : std::exchange(real, {});
      if (averages) addOperator(-1, taken, real);
      add({entry, isMass, false, taken});
      if (taking_ == Taking::all) add({entry, isMass, true, std::exchange(imaginary, {})});
      rest = rest + applied(real, u) + imaginaryUnit() * applied(imaginary, u);
    }
    return subsystem_.couplings.size() == before ? f : rest;
  }

  // The terms on each side of a seam make a coupling of their own.
  void add(const Coupling& both) {
    for (const SeamSide side : bothSides) {
      Coupling one{both.entry, both.isMass, both.isImaginary, {}};
      one.entry.side = side;
      for (const auto& [orders, coefficient] : both.terms) {
        if (sideOf(orders).value_or(SeamSide::after) == side) one.terms.emplace(withoutSide(orders), coefficient);
      }
      if (!one.terms.empty()) subsystem_.couplings.push_back(std::move(one));
    }
  }

  Subsystem& subsystem_;
  const Problem& problem_;
  const Domain& domain_;
  Taking taking_;
};

}  // namespace

bool isPlain(const LinearOperator& term, const Domain& domain) {
  VariableGroups groups{{timeSymbol()}};
  for (const DomainAxis& axis : domain.axes) groups.push_back({axis.coordinate});
  return std::ranges::all_of(term, [&](const auto& entry) {
    const auto varies = [&](const DomainAxis& axis) {
      return axis.isRing() && contains(entry.second, axis.coordinate);
    };
    return std::ranges::none_of(domain.axes, varies) && separate(entry.second, groups, false);
  });
}

Subsystem withCouplings(std::vector<ScalarProblem> scalars, const Problem& problem, Taking taking) {
  Subsystem subsystem{std::move(scalars)};
  CouplingCollector collector(subsystem, problem, taking);
  for (int row = 0; row < std::ssize(subsystem.scalars); ++row) collector.collect(row);
  return subsystem;
}

std::vector<Expression> implicitRests(ScalarProblem scalar) {
  scalar.explicitRest = 0;
  return scalar.gridTerms();
}

}  // namespace lathe
