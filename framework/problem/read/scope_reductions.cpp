// Implements the methods by which a Scope reads at, integral, mean, maximum and minimum.
#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "lathe/expression/symbols.hpp"
#include "lathe/problem/read/scope.hpp"
#include "lathe/problem/read/temporarily.hpp"
#include "lathe/symbolic/linear_form.hpp"

namespace lathe {

std::optional<Reduction::Kind> Scope::reductionNamed(const std::string& name) {
  const auto index = static_cast<std::size_t>(std::ranges::find(Reduction::names, name) - Reduction::names.begin());
  return index == Reduction::names.size() ? std::nullopt : std::optional(static_cast<Reduction::Kind>(index));
}

Value Scope::buildReduction(const Syntax& syntax, Reduction::Kind kind) {
  if (domain_.axes.empty()) throw InputError(syntax.text + " needs a domain, and the deck has none");
  const Temporarily<std::optional<int>> awayFromSeam(seamAxis_, std::nullopt);
  if (kind == Reduction::Kind::at) return buildAt(syntax);
  Reduction extremum{kind, 0, {}, {}, true};
  if (!extremum.isExtremum()) return buildAlong(syntax, kind);
  if (!isInProbe_)
    throw InputError(syntax.text +
                     " works only in output.probes, since it has no smooth slope. Use at, integral or mean");
  if (syntax.children.size() != 1) throw InputError("write " + syntax.text + "(f)");
  extremum.operand =
      real(finished(build(syntax.children[0])).scalar(), "Take the " + syntax.text + " of abs(f), real(f) or imag(f)");
  return reductions_.add(extremum);
}

Value Scope::buildAt(const Syntax& syntax) {
  const std::string usage = "write at(f, " + domain_.axes[0].name + "=0.5)";
  if (syntax.children.size() < 2) throw InputError(usage);
  std::map<std::string, double> positions;
  for (const Syntax& keyword : std::span(syntax.children).subspan(1)) {
    if (keyword.kind != Syntax::Kind::keyword) throw InputError(usage + ", with a point in decimals");
    const auto position = realScalar(build(keyword.children[0])).number();
    if (!position || !positions.emplace(spelledOut(keyword.text), *position).second)
      throw InputError("give " + keyword.text + " once, as a number or a formula of constants");
  }
  std::map<int, double> fixed = positionsByAxis(positions, true, domain_);
  fixed.insert(fixedOutside_.begin(), fixedOutside_.end());
  const Temporarily inside(fixedOutside_, fixed);
  const Expression f = finished(build(syntax.children[0])).scalar();
  // A reduction inside f may vary round the axis, and its name does not show whether it does.
  const bool isSingleValued = domain_.system->isSingleValuedOnAxis(f) && !reductions_.occurIn(f);
  return reduced({Reduction::Kind::at, f, positionsByAxis(std::move(positions), isSingleValued, domain_)});
}

Value Scope::buildAlong(const Syntax& syntax, Reduction::Kind kind) {
  const std::string usage =
      "write " + syntax.text + "(f), or name axes as in " + syntax.text + "(f, " + domain_.axes[0].name + ")";
  if (syntax.children.empty()) throw InputError(usage);
  Reduction reduction{kind, finished(build(syntax.children[0])).scalar()};
  if (syntax.children.size() == 1) return overRemainingAxes(kind, reduction.operand);
  for (const Syntax& name : std::span(syntax.children).subspan(1)) {
    if (name.kind != Syntax::Kind::name) throw InputError(usage);
    const auto axis = domain_.find(spelledOut(name.text));
    if (!axis)
      throw InputError("the domain has no axis '" + name.text + "'. " + suggestion(name.text, domain_.axisNames()));
    if (!reduction.along.insert(*axis).second) throw InputError("name " + name.text + " only once");
  }
  return reduced(std::move(reduction));
}

// Where an `at` inside or outside has fixed an axis, the integral is over that section, with its element of area.
Expression Scope::overRemainingAxes(Reduction::Kind kind, const Expression& f) {
  const std::map<int, std::set<double>> inside = reductions_.fixedInside(f);
  const auto radius = inside.find(domain_.radius().value_or(-1));
  if (kind == Reduction::Kind::integral && radius != inside.end() && radius->second.size() > 1) {
    const LinearForm form = split(f);
    if (!form.nonlinear.isZero() || !form.source.isZero() || form.operators.size() < 2) {
      if (isInProbe_) return reductions_.add({Reduction::Kind::integral, NAN, {}, {}, true});
      throw InputError("walls at different radii have different areas. Integrate over each by itself");
    }
    Expression sum = 0;
    for (const auto& [name, term] : form.operators)
      sum = sum + overRemainingAxes(kind, applied(term, Expression::unknown(name)));
    return sum;
  }
  Reduction reduction{kind, f, {}, {}, true};
  Expression area = domain_.hiddenAngle();
  for (int a = 0; a < domain_.axisCount(); ++a) {
    if (inside.contains(a)) {
      area = area * substitute(domain_.volumeAlong(a), domain_.axes[a].coordinate, *inside.at(a).begin());
    } else if (fixedOutside_.contains(a)) {
      area = area * domain_.volumeAlong(a);
    } else {
      reduction.along.insert(a);
    }
  }
  return (kind == Reduction::Kind::integral ? area : 1) * reduced(std::move(reduction));
}

// Returns a formula for an at, an integral or a mean, in terms of real reductions.
Expression Scope::reduced(Reduction reduction) {
  for (const int a : reduction.along) {
    if (reduction.kind == Reduction::Kind::mean && !domain_.axes[a].interval.isFinite())
      throw InputError("there is no mean along the infinite axis " + domain_.axes[a].name + ". Use integral");
  }
  const auto of = [&](const Expression& operand) {
    reduction.operand = operand;
    return isInProbe_ ? reductions_.add(reduction) : reductions_.addByTerms(reduction);
  };
  const Expression f = reduction.operand;
  // The solvers of an eigenproblem are complex themselves.
  if (complexUnknowns_.empty() || (isEigenproblem() && !isInProbe_)) return of(f);
  const ComplexParts parts = complexParts(f, complexUnknowns_);
  const Expression realPart = of(parts.real);
  return asReal(parts) ? realPart : realPart + imaginaryUnit() * of(parts.imaginary);
}

}  // namespace lathe
