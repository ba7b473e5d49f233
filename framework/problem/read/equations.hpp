// Gives the formulas of a statement their values, and so turns it into equations.
#pragma once

#include "lathe/problem/components.hpp"
#include "lathe/problem/read/scope.hpp"

namespace lathe {

/// The function that `manufactured` gives to each component, by the component's name.
using Manufactured = std::map<std::string, Expression>;

/// Adds the fields to the problem, and returns their equations. A complex field comes as two real ones. The problem
/// keeps its breaks, and gets those that the equations require. If it gets jumps to blur, there are no equations, and
/// it must be read again in a scope that blurs them.
Components buildFields(Scope& scope, Problem& problem);

/// Returns one expression for each component of the field.
std::vector<Expression> componentsOf(const Value& value, const Field& field, const Domain& domain);

/// Returns f minus its value at the manufactured solution, if there is one.
Expression subtractManufactured(const Expression& f, const std::string& place, Scope& scope, const Problem& problem,
                                const Manufactured* manufactured);

/// Makes a residual of f, and refuses a formula that no grid can hold. With `manufactured`, it subtracts the value of f
/// at that solution, so that the solution satisfies it.
Residual residualOf(const Expression& f, const std::string& place, Scope& scope, const Problem& problem,
                    const Manufactured* manufactured);

/// Drops the terms under dt from a steady equation or condition, unless the growth of disturbances needs them.
Expression keptTerms(const Expression& f, const Problem& problem);

/// Refuses t in a steady problem.
void requireTime(const Expression& f, const std::string& place, const Problem& problem);

/// Refuses a table that does not reach as far as f needs it: in the whole domain, or at one end of an axis.
void requireWithinTables(const Expression& f, const std::string& place, const Problem& problem,
                         const DomainAxis* axis = nullptr, int side = 0);

/// Gives each component of a field its conditions. `manufactured` is null unless the field is manufactured.
void buildConditions(const Statement::Field& field, const Manufactured* manufactured, Scope& scope,
                     const Problem& problem, std::span<ComponentEquations> components);

/// Returns the index of the component whose highest derivative along an axis a condition holds, with the name of the
/// unknown by which it does.
std::pair<std::string, std::size_t> subjectOf(const Expression& f, const DomainAxis& normal,
                                              const Statement::Field& field, const Scope& scope);

/// Finds the breaks that the equations and the `interfaces` require, and gives the components their conditions at all
/// seams.
void buildSeams(const Manufactured& manufactured, Scope& scope, Problem& problem, Components& components);

/// Adds the places of the delta functions in f to the required breaks. Throws an InputError for one that has none.
void requireBreaksFor(const Expression& f, const Scope* scope, Problem& problem);

/// Adds the probes to a problem whose scalars are complete.
void buildProbes(Scope& scope, Problem& problem);

}  // namespace lathe
