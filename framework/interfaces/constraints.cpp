#include "lathe/interfaces/constraints.hpp"

namespace lathe {
namespace {

std::vector<Constraint> periodicConstraints(const SpaceRequest& request) {
  if (request.order % 2 != 0) {
    throw InputError("it is unstable for a periodic equation of odd order. Choose a basis made for periodic axes");
  }
  std::vector<Constraint> constraints;
  for (int k = 0; k < request.order; ++k) {
    Constraint match{{request.ends[0].conditions[k], request.ends[1].conditions[k]}, -1, k % 2};
    for (double& weight : match.weights[0]) weight = -weight;
    constraints.push_back(match);
  }
  return constraints;
}

}  // namespace

std::vector<Constraint> constraintsOf(const SpaceRequest& request, bool imposeRegularity) {
  if (request.ends[0].kind == End::Kind::periodic) return periodicConstraints(request);
  std::vector<Constraint> constraints;
  Index datum = 0;
  for (const int side : {0, 1}) {
    const End& end = request.ends[side];
    if (end.kind == End::Kind::axis && end.regularByItself && !imposeRegularity) continue;
    for (const Vector& weights : end.conditions) {
      constraints.push_back({{}, end.takesData() ? datum++ : -1, side});
      constraints.back().weights[side] = weights;
    }
  }
  return constraints;
}

std::array<int, 2> testPowers(const SpaceRequest& request) {
  const auto powerAt = [&](const End& end) {
    // A seam passes on a moment and a force, which tests that vanish there would turn into growing modes.
    if (request.order != 4 || end.kind == End::Kind::infinite || end.isSeam) return 0;
    const bool clamped = end.conditions.size() == 2 && end.conditions[0].size() <= 2 && end.conditions[1].size() <= 2;
    return end.kind != End::Kind::wall || clamped ? 2 : 0;
  };
  return {powerAt(request.ends[0]), powerAt(request.ends[1])};
}

}  // namespace lathe
