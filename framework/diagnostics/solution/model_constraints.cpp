#include "lathe/diagnostics/solution/model_constraints.hpp"

namespace lathe {
namespace {

double rootMeanSquare(const Solution& solution, const Expression& f) {
  Vector squares = solution.onGrid(f * f);
  // A node on the axis has no value, and no weight.
  std::ranges::replace_if(squares, [](double square) { return !std::isfinite(square); }, 0);
  return std::sqrt(std::abs(solution.mesh().mean(squares)));
}

// Returns the size against which a constraint is judged: that of its terms, as if they could be any of the first
// derivatives of its scalars.
Expression sizeOfGradients(const Expression& f, const Domain& domain) {
  std::set<std::string> names;
  for (const Expression& unknown : unknownsOf(f)) names.insert(unknown.name());
  Expression sum = sizeOfTerms(f);
  for (const std::string& name : names) {
    for (const DomainAxis& axis : domain.axes) {
      if (!axis.isAngle()) sum = sum + call("abs", Expression::unknown(name, {{axis.name, 1}}));
    }
  }
  return sum;
}

}  // namespace

std::vector<std::pair<std::string, double>> measureConstraints(const Solution& solution, Warnings& warnings) {
  // Empirical: a constraint is badly met above this share of the gradients. Less would warn of usable results.
  constexpr double mostShare = 0.01;
  // Empirical: a smaller constraint is taken for round-off, since the gradients beside it may be round-off too.
  constexpr double roundOff = 1e-7;
  std::vector<std::pair<std::string, double>> sizes;
  for (const auto& [name, place, formula] : solution.mesh().problem().constraints) {
    const double size = sizes.emplace_back(name, rootMeanSquare(solution, formula)).second;
    if (size < roundOff) continue;
    const double share = size / rootMeanSquare(solution, sizeOfGradients(formula, solution.mesh().domain()));
    if (share <= mostShare) continue;
    warnings.add(place, "the " + name + " should vanish, but has " + shortNumber(std::round(1000 * share) / 10) +
                            "% of the size of the gradients. Raise n, shorten any step, or smooth jumps in the data");
  }
  return sizes;
}

}  // namespace lathe
