// Checks the probes of a statement, and writes them in terms of the scalars.
#include <cmath>

#include "lathe/problem/read/equations.hpp"

namespace lathe {
namespace {

void requireInside(const DomainAxis& axis, double position) {
  // A position and an end that are equal as formulas may differ in their last digits. This allows some 45 units of
  // round-off.
  constexpr double relativeRoundOff = 1e-14;
  const auto [from, to] = axis.interval;
  const double roundOff = axis.interval.isFinite() ? relativeRoundOff * (std::abs(from) + std::abs(to)) : 0;
  if (axis.isPeriodic() ? std::isfinite(position) : position >= from - roundOff && position <= to + roundOff) return;
  throw InputError(axis.name + " = " + shortNumber(position) + " is outside the domain. Stay between " +
                   shortNumber(from) + " and " + shortNumber(to));
}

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

Probe probeOf(const Statement::Definition& definition, Scope& scope, const Problem& problem) {
  Probe probe = scope.probe(definition);
  std::map<std::string, Expression> components;
  for (const Field& field : problem.fields) {
    for (const Field::Component& component : field.components) components.emplace(component.name, component.value);
  }
  if (problem.eigenvalue) addPartsOfEigenfunction(scope.complexUnknowns(), components);
  located(probe.place, [&] {
    if (const std::set<int> axes = freeAxes(probe.formula, probe, problem.domain); !axes.empty()) {
      const std::string& name = problem.domain.axes[*axes.begin()].name;
      throw InputError("it varies with " + name + ", and a probe is one number. Write at(f, " + name +
                       "=...), integral(f), maximum(f) or minimum(f)");
    }
    requireTime(probe.formula, probe.place, problem);
    const auto requireReal = [&](const Expression& f) {
      if (!problem.eigenvalue || (!contains(f, imaginaryUnit()) && !contains(f, *problem.eigenvalue))) return;
      throw InputError(
          "a probe sees the first eigenfunction, but not the eigenvalue. It sees i and the imaginary part only if the "
          "field has `complex: true`");
    };
    requireReal(probe.formula);
    for (auto& [name, reduction] : probe.reductions) {
      for (const auto& [axis, position] : reduction.fixed) requireInside(problem.domain.axes[axis], position);
      requireTime(reduction.operand, probe.place, problem);
      requireReal(reduction.operand);
      if (calls(reduction.operand, impulseFunction)) throw InputError("it differentiates a jump. Smooth the jump");
      reduction.operand = withUnknownsReplaced(reduction.operand, components);
      if (!problem.eigenvalue) reduction.operand = withRates(reduction.operand, problem.rates);
      if (withoutTimeDerivatives(reduction.operand) != reduction.operand)
        throw InputError(
            "a probe cannot take dt of a field, unless that has dt(u, 2). Write the equation's right side instead");
    }
  });
  return probe;
}

}  // namespace

void buildProbes(Scope& scope, Problem& problem) {
  for (const Statement::Definition& definition : scope.statement()->probes)
    problem.probes.push_back(probeOf(definition, scope, problem));
}

}  // namespace lathe
