#pragma once

#include "lathe/problem/read/scope.hpp"

namespace lathe {

/// Takes the scope's statement, at the scope's parameters, through all passes and checks. The problem has these breaks,
/// and those that its equations require. Any jumps that it must blur get these widths.
std::shared_ptr<const Problem> formulate(Scope& scope, const TimeDependence& dependence, const Breaks& breaks = {},
                                         const Vector& frontWidths = {});

/// Returns the problem with other breaks, beside those that it requires, and other widths of blurred jumps.
std::shared_ptr<const Problem> withBreaks(const Problem& problem, const Breaks& breaks, const Vector& frontWidths);

/// Returns the problem with other values for some of its constants. Whatever depends on them follows: other constants,
/// the domain, the arguments of boundary and model plugins, and the probes. The deck and its tables are not read again.
/// It has only the breaks that it requires.
std::shared_ptr<const Problem> withParameters(const Problem& problem, ParameterValues values);

/// Returns the eigenproblem of a small wave with this azimuthal mode, on an axisymmetric steady problem that has kept
/// its terms under dt. Its scalars of the role `base` stand for those of the steady problem.
std::shared_ptr<const Problem> disturbanceOf(const Problem& steady, int mode);

/// Returns the name of the steady problem's scalar that such a scalar stands for.
std::string steadyScalarOf(const ScalarProblem& base);

}  // namespace lathe
