#include "lathe/measure/far_field.hpp"

#include "lathe/runtime/ranks/team.hpp"

namespace lathe {
namespace {

// `sizes` and `weighted` run from the infinite end inward; `core` is the largest of each away from all infinite ends.
Index noisyTail(View sizes, View weighted, Index first, std::array<double, 2> core) {
  // Over three nodes, to see through the zeros of an oscillation.
  const auto envelope = [&](Index k) { return maxAbs(weighted.subspan(k, 3)); };
  Index quietest = first;
  for (Index k = first; k + 3 < std::ssize(sizes) / 2; ++k) quietest = envelope(k) < envelope(quietest) ? k : quietest;
  const View tail = sizes.subspan(first, quietest - first);
  const bool diedOut = envelope(quietest) < (maxAbs(tail) < 1e-4 * core[0] ? 1e-3 : 1e-5) * core[1];
  // A rise that falls again before the end is part of the function.
  const bool risesToEnd = envelope(first) > 10 * envelope(quietest) &&
                          envelope(first) > 0.1 * maxAbs(weighted.subspan(first, quietest - first));
  return diedOut && risesToEnd ? quietest : 0;
}

}  // namespace

std::array<Index, 2> noisyTails(const DomainAxis& axis, View nodes, View weights, Lines lines, Index first,
                                View values) {
  std::array<Index, 2> counts{};
  if (axis.interval.isFinite() || nodes.size() <= 8) return counts;
  Vector sizes(nodes.size());
  for (Index i = 0; i < std::ssize(values); ++i) sizes[first + i / lines.inner % lines.extent] += std::abs(values[i]);
  team::sum(sizes);
  Vector weighted(nodes.size());
  std::array<double, 2> core{};
  for (Index j = 0; j < std::ssize(nodes); ++j) {
    weighted[j] = sizes[j] * weights[j];
    const bool isFar = std::abs(nodes[j]) > 0.9 && axis.ends[nodes[j] < 0 ? 0 : 1] == End::Kind::infinite;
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
