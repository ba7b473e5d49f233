#include "lathe/discrete/mesh/mesh.hpp"

#include <map>

#include "lathe/discrete/mesh/composite_grid.hpp"
#include "lathe/discrete/mesh/conditioning.hpp"
#include "lathe/discrete/mesh/cutting.hpp"
#include "lathe/discrete/mesh/scalar_regularity.hpp"
#include "lathe/problem/passes/formulate.hpp"

namespace lathe {
namespace {

// On the axis, a condition may only repeat what regularity implies.
void checkAxisConditions(const ScalarProblem& scalar, const Domain& domain, int axis, Regularity regularity) {
  for (const Condition& condition : scalar.conditions[axis][0]) {
    const bool plain =
        std::all_of(condition.weights.begin(), condition.weights.end() - 1, std::mem_fn(&Expression::isZero));
    const bool vanishes = substitute(condition.data, domain.axes[axis].coordinate, 0).isZero();
    const bool holds = regularity.makesVanish(condition.order());
    if (plain && vanishes && holds && condition.coupling.isZero() && !domain.azimuth()) continue;
    refuse(condition.place,
           "r = 0 is the axis, not a wall: the solution is regular there and takes no condition. "
           "Remove it, or start r above 0");
  }
}

// Estimates the peak memory of a run, without the matrices, in arrays of grid values for each scalar.
double copiesOfField(const Problem& problem) {
  // Empirical: these are typical peaks. Higher counts refuse runs that fit, and lower ones let memory run out.
  constexpr int coupledEvolution = 35;
  constexpr int coupledSteady = 60;  // This includes the Krylov vectors.
  constexpr int evolutionOrOneAxis = 14;
  constexpr int steadyOnSeveralAxes = 8;
  if (problem.isCoupled()) return problem.time ? coupledEvolution : coupledSteady;
  return problem.time || problem.domain.axisCount() == 1 ? evolutionOrOneAxis : steadyOnSeveralAxes;
}

}  // namespace

Mesh::Mesh(std::shared_ptr<const Problem> problem, const std::vector<AxisMethod>& methods)
    : problem_(problemFor(methods, std::move(problem))),
      solver_(methods.empty() ? SolverChoice() : methods[0].solver),
      parities_(problem_->scalars.size(), Parity::even) {
  if (axisCount() < 2) team::limitTo(1, axisCount() == 1 ? "it has only one axis" : "it has no domain");
  if (methods.empty()) return;
  double doubles = copiesOfField(*problem_) * static_cast<double>(problem_->scalars.size());
  for (const AxisMethod& method : methods) doubles *= static_cast<double>(method.size());
  located(std::ranges::max(methods, {}, &AxisMethod::size).sizePlace, [&] { requireMemory(doubles / team::size()); });

  axes_.reserve(methods.size());
  for (int a = 0; a < axisCount(); ++a) {
    const DomainAxis& axis = domain().axes[a];
    if (problem_->breaks[a].size() != methods[a].breaks.size()) {
      refuse(axis.place, "as a constant varies, its jumps or point sources change in number, from " +
                             describePieces(methods[a].breaks, axis) +
                             ". One run needs one set of pieces. Keep the constant where they stay apart and inside "
                             "the domain, and give it such a value in the deck");
    }
    axes_.push_back({methods[a], MappedAxis(*problem_, a, methods[a].pieces)});
    axes_[a].method.breaks = problem_->breaks[a];
    makeGrids(a);
    shape_.extents[a] = axes_[a].points();
  }
  if (axisCount() > dividedAxis)
    team::limitTo(shape_[dividedAxis], domain().axes[dividedAxis].name + " has too few points for more");
  slab_ = slabOf(shape_);
  for (const ScalarProblem& scalar : problem_->scalars) checkConditioning(*this, scalar, warnings_);
}

void Mesh::makeGrids(int a) {
  MeshAxis& axis = axes_[a];
  std::vector<std::shared_ptr<const Grid>> grids;
  std::vector<std::shared_ptr<const Grid>> padded;
  // Pieces of one basis and size share their grid if their ends are alike.
  std::map<std::tuple<const Basis*, Index, std::array<bool, 2>, std::vector<Vector>, std::vector<Vector>>, MeshPiece>
      known;
  for (std::size_t p = 0; p < axis.method.pieces.size(); ++p) {
    const PieceMethod& method = axis.method.pieces[p];
    const MappedPiece& mapped = axis.mapped.pieces()[p];
    const Ends ends = sharedEnds(a, mapped);
    MeshPiece& made = known[{method.basis.plugin.get(),
                             method.n,
                             {mapped.seamAt(0).has_value(), mapped.seamAt(1).has_value()},
                             ends[0].conditions,
                             ends[1].conditions}];
    if (!made.grid) {
      made.grid = located(method.basis.place, [&] { return method.basis.plugin->grid(method.n, ends); });
      if (axis.method.padding > 1) made.padded = made.grid->padded(axis.method.padding);
    }
    axis.pieces.push_back({made.grid, made.padded, axis.points(), ends[0].exponent});
    std::ranges::copy(mapped.positions(grids.emplace_back(made.grid)->points().nodes),
                      std::back_inserter(axis.positions));
    padded.push_back(made.padded ? made.padded : made.grid);
  }
  axis.grid = grids.size() == 1 ? grids[0] : std::make_shared<CompositeGrid>(grids);
  if (padded == grids) return;
  axis.padded = padded.size() == 1 ? padded[0] : std::make_shared<CompositeGrid>(padded);
  for (std::size_t p = 0; p < padded.size(); ++p)
    std::ranges::copy(axis.mapped.pieces()[p].positions(padded[p]->points().nodes),
                      std::back_inserter(axis.paddedPositions));
}

double MeshAxis::widestGapIn(Interval range) const {
  const Interval whole = mapped.physical().interval;
  auto node = std::ranges::upper_bound(positions, range.from);
  double last = node == positions.begin() ? whole.from : *std::prev(node);
  double widest = 0;
  for (; node != positions.end() && last <= range.to; last = *node++) widest = std::max(widest, *node - last);
  if (last > range.to) return widest;
  // A range at the upper end lies in the last gap.
  return std::max({widest, whole.to - last, positions.size() > 1 ? last - positions[positions.size() - 2] : 0});
}

std::shared_ptr<const Mesh> Mesh::resized(const Sizes& sizes) const {
  std::vector<AxisMethod> others = methods();
  // Empirical: a piece with fewer points may not hold its conditions.
  constexpr Index fewestInPiece = 8;
  for (int a = 0; a < axisCount(); ++a) {
    const Index before = others[a].size();
    for (PieceMethod& piece : others[a].pieces)
      piece.n = std::max((piece.n * sizes[a] + before - 1) / before,
                         domain().axes[a].isCut ? std::min(piece.n, fewestInPiece) : 0);
  }
  return withMethods(others);
}

std::shared_ptr<const Mesh> Mesh::withCuts(int axis, const std::vector<Break>& cuts) const {
  if (cuts.empty()) return nullptr;
  std::vector<AxisMethod> others = methods();
  try {
    others[axis] = cutAt(others[axis], cuts, *problem_, axis);
    return withMethods(others);
  } catch (const InputError&) {
    return nullptr;
  }
}

std::shared_ptr<const Mesh> Mesh::withParameters(const ParameterValues& values) const {
  const std::shared_ptr<const Problem> other = lathe::withParameters(*problem_, values);
  std::vector<AxisMethod> others = methods();
  // A parameter that is zero may take the nonlinear terms away.
  for (AxisMethod& method : others) method.padding = paddingFor(*other, method.dealiasing);
  for (int a = 0; a < axisCount(); ++a) {
    AxisBreaks moved = movedBreaks(*problem_, *other, a);
    if (moved.size() == others[a].breaks.size()) others[a].breaks = std::move(moved);
  }
  return std::make_shared<Mesh>(other, others);
}

Ends Mesh::sharedEnds(int axis, const MappedPiece& mapped) {
  Ends shared;
  for (std::size_t i = 0; i < problem_->scalars.size(); ++i) {
    const ScalarProblem& scalar = problem_->scalars[i];
    // Numbers ask nothing of a grid, and come first only if there is no field.
    if (scalar.isNumber && i > 0) continue;
    Regularity regularity{};
    if (mapped.physical().startsOnAxis()) {
      regularity = regularityOf(scalar, *problem_);
      checkAxisConditions(scalar, domain(), axis, regularity);
      parities_[i] = regularity.exponent() % 2 == 0 ? Parity::even : Parity::odd;
      if (!regularity.isSmooth()) {
        warnings_.add(scalar.place, scalar.name + " behaves like r^" + shortNumber(regularity.power) +
                                        " on the axis, which is not smooth, so the error falls slowly with n");
      }
    }
    const Ends own = mapped.ends(scalar.conditions[axis], scalar.orderIn(mapped.physical().name), regularity,
                                 problem_->typicalTime());
    if (i == 0) shared = own;
    for (int side = 0; i > 0 && side < 2; ++side) {
      shared[side].conditions.insert(shared[side].conditions.end(), own[side].conditions.begin(),
                                     own[side].conditions.end());
      shared[side].exponent = std::min(shared[side].exponent, own[side].exponent);
    }
  }
  return shared;
}

std::vector<AxisMethod> Mesh::methods() const {
  std::vector<AxisMethod> methods;
  for (const MeshAxis& axis : axes_) methods.push_back(axis.method);
  return methods;
}

std::vector<View> Mesh::wholePoints() const {
  std::vector<View> points;
  points.reserve(axes_.size());
  for (const MeshAxis& axis : axes_) points.emplace_back(axis.positions);
  return points;
}

std::string Mesh::whereNotFinite(View values) const {
  const auto bad = std::ranges::find_if(values, [](double value) { return !std::isfinite(value); });
  std::vector<std::string> coordinates;
  for (int a = 0; a < axisCount() && bad != values.end(); ++a) {
    const double position = axes_[a].positions[wholePosition(shape_, bad - values.begin())[a]];
    coordinates.push_back(domain().axes[a].name + " = " + shortNumber(position));
  }
  return team::firstText(joined(coordinates));
}

double Mesh::mean(View values) const {
  for (std::size_t a = meanWeights_.size(); a < axes_.size(); ++a) {
    const MappedAxis& mapped = axes_[a].mapped;
    const Quadrature& rule = axes_[a].grid->points();
    Vector weights =
        mapped.physical().interval.isFinite() ? mapped.volumeAt(rule.nodes) : Vector(rule.nodes.size(), 1.0);
    const double total = dot(weights, rule.weights);
    for (std::size_t j = 0; j < weights.size(); ++j) weights[j] *= rule.weights[j] / total;
    meanWeights_.push_back(std::move(weights));
  }
  Vector sums;
  for (int a = axisCount() - 1; a >= 0; --a) {
    Vector next(values.size() / slab_[a]);
    const View weights = View(meanWeights_[a]).subspan(slabStart(shape_, a), slab_[a]);
    for (Index line = 0; line < std::ssize(next); ++line) next[line] = dot(weights, values.subspan(line * slab_[a]));
    sums = std::move(next);
    values = sums;
  }
  return team::sum(values[0]);
}

}  // namespace lathe
