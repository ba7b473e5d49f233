// Checks the probes of a statement, and writes them in terms of the scalars.
#include <cmath>

#include "lathe/problem/read/equations.hpp"
#include "lathe/symbolic/switches.hpp"

namespace lathe {
namespace {

// Adds the two parts of each complex unknown of an eigenproblem, whose scalars are complex themselves.
void addPartsOfEigenfunction(const ComplexUnknowns& unknowns, std::map<std::string, Expression>& components) {
  for (const auto& [name, parts] : unknowns) {
    const Expression value = withUnknownsReplaced(Expression::unknown(name), components);
    components.emplace(parts.real.name(), value);
    components.emplace(parts.imaginary.name(), rewrite(value, [](const Expression& part) -> std::optional<Expression> {
                         if (part.kind() != Expression::Kind::unknown) return std::nullopt;
                         return Expression::unknown(imaginaryMark + part.name());
                       }));
  }
}

void requireNoImpulseInIntegrands(const Probe& probe) {
  for (const auto& [name, reduction] : probe.reductions.all()) {
    if (!reduction.along.empty() && calls(reduction.operand, impulseFunction))
      throw InputError(
          "it integrates a delta function or the derivative of a jump. Write at(f, ...) or at(jump(f), ...) for that "
          "part");
  }
}

Probe probeOf(const Statement::Definition& definition, Scope& scope, const Problem& problem) {
  Probe probe = scope.probe(definition);
  std::map<std::string, Expression> components;
  for (const Field& field : problem.fields) {
    for (const Field::Component& component : field.components) components.emplace(component.name, component.value);
  }
  if (problem.eigenvalue) addPartsOfEigenfunction(scope.complexUnknowns(), components);
  located(probe.place, [&] {
    if (const std::set<int> axes = probe.reductions.freeAxes(probe.formula); !axes.empty()) {
      const std::string& name = problem.domain.axes[*axes.begin()].name;
      throw InputError("it varies with " + name + ", and a probe is one number. Write at(f, " + name +
                       "=...), integral(f), maximum(f) or minimum(f)");
    }
    const auto inScalars = [&](const Expression& typed) {
      requireTime(typed, probe.place, problem);
      if (problem.eigenvalue && (contains(typed, imaginaryUnit()) || contains(typed, *problem.eigenvalue))) {
        throw InputError(
            "a probe sees the first eigenfunction, but not the eigenvalue. It sees i and the imaginary part only if "
            "the field has `complex: true`");
      }

      for (const Expression& unknown : unknownsOf(typed)) {
        if (probe.reductions.find(unknown.name()) != nullptr && !unknown.orders().empty())
          throw InputError("take derivatives inside at, integral, mean, maximum and minimum, not outside");
      }
      Expression f = problem.withLimitsAtWalls(withoutImpulses(withUnknownsReplaced(typed, components)));
      if (!problem.eigenvalue) f = withRates(f, problem.rates);
      if (withoutTimeDerivatives(f) != f)
        throw InputError(
            "a probe cannot take dt of a field, unless that has dt(u, 2). Write the equation's right side instead");
      return f;
    };
    requireNoImpulseInIntegrands(probe);
    probe.formula = inScalars(probe.formula);
    probe.reductions.rewriteOperands(inScalars);
  });
  return probe;
}

}  // namespace

void buildProbes(Scope& scope, Problem& problem) {
  for (const Statement::Definition& definition : scope.statement()->probes)
    problem.probes.push_back(probeOf(definition, scope, problem));
  // As probes, the unknown numbers stand in every result, history, branch and study.
  for (const ScalarProblem& scalar : problem.scalars) {
    if (scalar.isNumber && !scalar.isHidden() && std::ranges::count(problem.probes, scalar.name, &Probe::name) == 0)
      problem.probes.push_back({scalar.name, scalar.place, Expression::unknown(scalar.name), {}});
  }
}

}  // namespace lathe
