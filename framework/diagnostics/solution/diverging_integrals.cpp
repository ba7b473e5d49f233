#include "lathe/diagnostics/solution/diverging_integrals.hpp"

#include <algorithm>
#include <cmath>

#include "lathe/measure/probes.hpp"
#include "lathe/symbolic/linear_form.hpp"

namespace lathe {

void warnOfDivergingIntegrals(const Solution& solution, Warnings& warnings) {
  const Problem& problem = solution.mesh().problem();
  const auto isInfinite = [&](int axis) { return !problem.domain.axes[axis].interval.isFinite(); };
  for (const ScalarProblem& scalar : problem.scalars) {
    const auto examine = [&](const auto& self, const Expression& f) -> void {
      for (const Expression& unknown : unknownsOf(f)) {
        const Reduction* reduction = problem.reductions.find(unknown.name());
        if (reduction == nullptr) continue;
        self(self, reduction->operand);
        if (std::ranges::none_of(reduction->along, isInfinite) ||
            std::isfinite(evaluateProbe({"", scalar.place, unknown, problem.reductions}, solution)))
          continue;
        warnings.add(scalar.place, unknown.name() +
                                       " does not settle towards infinity, so the result depends on n. See that the "
                                       "integrand decays fast enough, or end the axis at a wall");
      }
    };
    for (const Expression& term : scalar.gridTerms()) examine(examine, term);
  }
}

}  // namespace lathe
