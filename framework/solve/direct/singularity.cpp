#include "lathe/solve/direct/singularity.hpp"

#include "lathe/discrete/spaces/balance.hpp"
#include "lathe/solve/direct/null_mode.hpp"

namespace lathe {
namespace {

// Returns a sentence for each way in which an axis may leave a mode of a multiplier free.
std::string remediesForMultiplier(const ScalarProblem& scalar, const Mesh& mesh) {
  std::string remedies;
  for (int a = 0; a < mesh.axisCount(); ++a) {
    const DomainAxis& axis = mesh.domain().axes[a];
    for (const int side : {0, 1}) {
      if (axis.ends[side] == End::Kind::infinite && scalar.conditions[a][side].empty())
        remedies +=
            ". A value at infinity may be missing, such as " + axis.sideName(side) + ": " + scalar.name + " = 0";
    }
    if (!axis.isRing()) continue;
    SpaceRequest request;
    request.order = 1;
    request.ends = mesh[a].mapped.pieces()[0].ends({}, request.order, {}, 0);
    if (mesh[a].grid->space(request)->size() % 2 == 0)
      remedies += ". A first derivative may not see a zigzag along " + axis.name + ", so give that axis an odd n";
  }
  return remedies;
}

}  // namespace

// A source of no particular shape gives a solution that is mostly a null vector, if there is one. Solving again for its
// image then gives another multiple of that vector, whatever the units.
void refuseIfSingular(BlockOperator& system, OperatorWeights weights, const std::function<void(View, Span)>& solve) {
  // Empirical: sound operators on a million points lose less than this, and those at an eigenvalue lose more.
  constexpr double mostLost = 1e-5;
  // Empirical: a scalar has a part in the null vector if it has this share of the largest, in balanced units.
  constexpr double leastPart = 1e-4;
  const Mesh& mesh = system.mesh();
  Vector load(system.loadSize());
  for (std::size_t i = 0; i < system.count(); ++i)
    system[i].transform(Transform::project, arbitraryShape(mesh, static_cast<double>(i)), system.loadOf(i, Span(load)));
  Vector first(system.stateSize());
  Vector again(system.stateSize());
  solve(load, first);
  system.apply(weights, first, load);
  solve(load, again);
  addScaled(-1, first, again);

  const Vector units = balanceOf(system.subsystem(), mesh, true).units;
  Vector values(mesh.shape().size());
  const auto sizesOf = [&](View state) {
    Vector sizes;
    for (std::size_t i = 0; i < system.count(); ++i) {
      system[i].transform(Transform::synthesize, system.stateOf(i, state), values);
      sizes.push_back(team::maxAbs(values) / units[i]);
    }
    return sizes;
  };
  const Vector lost = sizesOf(again);
  if (maxAbs(lost) <= mostLost * maxAbs(sizesOf(first))) return;
  std::vector<std::string> names;
  for (std::size_t i = 0; i < system.count(); ++i) {
    if (!(lost[i] < leastPart * maxAbs(lost))) names.push_back(system[i].scalar().name);
  }
  std::string message = singularityMessage(names);
  for (const ScalarProblem& scalar : system.subsystem().scalars) {
    if (scalar.isAbsent) message += remediesForMultiplier(scalar, mesh);
  }
  refuse(system[0].scalar().place, message);
}

std::string singularityMessage(const std::vector<std::string>& names) {
  return "the equations are singular, resonant or too ill-conditioned: a change in the data at round-off could "
         "change " +
         listed(names) +
         " entirely. See that no equation or condition repeats the others, and that the conditions leave no rigid "
         "motion or constant free; "
         "or move the coefficients off the eigenvalue";
}

}  // namespace lathe
