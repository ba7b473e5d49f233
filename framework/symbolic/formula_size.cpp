#include "lathe/symbolic/formula_size.hpp"

#include <algorithm>
#include <unordered_map>

#include "lathe/numerics/error.hpp"

namespace lathe {
namespace {

// docs/decks.md states both limits. The first bounds the time that a walk through a formula takes, and the second the
// depth of its recursion.
constexpr double mostParts = 2e6;
constexpr int mostLevels = 400;

// The size of a formula as a tree, in which a shared part counts each time that it occurs.
struct Extent {
  double parts = 1;
  int levels = 1;
};

Extent extentOf(const Expression& f, std::unordered_map<Expression, Extent>& known) {
  if (f.operands().empty()) return {};
  if (const auto found = known.find(f); found != known.end()) return found->second;
  Extent extent;
  for (const Expression& operand : f.operands()) {
    const Extent inner = extentOf(operand, known);
    extent = {extent.parts + inner.parts, std::max(extent.levels, inner.levels + 1)};
  }
  return known[f] = extent;
}

}  // namespace

Value withinLimits(const Value& value) {
  std::unordered_map<Expression, Extent> known;
  return value.map([&](const Expression& f) {
    const auto [parts, levels] = extentOf(f, known);
    if (parts <= mostParts && levels <= mostLevels) return f;
    throw InputError(
        "written out, with its constants and derivatives, it is beyond the limit of two million parts in 400 levels. "
        "Simplify it");
  });
}

}  // namespace lathe
