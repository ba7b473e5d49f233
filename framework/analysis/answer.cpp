#include "lathe/analysis/answer.hpp"

#include <algorithm>

#include "lathe/diagnostics/diagnostics.hpp"
#include "lathe/diagnostics/solution/model_constraints.hpp"
#include "lathe/measure/field_errors.hpp"

namespace lathe {

Answer::Answer(std::shared_ptr<const Mesh> own, const Job& job)
    : mesh(std::move(own)), warnings(mesh->warnings()), watch(*mesh), fingerprint(mesh->problem().fingerprint) {
  warnings.add(job.warnings);
  result.title = mesh->problem().title;
  Index points = 1;
  for (int a = 0; a < mesh->axisCount(); ++a) {
    const AxisMethod& axis = (*mesh)[a].method;
    result.axes.push_back({mesh->domain().axes[a].name, axis.basis.name, axis.mapping.name, axis.n});
    points *= axis.n;
  }
  for (const ScalarProblem& scalar : mesh->problem().scalars)
    result.unknowns += scalar.isHidden() ? 0 : scalar.isNumber ? 1 : points;
}

void Answer::setSolution(Solution found, const std::vector<std::string>& floating) {
  const Solution& kept = solution.emplace(std::move(found));
  result.errors = errorsOf(kept, floating, warnings);
  result.constraints = measureConstraints(kept, warnings);
  watch.look(kept);
  diagnoseSolution(kept, warnings);
  output->write(kept, floating);
}

}  // namespace lathe
