#include "lathe/analysis/answer.hpp"

#include <algorithm>
#include <ranges>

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
    const std::string& name = mesh->domain().axes[a].name;
    result.axes.push_back({name, axis.basisName(), axis.mappingName(), axis.size()});
    points *= axis.size();
    if (axis.breaks.empty()) continue;
    Result::Pieces& cut = result.pieces.emplace_back(Result::Pieces{name, {}, {}});
    for (const PieceMethod& piece : axis.pieces) cut.sizes.push_back(piece.n);
    // The seam at the ends of a period goes without saying, unless it is the only one.
    for (const Break& one : axis.breaks | std::views::take(std::max<std::size_t>(axis.pieces.size() - 1, 1)))
      cut.breaks.push_back(one.at);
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
