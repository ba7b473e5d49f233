#include "lathe/measure/far_field.hpp"

#include "lathe/runtime/ranks/team.hpp"

namespace lathe {
namespace {

// Returns the number of nodes at one end that hold only error. The search starts at node `first`.
// `sizes` and `weighted` run from the infinite end inward; `core` is the largest of each away from all infinite ends.
Index noisyTail(View sizes, View weighted, Index first, std::array<double, 2> core) {
  constexpr int window = 3;  // Empirical: an envelope over three nodes sees through the zeros of an oscillation.
  // A function has died out where its envelope is below a share of the core's, which is larger if the unweighted tail
  // is small too. Empirical: larger shares cut off true tails, and smaller ones keep noise.
  constexpr double smallTail = 1e-4;
  constexpr double quietWithSmallTail = 1e-3;
  constexpr double quietOtherwise = 1e-5;
  // Empirical: noise ends this many times above the quietest envelope, and above this share of the tail's peak.
  constexpr int leastRise = 10;
  constexpr double leastShareOfPeak = 0.1;
  const auto envelope = [&](Index k) { return maxAbs(weighted.subspan(k, window)); };
  Index quietest = first;
  for (Index k = first; k + window < std::ssize(sizes) / 2; ++k)
    quietest = envelope(k) < envelope(quietest) ? k : quietest;
  const View tail = sizes.subspan(first, quietest - first);
  const bool diedOut =
      envelope(quietest) < (maxAbs(tail) < smallTail * core[0] ? quietWithSmallTail : quietOtherwise) * core[1];
  // A rise that falls again before the end is part of the function.
  const bool risesToEnd = envelope(first) > leastRise * envelope(quietest) &&
                          envelope(first) > leastShareOfPeak * maxAbs(weighted.subspan(first, quietest - first));
  return diedOut && risesToEnd ? quietest : 0;
}

}  // namespace

std::array<Index, 2> noisyTails(const DomainAxis& axis, View nodes, View weights, Lines lines, Index first,
                                View values) {
  constexpr int tooFewNodes = 8;    // Empirical: half of so short a grid has no room for a dip and a rise.
  constexpr double coreEdge = 0.9;  // Empirical: beyond this |s|, magnified error could pass for the function's peak.
  std::array<Index, 2> counts{};
  if (axis.interval.isFinite() || nodes.size() <= tooFewNodes) return counts;
  Vector sizes(nodes.size());
  for (Index i = 0; i < std::ssize(values); ++i) sizes[first + i / lines.inner % lines.extent] += std::abs(values[i]);
  team::sum(sizes);
  Vector weighted(nodes.size());
  std::array<double, 2> core{};
  for (Index j = 0; j < std::ssize(nodes); ++j) {
    weighted[j] = sizes[j] * weights[j];
    const bool isFar = std::abs(nodes[j]) > coreEdge && axis.ends[nodes[j] < 0 ? 0 : 1] == End::Kind::infinite;
    if (!isFar && std::isfinite(weighted[j])) core = {std::max(core[0], sizes[j]), std::max(core[1], weighted[j])};
  }
  for (const int side : {0, 1}) {
    const Index skipped = (side == 0 ? nodes.front() : nodes.back()) == endOf(side) ? 1 : 0;
    if (axis.ends[side] == End::Kind::infinite) counts[side] = noisyTail(sizes, weighted, skipped, core);
    std::ranges::reverse(sizes);
    std::ranges::reverse(weighted);
  }
  return counts;
}

}  // namespace lathe
