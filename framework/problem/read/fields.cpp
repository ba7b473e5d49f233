// Turns the fields of a statement into equations.
#include <utility>

#include "lathe/problem/read/complex_equations.hpp"
#include "lathe/problem/read/complex_fields.hpp"
#include "lathe/problem/read/equations.hpp"

namespace lathe {
namespace {

// Adds the fields of a statement to a problem, and evaluates their equations.
class FieldBuilder {
 public:
  FieldBuilder(Scope& scope, Problem& problem) : scope_(scope), problem_(problem) {}

  // An equation may need the manufactured solution of a later field, so all are declared first.
  void declare(const Statement::Field& stated) {
    Field& field = problem_.fields.emplace_back(Field{stated.name, stated.isVector, stated.isManufactured});
    field.isComplex = stated.isComplex && !problem_.eigenvalue;
    field.isNumber = stated.isNumber;
    for (const Expression& unknown : inParts(componentsOf(scope_.field(stated.name), field, problem_.domain), field))
      field.components.push_back({unknown.name(), unknown});
    if (stated.exact) addExactSolution(*stated.exact, field);
  }

  void addEquations(const Statement::Field& stated, std::size_t index, Components& components) {
    const Field& field = problem_.fields[index];
    const Manufactured* manufactured = field.isManufactured ? &manufactured_ : nullptr;
    const std::string& place = stated.equation.place();
    const auto residuals = located(place, [&] { return equationsOf(stated.equation, field); });
    const std::optional<Formula>& start =
        !stated.initial && problem_.time && field.isManufactured ? stated.exact : stated.initial;
    const std::vector<Expression> initial =
        start ? functions(*start, field) : std::vector<Expression>(residuals.size());
    const std::string& initialPlace = start ? start->place() : stated.place;
    const std::vector<Expression> rates = initialRates(stated, field);
    for (std::size_t i = 0; i < residuals.size(); ++i) {
      requireWithinTables(substitute(initial[i], timeSymbol(), problem_.start()), initialPlace, problem_);
      components.push_back({field.components[i].name, residualOf(residuals[i], place, scope_, problem_, manufactured),
                            WallResiduals(problem_.domain.axisCount()), initial[i],
                            field.isNumber ? 0 : problem_.domain.mode, index, stated.boundaryPlace, initialPlace});
      components.back().initialRate = rates[i];
      components.back().isNumber = field.isNumber;
    }
    buildConditions(stated, manufactured, scope_, problem_, std::span(components).last(residuals.size()));
  }

  const Manufactured& manufactured() const { return manufactured_; }

  // Any equation may hold the second derivative of a field, so this must wait until all have been added.
  void requireUseOfInitialRate(const Statement::Field& stated, const Field& field) const {
    if (!stated.initialRate) return;
    std::vector<Expression> unknowns = componentsOf(scope_.field(stated.name), field, problem_.domain);
    std::ranges::move(cartesianUnknownsOf(field), std::back_inserter(unknowns));
    for (const Expression& unknown : unknowns) {
      for (const std::string& name : withNamesOfParts(unknown.name(), scope_)) {
        if (accelerated_.contains(name)) return;
      }
    }
    stated.initialRate->fail("no equation holds dt(" + stated.name +
                             ", 2), so the equations fix the rate at the start. Remove it");
  }

 private:
  // Returns a real formula for each of the given ones. For a complex field, these are followed by the imaginary parts.
  std::vector<Expression> inParts(std::vector<Expression> formulas, const Field& field) const {
    if (problem_.eigenvalue) return formulas;
    std::vector<ComplexParts> parts;
    for (Expression& f : formulas) {
      if (field.isComplex) {
        parts.push_back(complexParts(f, scope_.complexUnknowns()));
      } else {
        f = scope_.real(f, remedyForRealField(field.name));
      }
    }
    return field.isComplex ? realThenImaginary(parts) : formulas;
  }

  static std::vector<Expression> realThenImaginary(const std::vector<ComplexParts>& parts) {
    std::vector<Expression> formulas(2 * parts.size());
    const auto middle = std::ranges::transform(parts, formulas.begin(), &ComplexParts::real).out;
    std::ranges::transform(parts, middle, &ComplexParts::imaginary);
    return formulas;
  }

  // Returns the residual of each of the field's components.
  std::vector<Expression> equationsOf(const Formula& equation, const Field& field) {
    const std::vector<Expression> unknowns = componentsOf(scope_.field(field.name), field, problem_.domain);
    std::vector<Expression> residuals = componentsOf(scope_.equation(equation), field, problem_.domain);
    std::vector<ComplexParts> parts;
    for (std::size_t i = 0; i < residuals.size(); ++i) {
      noteAccelerations(scope_.reductions().localized(residuals[i]));
      requireWithinTables(residuals[i], equation.place(), problem_);
      requireUniform(residuals[i], field);
      const Expression kept = keptTerms(residuals[i], problem_);
      if (field.isComplex) {
        parts.push_back(splitEquation(kept, unknowns[i].name(), scope_));
      } else {
        residuals[i] = unsplitResidual(kept, field.name, scope_, problem_);
      }
    }
    return field.isComplex ? realThenImaginary(parts) : residuals;
  }

  std::vector<Expression> cartesianUnknownsOf(const Field& field) const {
    std::vector<Expression> unknowns;
    for (const std::string& name : problem_.domain.cartesianComponentNames(field.name)) {
      if (field.isVector) unknowns.push_back(Expression::unknown(name));
    }
    return unknowns;
  }

  void noteAccelerations(const Expression& f) {
    for (const Expression& unknown : unknownsOf(f)) {
      if (orderIn(unknown.orders(), "t") > 1) accelerated_.insert(unknown.name());
    }
  }

  std::vector<Expression> initialRates(const Statement::Field& stated, const Field& field) const {
    std::vector<Expression> rates(field.components.size());
    if (stated.initialRate) {
      rates = functions(*stated.initialRate, field);
      for (const Expression& rate : rates)
        requireWithinTables(substitute(rate, timeSymbol(), problem_.start()), stated.initialRate->place(), problem_);
    } else if (field.isManufactured) {
      std::ranges::transform(field.components, rates.begin(), [](const Field::Component& component) {
        return derivative(component.exact.value_or(0), timeSymbol());
      });
    }
    return rates;
  }

  std::vector<Expression> functions(const Formula& formula, const Field& field) const {
    return located(formula.place(), [&] {
      std::vector<Expression> parts = inParts(componentsOf(scope_.function(formula), field, problem_.domain), field);
      for (const Expression& part : parts) requireUniform(part, field);
      return parts;
    });
  }

  void requireUniform(const Expression& f, const Field& field) const {
    const std::set<int> axes = field.isNumber ? scope_.reductions().freeAxes(f) : std::set<int>();
    if (axes.empty()) return;
    const std::string& axis = problem_.domain.axes[*axes.begin()].name;
    throw InputError("it varies with " + axis + ", and " + field.name + " is one number. Write at(f, " + axis +
                     "=...), integral(f) or mean(f), or move " + field.name + " to fields");
  }

  void addExactSolution(const Formula& exact, Field& field) {
    if (problem_.eigenvalue) exact.fail("an eigenproblem has no one solution to compare with. Remove it");
    field.exactPlace = exact.place();
    const std::vector<Expression> solution = functions(exact, field);
    for (std::size_t i = 0; i < solution.size(); ++i) {
      requireTime(solution[i], field.exactPlace, problem_);
      requireWithinTables(solution[i], field.exactPlace, problem_);
      if (field.isManufactured && solution[i].hasUnknowns())
        exact.fail("it cannot hold an unknown. Write out the value that " + unknownsOf(solution[i])[0].name() +
                   " is to have");
      field.components[i].exact = solution[i];
      if (field.isManufactured) manufactured_.emplace(field.components[i].name, solution[i]);
    }
    const std::vector<Expression> cartesian = cartesianUnknownsOf(field);
    if (!field.isManufactured || cartesian.empty()) return;
    const Value::Parts rotated = problem_.domain.system->toCartesian(scope_.function(exact).vector());
    const std::vector<Expression> unknowns = inParts(cartesian, field);
    const std::vector<Expression> values = inParts({rotated.begin(), rotated.begin() + std::ssize(cartesian)}, field);
    for (std::size_t k = 0; k < unknowns.size(); ++k) manufactured_.emplace(unknowns[k].name(), values[k]);
  }

  Scope& scope_;
  Problem& problem_;
  Manufactured manufactured_;
  std::set<std::string> accelerated_;  // the unknowns of which an equation holds a second derivative in time
};

// An initial value that names an unknown number gets the initial value of that number.
void insertInitialNumbers(Components& components) {
  std::map<std::string, Expression> known;
  for (bool hasGrown = true; std::exchange(hasGrown, false);) {
    for (ComponentEquations& component : components) {
      for (Expression* f : {&component.initial, &component.initialRate}) *f = withUnknownsReplaced(*f, known);
      if (component.isNumber && !component.initial.hasUnknowns())
        hasGrown = known.emplace(component.name, component.initial).second || hasGrown;
    }
  }
  for (const ComponentEquations& component : components) {
    if (component.isNumber && component.initial.hasUnknowns())
      refuse(component.initialPlace,
             "the initial values of the unknowns are given by each other. Give one as a number");
  }
}

}  // namespace

std::vector<Expression> componentsOf(const Value& value, const Field& field, const Domain& domain) {
  if (!field.isVector) return {value.scalar()};
  Value::Parts parts = value.vector();
  std::vector<Expression> components;
  for (const int k : domain.componentDirections()) components.push_back(std::exchange(parts[k], 0));
  for (int k = 0; k < 3; ++k) {
    if (parts[k].isZero()) continue;
    throw InputError("it has a " + domain.system->directions()[k].name +
                     " component, and the domain has no such axis. Add the axis");
  }
  return components;
}

Expression keptTerms(const Expression& f, const Problem& problem) {
  if (problem.time) return f;
  const Expression steady = withoutTimeDerivatives(f);
  if (steady == f) return f;
  if (problem.eigenvalue)
    throw InputError("an eigenproblem has no dt. Write the eigenvalue times the field in its place");
  if (!steady.hasUnknowns()) throw InputError("nothing is left of it in a steady state. Add a time section");
  return problem.stabilityPlace ? f : steady;
}

void requireTime(const Expression& f, const std::string& place, const Problem& problem) {
  if (problem.time || !contains(f, timeSymbol())) return;
  refuse(place, "it depends on t, but the problem is steady. Add a time section");
}

Expression subtractManufactured(const Expression& f, const std::string& place, Scope& scope, const Problem& problem,
                                const Manufactured* manufactured) {
  Reductions& reductions = scope.reductions();
  requireTime(reductions.localized(f), place, problem);
  if (manufactured == nullptr) return f;
  const auto atSolution = [&](const Expression& part) { return withUnknownsReplaced(part, *manufactured); };
  const Expression given = located(place, [&] { return reductions.rewritten(f, atSolution); });
  if (const Expression left = reductions.localized(given); left.hasUnknowns()) {
    refuse(place, "it is manufactured and holds " + unknownsOf(left)[0].name() +
                      ", which is not. Give that field a manufactured solution too");
  }
  return f - given;
}

Residual residualOf(const Expression& f, const std::string& place, Scope& scope, const Problem& problem,
                    const Manufactured* manufactured) {
  const Expression residual = subtractManufactured(f, place, scope, problem, manufactured);
  const Reductions& reductions = scope.reductions();
  const Expression local = reductions.localized(f);
  for (const Expression& unknown : unknownsOf(residual)) {
    const Reduction* reduction = reductions.find(unknown.name());
    if (reduction != nullptr && calls(reduction->operand, impulseFunction))
      refuse(
          place,
          unknown.name() +
              " holds a delta function or differentiates a jump. Write at(f, ...) for the integral of delta times f");
  }
  if (problem.domain.mode != 0 || problem.eigenvalue) {
    if (const Expression nonlinear = split(local).nonlinear; !nonlinear.isZero()) {
      refuse(place,
             (local == f ? "the term " + toString(nonlinear) : "it") + " is nonlinear, " +
                 (problem.eigenvalue ? "which an eigenproblem cannot be. For the growth rates of a steady state, "
                                       "replace eigen by stability"
                                     : "so it makes other wavenumbers than the one. Replace mode by the axis phi"));
    }
  }
  if (problem.eigenvalue && local != f && !split(local).source.isZero())
    refuse(place, "a term lacks every unknown, and an eigenproblem has no source. Remove it");
  return {residual, place};
}

Components buildFields(Scope& scope, Problem& problem) {
  const std::vector<Statement::Field>& fields = scope.statement()->fields;
  FieldBuilder builder(scope, problem);
  for (const Statement::Field& field : fields) builder.declare(field);
  Components components;
  for (std::size_t i = 0; i < fields.size(); ++i) builder.addEquations(fields[i], i, components);
  for (std::size_t i = 0; i < fields.size(); ++i) builder.requireUseOfInitialRate(fields[i], problem.fields[i]);
  insertInitialNumbers(components);
  if (problem.blurredJumps.empty()) {
    for (const ComponentEquations& one : components)
      addBlurredJumps(one.equation.formula, one.equation.place, problem.domain, problem.span(), problem.frontWidths,
                      problem.blurredJumps);
    for (BlurredJump& jump : problem.blurredJumps) jump.isDelta = scope.isPointSource(jump.argument);
    if (!problem.blurredJumps.empty()) return {};
  }
  buildSeams(builder.manufactured(), scope, problem, components);
  separateComplexFields(problem, components);
  return components;
}

}  // namespace lathe
