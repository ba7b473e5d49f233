#include "lathe/discrete/spaces/balance.hpp"

#include <cmath>

#include "lathe/discrete/mesh/walls.hpp"

namespace lathe {
namespace {

// The logarithm of the size of one entry is to be cancelled by those of some factors: one for its equation, one for its
// scalar, and in a mass one for time.
struct LogEntry {
  double size;
  std::vector<std::size_t> factors;
};

double sizeOnScale(const LinearOperator& terms, const Mesh& mesh, bool atGridScale) {
  double sum = 0;
  for (const auto& [orders, coefficient] : terms) {
    double size = mesh.domain().meanOf(call("abs", coefficient), mesh.problem().span());
    for (int a = 0; a < mesh.axisCount(); ++a) {
      const MappedAxis& axis = mesh[a].mapped;
      const double length = axis.halfLength() / (atGridScale ? static_cast<double>(mesh[a].points()) : 1);
      size /= std::pow(length, orderIn(orders, axis.physical().name));
    }
    sum += size;
  }
  return sum;
}

// Minimizes the sum of the squares of the scaled logarithms, one factor at a time.
Vector leastSquares(const std::vector<LogEntry>& entries, std::size_t count) {
  // Empirical: a power of two is all the accuracy needed, and a chain of a dozen scalars settles within this many.
  constexpr int rounds = 400;
  Vector logs(count);
  for (std::size_t step = 0; step < rounds * count; ++step) {
    double sum = 0;
    double uses = 0;
    for (const auto& [size, factors] : entries) {
      if (std::ranges::count(factors, step % count) == 0) continue;
      sum += size;
      for (const std::size_t factor : factors) sum += logs[factor];
      ++uses;
    }
    if (uses > 0) logs[step % count] -= sum / uses;
  }
  return logs;
}

}  // namespace

Balance balanceOf(const Subsystem& subsystem, const Mesh& mesh, bool atGridScale) {
  const std::size_t time = subsystem.scalars.size();
  std::map<std::pair<int, int>, std::size_t> equations;
  std::vector<LogEntry> entries;
  for (Coupling one : subsystem.entries()) {
    auto& [row, column, condition, side] = one.entry;
    if (column == BlockEntry::datum) {
      const WallCondition wall = wallConditionsOf(subsystem.scalars[row], mesh.domain())[condition];
      const std::string& name = subsystem.scalars[column = row].name;
      const Expression& normal = mesh.domain().axes[wall.axis].coordinate;
      one.terms = split(wall.condition->appliedTo(Expression::unknown(name), normal)).operators[name];
    }
    const double size = sizeOnScale(one.terms, mesh, atGridScale);
    if (!std::isnormal(size)) continue;
    const std::size_t equation = equations.try_emplace({row, condition}, time + 1 + equations.size()).first->second;
    LogEntry& entry = entries.emplace_back(LogEntry{std::log2(size), {equation, static_cast<std::size_t>(column)}});
    if (one.isMass) entry.factors.push_back(time);
  }
  const Vector logs = leastSquares(entries, time + 1 + equations.size());
  Balance balance{Vector(time), std::exp2(logs[time])};
  for (std::size_t i = 0; i < time; ++i) balance.units[i] = std::exp2(std::round(logs[i] - logs[0]));
  return balance;
}

}  // namespace lathe
