#include "lathe/solve/direct/separation.hpp"

#include <algorithm>
#include <cmath>
#include <ranges>

#include "lathe/discrete/mesh/scalar_regularity.hpp"

namespace lathe {
namespace {

// Returns the ranges of unknowns that are tied together, or on which every operator is the same.
std::vector<UnknownRange> modesOf(const AxisForm& form) {
  std::vector<UnknownRange> modes;
  for (Index i = 0; i < form.size(); ++i) {
    const bool joins =
        i > 0 && (form.ties(i - 1) || std::ranges::all_of(form.operators(), [&](const AxisOperator& term) {
                    return (*term.matrix)(i, i) == (*term.matrix)(i - 1, i - 1);
                  }));
    if (!joins) modes.push_back({i, 0});
    ++modes.back().count;
  }
  return modes;
}

// Splits the unknowns into the constant mode and the ranges on either side, unless it is tied to a neighbour.
std::vector<UnknownRange> aroundConstant(const AxisForm& form) {
  const Index null = form.nullIndex();
  if ((null > 0 && form.ties(null - 1)) || (null + 1 < form.size() && form.ties(null))) return {{0, form.size()}};
  std::vector<UnknownRange> ranges{{0, null}, {null, 1}, {null + 1, form.size() - null - 1}};
  std::erase_if(ranges, [](UnknownRange range) { return range.count == 0; });
  return ranges;
}

// Restricts an axis to a range. What an operator has of the identity there becomes a plain weight
// in `form`, and so a coefficient along the other axes: that is how -m^2/r^2 gets into the radius.
AxisForm fold(const AxisForm& whole, UnknownRange range, int axis, TensorForm& form) {
  Vector shifts;
  for (const AxisOperator& term : whole.operators()) shifts.push_back((*term.matrix)(range.first, range.first));
  // Over a long range, only an operator that is constant along its diagonal gives anything.
  for (std::size_t i = 0; i < shifts.size(); ++i) {
    for (Index j = range.first; j < range.first + range.count; ++j) {
      if ((*whole.operators()[i].matrix)(j, j) != shifts[i]) shifts[i] = 0;
    }
  }
  AxisForm part = whole.restricted(range.first, range.count, shifts);
  std::vector<TensorForm::Product> products;
  for (TensorForm::Product product : form.products) {
    const int term = product.terms[axis];
    if (maxAbs(part.operators()[term].matrix->entries()) > 0) products.push_back(product);
    product.scale *= shifts[term];
    product.terms[axis] = static_cast<int>(shifts.size());
    products.push_back(product);
  }
  form.products = std::move(products);
  return part;
}

Obstacle tooManyTermsAlong(const std::string& axes) {
  return {"too many different terms or changing coefficients act along " + axes};
}

// Returns the first scalar, with orders along the periodic axes that suit all. A basis drops a mode that has no odd
// derivatives from an equation of odd order, and the other scalars must then lose it too.
ScalarProblem commonScalar(const Subsystem& subsystem, const Domain& domain) {
  ScalarProblem common = subsystem.scalars[0];
  for (const DomainAxis& axis : domain.axes) {
    if (!axis.isRing()) continue;
    int order = 0;
    bool isOdd = false;
    for (const Coupling& one : subsystem.entries()) order = std::max(order, orderIn(one.terms, axis.name));
    for (const ScalarProblem& scalar : subsystem.scalars) {
      order = std::max(order, scalar.orderIn(axis.name));
      isOdd = isOdd || scalar.orderIn(axis.name) % 2 == 1 || scalar.isAbsent;
    }
    common.systemOrders[axis.name] = order + ((order % 2 == 1) != isOdd ? 1 : 0);
  }
  return common;
}

// Returns the one axis that is not periodic, if that is singular at an end. It is solved line by line anyway, and there
// each scalar needs its own weights and its own behaviour.
std::optional<int> singularLine(const Domain& domain) {
  const int last = domain.axisCount() - 1;
  const DomainAxis& axis = domain.axes[last];
  const bool isAlone = domain.hasOnlyRingsBefore(last);
  return isAlone && (axis.startsOnAxis() || !axis.interval.isFinite()) ? std::optional(last) : std::nullopt;
}

// Finds the Separation of a subsystem, or the obstacle to one.
class SeparationSearch {
 public:
  SeparationSearch(const Mesh& mesh, Separation start)
      : mesh_(mesh), domain_(mesh.domain()), scalar_(*start.common), found_(std::move(start)) {}

  OrObstacle<Separation> outcome() && {
    if (auto obstacle = decoupleOuterAxes()) return *std::move(obstacle);
    if (auto obstacle = examineInnerAxes()) return *std::move(obstacle);
    return std::move(found_);
  }

 private:
  std::optional<Obstacle> decoupleOuterAxes() {
    const bool reachesInfinity =
        std::ranges::any_of(domain_.axes, [](const DomainAxis& axis) { return !axis.interval.isFinite(); });
    for (int a = 0; a < mesh_.axisCount() && domain_.axes[a].isPeriodic(); ++a) {
      const bool isAzimuth = a == domain_.azimuth();
      if (!isAzimuth && !reachesInfinity) break;
      // Only the behaviour on the axis r = 0 makes it worth splitting pieces into modes.
      if (domain_.axes[a].isCut && !(isAzimuth && domain_.touchesAxis())) break;
      if (domain_.axes[a].isCut && !hasModesInPieces(a))
        return Obstacle{"a seam of " + domain_.azimuthName() +
                        " that reaches r = 0 takes no source, and no condition that varies along it or holds another "
                        "field. Start r above 0"};
      found_.form.compress(a);
      if (isAzimuth && needsWavenumbers()) {
        if (auto obstacle = addAzimuthWithWavenumbers()) return obstacle;
        continue;
      }
      auto axis = std::make_shared<AxisForm>(mesh_, a, scalar_, found_.form);
      if (!axis->isDecoupled() && canBeDiagonalized(axis->terms())) axis = axis->diagonalized();
      if (!axis->isDecoupled() && isAzimuth) return tooManyTermsAlong(domain_.azimuthName());
      if (!axis->isDecoupled()) break;
      found_.outerAxes.push_back(axis);
    }
    return std::nullopt;
  }

  bool hasModesInPieces(int axis) const {
    return axis != found_.ownAxis &&
           std::ranges::none_of(scalar_.conditions[axis] | std::views::join, &Condition::hasDatum);
  }

  // Without a term in -m^2/r^2, nothing would tell a mode how to behave on the axis. That matters to a radial grid
  // whose functions have a parity, and to the rows of a constraint.
  bool needsWavenumbers() const {
    const MeshAxis& radius = mesh_[domain_.radius().value_or(0)];
    const std::string& name = radius.mapped.physical().name;
    const std::vector<ScalarProblem>& scalars = found_.subsystem->scalars;
    const auto lacksLaplacian = [&](const ScalarProblem& scalar) {
      return std::max(orderIn(scalar.stiffness, name), orderIn(scalar.principal, name)) < 2;
    };
    if (!domain_.touchesAxis() || std::ranges::none_of(scalars, lacksLaplacian) || !mesh_.problem().isCoupled())
      return false;
    return std::ranges::any_of(scalars, &ScalarProblem::isAbsent) ||
           radius.grid->interpolation(-1, 0, Parity::even).weights !=
               radius.grid->interpolation(-1, 0, Parity::odd).weights;
  }

  // The second derivative by the azimuth comes along, in no product, to give the wavenumber.
  std::optional<Obstacle> addAzimuthWithWavenumbers() {
    const std::string azimuth = domain_.azimuthName();
    TensorForm form = found_.form;
    form.terms[0].push_back({0, 0, 1});
    found_.hasWavenumberOperator = true;
    if (found_.outerAxes.emplace_back(std::make_shared<AxisForm>(mesh_, 0, scalar_, form))->isDecoupled())
      return std::nullopt;
    if (!found_.subsystem->isLone() || orderIn(scalar_.stiffness, azimuth) > 0 || scalar_.mass.size() > 1)
      return tooManyTermsAlong(azimuth);
    throw InputError(scalar_.name +
                     " does not diffuse, so its radial functions need the wavenumber of each mode. "
                     "Choose a basis of waves for " +
                     azimuth + ", or a basis for r that has no parity");
  }

  // Returns the inner axes that cannot be diagonalized. It compresses the form along every inner axis.
  std::vector<int> undiagonalizableAxes(TensorForm& form) const {
    std::vector<int> axes;
    for (int a = static_cast<int>(found_.outerAxes.size()); a < mesh_.axisCount(); ++a) {
      form.compress(a);
      if (a == found_.ownAxis || !canBeDiagonalized(form.terms[a])) axes.push_back(a);
    }
    return axes;
  }

  // One axis can be solved by elimination, whatever its terms. Any other must be diagonalized, or decoupled as it is.
  std::optional<Obstacle> examineInnerAxes() const {
    // A single mode has no more terms along an axis than all modes together, so this settles most problems.
    if (mesh_.axisCount() - std::ssize(found_.outerAxes) < 2) return std::nullopt;
    if (TensorForm whole = found_.form; undiagonalizableAxes(whole).size() < 2) return std::nullopt;
    std::optional<Obstacle> obstacle;
    const auto isOpen = [&](UnknownRange /*range*/) { return !obstacle; };
    found_.forEachMode(domain_, isOpen, [&](TensorForm form, const AxisForms& /*ranges*/) {
      std::vector<int> axes = undiagonalizableAxes(form);
      if (obstacle || axes.size() < 2) return;
      std::erase_if(axes,
                    [&](int a) { return a != found_.ownAxis && AxisForm(mesh_, a, scalar_, form).isDecoupled(); });
      if (axes.size() >= 2)
        obstacle = tooManyTermsAlong("both " + domain_.axes[axes[0]].name + " and " + domain_.axes[axes[1]].name);
    });
    return obstacle;
  }

  const Mesh& mesh_;
  const Domain& domain_;
  const ScalarProblem& scalar_;
  Separation found_;
};

}  // namespace

void Separation::forEachMode(const Domain& domain, const std::function<bool(UnknownRange)>& isWanted,
                             const std::function<void(TensorForm, AxisForms)>& visit) const {
  // `isSingle` says that the axes so far have one unknown each, so that ranges of the next are contiguous.
  const auto descend = [&](const auto& self, const TensorForm& rest, const AxisForms& outer, bool isSingle) -> void {
    const int a = static_cast<int>(outer.size());
    if (a == std::ssize(outerAxes)) return visit(rest, outer);
    const AxisForm& axis = *outerAxes[a];
    std::vector<UnknownRange> ranges{{0, axis.size()}};
    if (isSingle) ranges = a == domain.azimuth() ? modesOf(axis) : aroundConstant(axis);
    for (const UnknownRange range : ranges) {
      if (a == 0 && !isWanted(range)) continue;
      AxisForms longer = outer;
      TensorForm folded = rest;
      if (a == 0 && hasWavenumberOperator)
        folded.mode =
            static_cast<int>(std::lround(std::sqrt(-(*axis.operators().back().matrix)(range.first, range.first))));
      longer.push_back(std::make_shared<AxisForm>(fold(axis, range, a, folded)));
      self(self, folded, longer, isSingle && range.count == 1);
    }
  };
  descend(descend, form, {}, true);
}

std::vector<int> unsharedAxes(const Mesh& mesh, const Subsystem& subsystem) {
  const ScalarProblem& first = subsystem.scalars[0];
  std::vector<int> axes;
  for (int a = 0; a < mesh.axisCount() && !subsystem.isLone(); ++a) {
    const DomainAxis& axis = mesh.domain().axes[a];
    const auto differs = [&](const ScalarProblem& scalar) {
      const auto isSame = [](const Condition& one, const Condition& other) {
        return std::tie(one.weights, one.weightsBefore, one.hasDatum, one.isOfPieceAbove) ==
               std::tie(other.weights, other.weightsBefore, other.hasDatum, other.isOfPieceAbove);
      };
      const auto areSame = [&](const auto& some, const auto& others) {
        return std::ranges::equal(some, others, isSame);
      };
      if (scalar.isAbsent || scalar.orderIn(axis.name) != first.orderIn(axis.name) ||
          !std::ranges::equal(scalar.conditions[a], first.conditions[a], areSame))
        return true;
      return axis.startsOnAxis() &&
             regularityOf(scalar, mesh.problem()).exponent() != regularityOf(first, mesh.problem()).exponent();
    };
    const auto outgrows = [&](const Coupling& one) {
      return one.entry.condition != BlockEntry::inside || orderIn(one.terms, axis.name) > first.orderIn(axis.name);
    };
    if (!axis.isRing() &&
        (std::ranges::any_of(subsystem.scalars, differs) || std::ranges::any_of(subsystem.couplings, outgrows)))
      axes.push_back(a);
  }
  return axes;
}

OrObstacle<Separation> separationOf(const Mesh& mesh, Subsystem subsystem) {
  const auto kept = std::make_shared<const Subsystem>(std::move(subsystem));
  return located(kept->scalars[0].place, [&]() -> OrObstacle<Separation> {
    const Domain& domain = mesh.domain();
    OrObstacle<TensorForm> form = TensorForm::of(*kept, domain);
    if (const auto* obstacle = std::get_if<Obstacle>(&form)) return *obstacle;
    Separation start{kept, {kept, kept->scalars.data()}, std::nullopt, std::get<TensorForm>(std::move(form))};
    if (kept->isLone()) return SeparationSearch(mesh, std::move(start)).outcome();

    const std::vector<int> unshared = unsharedAxes(mesh, *kept);
    if (unshared.size() > 1) {
      return Obstacle{"their conditions differ along both " + domain.axes[unshared[0]].name + " and " +
                      domain.axes[unshared[1]].name};
    }
    if (std::ranges::any_of(start.form.terms, dependsOnTime))
      return Obstacle{"a coefficient changes its shape in time"};
    start.common = std::make_shared<ScalarProblem>(commonScalar(*kept, domain));
    start.ownAxis = unshared.empty() ? singularLine(domain) : unshared[0];
    return SeparationSearch(mesh, std::move(start)).outcome();
  });
}

Separation requireSeparation(const Mesh& mesh, const ScalarProblem& scalar) {
  OrObstacle<Separation> outcome = separationOf(mesh, {{scalar}});
  if (const auto* obstacle = std::get_if<Obstacle>(&outcome))
    refuse(scalar.place, "it does not separate: " + obstacle->cause);
  return std::get<Separation>(std::move(outcome));
}

// A pencil of two matrices has common eigenvectors, and one of three has not.
bool canBeDiagonalized(const std::vector<AxisTerm>& terms) { return terms.size() <= 2 && !dependsOnTime(terms); }

}  // namespace lathe
