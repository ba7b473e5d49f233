// Linearizes axisymmetric equations about their steady state, for a disturbance of one azimuthal mode.
#include "lathe/problem/passes/formulas.hpp"
#include "lathe/problem/passes/formulate.hpp"
#include "lathe/problem/passes/passes.hpp"
#include "lathe/symbolic/expansion.hpp"

namespace lathe {
namespace {

const std::string basePrefix = "steady ";

// Linearizes formulas about the base state. A disturbance is the real part of a(r, z) exp(i m phi + sigma t). A phi
// component is -i times its amplitude, so that without swirl the problem is real, and the same as that of a deck's
// `mode`.
class Linearization {
 public:
  Linearization(int mode, Problem& problem, const Expression& rate)
      : mode_(mode),
        rate_(rate),
        domain_(problem.domain),
        reductions_(problem.reductions),
        azimuth_(domain_.azimuthName()) {
    const int direction = domain_.system->find(AxisKind::azimuth).value_or(0);
    for (const Field& field : problem.fields) {
      if (field.isVector) azimuthal_.insert(domain_.componentName(field.name, direction));
    }
  }

  static std::string baseOf(const std::string& name) { return basePrefix + name; }

  /// Returns the linearization of f, which is an equation or a condition for the scalar `subject`.
  Expression operator()(const Expression& f, const std::string& subject) const {
    const Expression& i = imaginaryUnit();
    Expression sum = 0;
    for (const Expression& unknown : unknownsOf(f)) {
      if (isUndisturbed(unknown)) continue;
      Expression::Orders orders = unknown.orders();
      const Expression factor = pow(i * mode_, orderIn(orders, azimuth_)) * pow(rate_, orderIn(orders, "t")) *
                                (azimuthal_.contains(unknown.name()) ? -i : 1) * (azimuthal_.contains(subject) ? i : 1);
      orders.erase(azimuth_);
      orders.erase("t");
      const auto [real, imaginary] = complexParts(factor);
      sum = sum + (real + i * imaginary) * atBase(derivative(f, unknown)) * Expression::unknown(unknown.name(), orders);
    }
    return expanded(sum, domain_.angles());
  }

 private:
  // A wave has no mean round the axis, so it changes no number and no integral over the domain.
  bool isUndisturbed(const Expression& unknown) const {
    const Reduction* reduction = reductions_.find(unknown.name());
    if (reduction == nullptr || reduction->isWhole) return reduction != nullptr || reductions_.isNumber(unknown.name());
    throw InputError(
        "it is not clear what " + unknown.name() +
        " is for a disturbance with a mode. Give it to an unknown, which stays undisturbed, or add the axis " +
        azimuth_);
  }

  Expression atBase(const Expression& f) const {
    return reductions_.rewritten(f, [&](const Expression& local) { return locallyAtBase(local); });
  }

  Expression locallyAtBase(const Expression& f) const {
    return rewrite(f, [&](const Expression& part) -> std::optional<Expression> {
      if (part.kind() != Expression::Kind::unknown) return std::nullopt;
      if (orderIn(part.orders(), azimuth_) + orderIn(part.orders(), "t") > 0) return 0;
      return Expression::unknown(baseOf(part.name()), part.orders());
    });
  }

  int mode_;
  Expression rate_;
  const Domain& domain_;
  Reductions& reductions_;
  std::string azimuth_;
  std::set<std::string> azimuthal_;
};

// Returns the mode that a component of the axisymmetric state behaves like on the axis.
int axisymmetricModeOf(const ComponentEquations& component, const Problem& problem) {
  const Field& field = problem.fields[component.field];
  if (!field.isVector) return 0;
  const std::vector<int> modes = problem.domain.system->regularComponents(problem.domain, field.name).modes;
  const auto k =
      std::ranges::find(field.components, component.name, &Field::Component::name) - field.components.begin();
  return k < std::ssize(modes) ? modes[k] : 0;
}

}  // namespace

void disturb(int mode, Problem& problem, Components& components) {
  problem.stabilityPlace.reset();
  const Linearization linearized(mode, problem, problem.eigenvalue.emplace(Expression::symbol("$rate")));
  for (const ComponentEquations& component : components) {
    if (component.isNumber) problem.reductions.declareNumber(Linearization::baseOf(component.name));
  }
  Components bases;
  for (ComponentEquations& component : components) {
    ComponentEquations& base = bases.emplace_back(component);
    base.name = Linearization::baseOf(component.name);
    base.equation.formula = Expression::unknown(base.name);
    base.conditions = WallResiduals(problem.domain.axisCount());
    base.seams.assign(component.seams.size(), {});
    base.field += problem.fields.size();
    base.role = Role::base;
    base.mode = axisymmetricModeOf(component, problem);
    forEachFormula(component, [&](Expression& f) { f = component.isNumber ? 0 : linearized(f, component.name); });
    if (component.isNumber) component.equation.formula = Expression::unknown(component.name);
    component.initial = 0;
    component.mode = mode;
  }
  components.insert(components.end(), bases.begin(), bases.end());
  problem.domain.mode = mode;
}

std::string steadyScalarOf(const ScalarProblem& base) { return base.name.substr(basePrefix.size()); }

}  // namespace lathe
