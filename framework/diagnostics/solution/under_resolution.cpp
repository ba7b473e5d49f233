#include "lathe/diagnostics/solution/under_resolution.hpp"

namespace lathe {
namespace {

// Empirical: a larger share in the finest detail gets a warning, which is meant for gross failures
// (docs/resolution.md).
constexpr double mostUnresolved = 2e-3;
// Empirical: a field with a smaller share is so smooth that the dearer checks are skipped.
constexpr double leastSuspect = 1e-6;
// Empirical: more looks in an evolution, or closer ones, slow the run, and fewer miss a passing loss of resolution.
constexpr int looks = 8;
constexpr Index fewestStepsBetweenLooks = 32;

double timeBetweenLooks(const Problem& problem) {
  return problem.time ? (problem.time->to - problem.time->from) / looks : 0;
}

std::vector<std::size_t> scalarsOf(const Field& field, const Problem& problem) {
  std::vector<std::size_t> scalars;
  for (std::size_t i = 0; i < problem.scalars.size(); ++i) {
    const Expression unknown = Expression::unknown(problem.scalars[i].name);
    if (std::ranges::any_of(field.components, [&](const Field::Component& c) { return contains(c.value, unknown); }))
      scalars.push_back(i);
  }
  return scalars;
}

// A weak component is judged beside the strongest, and what is left of a decayed field beside its initial size.
double scaleOf(const Field& field, const Solution& solution) {
  double scale = negligibleSizeOf(field, solution.mesh().problem());
  for (const Field::Component& component : field.components) {
    scale = std::max(scale, team::spread(solution.onGrid(component.value)));
  }
  return scale;
}

// Returns the nonlinear terms without derivatives. A field can look smooth while they are a spike on one point.
Expression reactionOf(const ScalarProblem& scalar, const Problem& problem) {
  std::vector<Expression> terms = termsOf(split(scalar.stiffRest + scalar.explicitRest).nonlinear);
  std::erase_if(terms, [&](const Expression& term) {
    return spatialOrder(term) > 0 || problem.reductions.occurIn(term) ||
           std::ranges::any_of(roughFunctions, [&](const char* name) { return calls(term, name); });
  });
  return Expression::sum(terms);
}

// Returns the share of its grid line that the largest of `sizes` holds, or 0 if it is no spike. A spike on two points
// hides from the finest wave, but shows in this share. `sizes` covers this rank's slab of the grid `whole`.
double shareOfSpike(View sizes, Shape whole, int axis) {
  // A spike on two points gives each about half of the line. Empirical: the limit lies somewhat below that, and on a
  // shorter line a smooth peak can reach it too.
  constexpr double leastSpikeShare = 0.35;
  constexpr int shortestLine = 16;
  const auto own = std::ranges::max_element(sizes);
  const double peak = team::max(*own);
  const Index place = *own == peak ? whole.offset(wholePosition(whole, own - sizes.begin())) : whole.size();
  Position at = whole.position(static_cast<Index>(team::min(static_cast<double>(place))));
  at[dividedAxis] -= slabStart(whole, dividedAxis);
  const Shape slab = slabOf(whole);
  const bool crossesSlab = axis == dividedAxis || (at[dividedAxis] >= 0 && at[dividedAxis] < slab[dividedAxis]);
  double sum = 0;
  for (at[axis] = 0; crossesSlab && at[axis] < slab[axis]; ++at[axis]) sum += sizes[slab.offset(at)];
  sum = team::sum(sum);
  return whole[axis] >= shortestLine && peak > leastSpikeShare * sum ? peak / sum : 0;
}

// Returns how under-resolved the nonlinear terms without derivatives are along an axis.
double shareOfReaction(const Solution& solution, std::size_t scalar, int axis) {
  const Mesh& mesh = solution.mesh();
  const Expression reaction = reactionOf(mesh.problem().scalars[scalar], mesh.problem());
  if (reaction.isZero()) return 0;
  std::vector<Vector> values(mesh.problem().scalars.size());
  values[scalar] = solution.onGrid(reaction);
  Vector sizes(values[scalar].size());
  std::ranges::transform(values[scalar], sizes.begin(), [](double value) { return std::abs(value); });
  // Beside the mean, a spike on one point has the same share at any n.
  const double bound = 2 * team::maxAbs(sizes);
  if (!std::isnormal(bound)) return 0;
  const double finest =
      Solution(mesh, std::move(values), 0).unresolvedShare(scalar, axis, bound) * bound / mesh.mean(sizes);
  return std::max(finest, shareOfSpike(sizes, mesh.wholeShape(), axis));
}

}  // namespace

double negligibleSizeOf(const Field& field, const Problem& problem) {
  // A field has died away below this share of its initial size (docs/resolution.md).
  constexpr double initialShare = 1e-3;
  // Empirical: a source whose terms cancel to round-off drives a field of less than this share of those terms.
  constexpr double cancellationShare = 1e-7;
  double largest = 0;
  for (const std::size_t i : scalarsOf(field, problem)) {
    const Expression size = call("abs", problem.scalars[i].initial);
    largest = std::max({largest, initialShare * problem.domain.rangeOf(size, problem.span()).to,
                        cancellationShare * sizeOfCancelledTerms(problem.scalars[i].source, problem)});
  }
  return largest;
}

ResolutionWatch::ResolutionWatch(const Mesh& mesh)
    : mesh_(mesh),
      details_(mesh.axisCount()),
      sizes_(mesh.problem().fields.size()),
      earlierSizes_(sizes_),
      nextLook_(mesh.problem().start() + timeBetweenLooks(mesh.problem())) {}

bool ResolutionWatch::isDue(double time) {
  if (++stepsSinceLook_ < fewestStepsBetweenLooks || time < nextLook_) return false;
  stepsSinceLook_ = 0;
  nextLook_ = time + timeBetweenLooks(mesh_.problem());
  return true;
}

void ResolutionWatch::lookAtPieces(const Solution& solution, std::size_t field, std::size_t scalar, int axis) {
  if (!mesh_.domain().axes[axis].isCut || !mesh_[axis].method.isAutomatic()) return;
  const Vector shares = solution.unresolvedShares(scalar, axis, scaleOf(mesh_.problem().fields[field], solution));
  details_[axis].resize(shares.size());
  std::ranges::transform(shares, details_[axis], details_[axis].begin(),
                         [](double a, double b) { return std::max(a, b); });
}

void ResolutionWatch::look(const Solution& solution, const std::string& moment) {
  const Problem& problem = mesh_.problem();
  earlierSizes_ = sizes_;
  std::ranges::fill(sizes_, 0.0);
  for (std::size_t f = 0; f < problem.fields.size(); ++f) {
    for (const std::size_t scalar : scalarsOf(problem.fields[f], problem)) {
      if (problem.time)
        sizes_[f] =
            std::max(sizes_[f], team::maxAbs(solution.onGrid(Expression::unknown(problem.scalars[scalar].name))));
      for (int a = 0; a < mesh_.axisCount(); ++a) {
        lookAtPieces(solution, f, scalar, a);
        // The field's scale can only lower the share, so most runs never need it.
        if (solution.unresolvedShare(scalar, a) <= leastSuspect) continue;
        Finding finding{solution.unresolvedShare(scalar, a, scaleOf(problem.fields[f], solution)), false, moment};
        if (finding.share > leastSuspect) {
          const Finding reaction{shareOfReaction(solution, scalar, a), true, moment};
          if (reaction.weight() > finding.weight()) finding = reaction;
        }
        if (finding.weight() > mostUnresolved && finding.weight() > findings_[{f, a}].weight())
          findings_[{f, a}] = finding;
      }
    }
  }
}

double ResolutionWatch::excessAlong(int axis) const {
  double worst = 0;
  for (const auto& [where, finding] : findings_) {
    if (where.second == axis) worst = std::max(worst, finding.weight());
  }
  return worst;
}

void ResolutionWatch::warn(Warnings& warnings) const {
  for (const auto& [where, finding] : findings_) {
    const auto [field, axis] = where;
    const AxisMethod& method = mesh_[axis].method;
    warnings.add(method.sizePlace,
                 mesh_.problem().fields[field].name + " looks under-resolved along " + mesh_.domain().axes[axis].name +
                     finding.moment + ": the finest detail on the grid has " +
                     shortNumber(std::round(1000 * finding.share) / 10) + "% of " +
                     (finding.isOfReaction ? "the mean size of its nonlinear terms. " : "its range. ") +
                     (method.isAutomatic() ? "Smooth any jump in the data" : "Raise n, write `n: auto`") +
                     ", or gather points with a mapping");
  }
}

}  // namespace lathe
