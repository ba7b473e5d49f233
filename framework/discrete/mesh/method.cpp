#include "lathe/discrete/mesh/method.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "lathe/discrete/mesh/cutting.hpp"
#include "lathe/discrete/mesh/padding.hpp"
#include "lathe/interfaces/chart.hpp"
#include "lathe/problem/roughness.hpp"

namespace lathe {
namespace {

constexpr double mostPoints = 2e9;  // LAPACK and FFTW count in 32 bits, and this is just below 2^31.

// A default has no line in the deck, so messages about it point to the axis.
template <class Interface>
Chosen<Interface> defaultFor(const DomainAxis& axis, const std::string& place, Scope& scope, bool isThin = false) {
  const char* finiteKind = isThin ? "thin" : axis.isPeriodic() ? "periodic" : "finite";
  const DeckNode byKind = Deck::defaults().root().at(Interface::kind, "{finite: ...}");
  Chosen<Interface> chosen =
      scope.choose<Interface>(byKind.at(axis.interval.isFinite() ? finiteKind : "infinite", "a plugin"));
  chosen.place = place + ": the default " + Interface::kind + " '" + chosen.name + "'";
  return chosen;
}

// Reads the entry of one axis in `discretization`.
class AxisReader {
 public:
  AxisReader(const std::optional<DeckNode>& entry, int axis, const SizeRule& rule, Scope& scope)
      : entry_(entry), index_(axis), axis_(scope.domain().axes[axis]), rule_(rule), scope_(scope) {
    if (entry) entry->allowOnly({"basis", "n", "mapping", "breaks"});
  }

  // Returns the method with the breaks that the deck lists and those that the equations require.
  AxisMethod withGivenBreaks(const Problem& problem) const {
    const std::string place = entry_ ? entry_->place() : axis_.place;
    const std::optional<DeckNode> n = find("n");
    const std::optional<DeckNode> basis = single("basis");
    const std::optional<DeckNode> mapping = single("mapping");
    PieceMethod whole{basis ? scope_.choose<Basis>(*basis) : defaultFor<Basis>(axis_, place, scope_),
                      mapping ? scope_.choose<Mapping>(*mapping) : defaultFor<Mapping>(axis_, place, scope_),
                      0,
                      false,
                      basis.has_value(),
                      mapping.has_value()};
    readSize(n && !n->isList() ? *n : Deck::defaults().root().at(rule_.defaultKey, "auto"), whole);
    AxisMethod method{{whole}, n ? n->place() : axis_.place};

    const std::optional<DeckNode> breaks = find("breaks");
    method.hasAutomaticBreaks =
        breaks ? breaks->isText() && breaks->word() == "auto" : whole.isAutomatic && !(n && n->isList());
    std::vector<Break> cuts = breaks && !method.hasAutomaticBreaks ? listedBreaks(*breaks) : std::vector<Break>();
    cuts.insert(cuts.end(), problem.requiredBreaks[index_].begin(), problem.requiredBreaks[index_].end());
    if ((!cuts.empty() || method.hasAutomaticBreaks) && !takesWalls(whole)) {
      if (!cuts.empty() || breaks)
        refuse(whole.basis.place, axis_.name +
                                      " is cut into pieces, and it cannot end at a seam: it serves only a whole "
                                      "period. Leave the basis out, or name one for an axis with walls");
      method.hasAutomaticBreaks = false;
    }
    return cutAt(method, cuts, problem, index_);
  }

  void applyLists(AxisMethod& method) const {
    forEachItem("n", method, [&](const DeckNode& item, PieceMethod& piece) { readSize(item, piece); });
    forEachItem("basis", method, [&](const DeckNode& item, PieceMethod& piece) {
      std::tie(piece.basis, piece.namesBasis) = std::pair(scope_.choose<Basis>(item), true);
    });
    forEachItem("mapping", method, [&](const DeckNode& item, PieceMethod& piece) {
      std::tie(piece.mapping, piece.namesMapping) = std::pair(scope_.choose<Mapping>(item), true);
    });
    // A mapping that suits neither a piece nor the whole axis is a mistake, which a chart of the whole reports.
    if (const auto mapping = single("mapping");
        mapping && std::ranges::none_of(method.pieces, &PieceMethod::namesMapping)) {
      const Chosen<Mapping> typed = scope_.choose<Mapping>(*mapping);
      located(typed.place, [&] { return Chart(axis_.coordinate, axis_.interval, *typed.plugin); });
    }
  }

 private:
  std::optional<DeckNode> find(const std::string& key) const { return entry_ ? entry_->find(key) : std::nullopt; }

  std::optional<DeckNode> single(const std::string& key) const {
    const std::optional<DeckNode> node = find(key);
    return node && !node->isList() ? node : std::nullopt;
  }

  void readSize(const DeckNode& given, PieceMethod& piece) const {
    piece.isAutomatic = given.word() == "auto";
    if (piece.isAutomatic && !rule_.whyNotAutomatic.empty()) given.fail(rule_.whyNotAutomatic);
    const DeckNode size = piece.isAutomatic ? Deck::defaults().root().at("first-n", "16") : given;
    const double n = scope_.number(size);
    constexpr double roundOff = 1e-12;  // Empirical: n may be a formula, which can miss a whole number by round-off.
    if (std::abs(n - std::round(n)) > roundOff * n || n < 1)
      size.fail("n counts points, so it must be a whole number above 0, not " + shortNumber(n));
    if (n > mostPoints) size.fail(shortNumber(n) + " points are more than memory holds. Lower n");
    piece.n = std::lround(n);
  }

  std::vector<Break> listedBreaks(const DeckNode& list) const {
    const std::vector<DeckNode> items = list.items();
    if (items.size() >= mostPieces)
      list.fail(fmt::format("an axis may have {} pieces at most. List fewer breaks", mostPieces));
    const auto [from, to] = axis_.interval;
    std::vector<Break> breaks;
    for (const DeckNode& item : items) {
      const double x = scope_.number(item);
      if (!canBeCutAt(x, axis_)) {
        item.fail(
            fmt::format("the break at {} is outside {}, or on its end: it runs from {} to {}. Move the break between "
                        "the two, or remove it",
                        shortNumber(x), axis_.name, shortNumber(from), shortNumber(to)));
      }
      if (!breaks.empty() && x - breaks.back().at <= roundOffAt(x, axis_.interval))
        item.fail("the break at " + shortNumber(x) +
                  " does not lie above the one before it. List them in rising order, each once");
      breaks.push_back(breakAt(x, axis_.interval));
    }
    return breaks;
  }

  // A basis that is made for a ring has no ends.
  bool takesWalls(const PieceMethod& whole) const {
    constexpr Index trialSize = 16;
    if (!axis_.isPeriodic() || !whole.namesBasis) return true;
    try {
      whole.basis.plugin->grid(trialSize, {End{.conditions = {{1}}}, End{.conditions = {{1}}}});
      return true;
    } catch (const InputError&) {
      return false;
    }
  }

  template <class Apply>
  void forEachItem(const std::string& key, AxisMethod& method, const Apply& apply) const {
    const std::optional<DeckNode> list = find(key);
    if (!list || !list->isList()) return;
    const std::vector<DeckNode> items = list->items();
    if (items.size() != method.pieces.size()) {
      list->fail(
          fmt::format("the list has {} entries, and {} has {}. Give one for each piece, or a single value for all",
                      items.size(), axis_.name, describePieces(method.breaks, axis_)));
    }
    for (std::size_t p = 0; p < items.size(); ++p) apply(items[p], method.pieces[p]);
  }

  const std::optional<DeckNode>& entry_;
  int index_;
  const DomainAxis& axis_;
  const SizeRule& rule_;
  Scope& scope_;
};

template <class Interface>
std::string distinctNames(const std::vector<PieceMethod>& pieces, Chosen<Interface> PieceMethod::* member) {
  std::vector<std::string> names;
  for (const PieceMethod& piece : pieces) {
    if (std::ranges::count(names, (piece.*member).name) == 0) names.push_back((piece.*member).name);
  }
  return joined(names, " + ");
}

Accuracy readAccuracy(const std::optional<DeckNode>& section, const Problem& problem, Scope& scope) {
  const auto typed = [&](const std::string& key) { return section ? section->find(key) : std::nullopt; };
  const auto entry = [&](const std::string& key) { return typed(key).value_or(Deck::defaults().root().at(key, "1")); };
  Accuracy accuracy{scope.finiteNumber(entry("tolerance")), scope.number(entry("seconds"))};
  if (accuracy.tolerance <= 0 || accuracy.tolerance >= 1)
    entry("tolerance").fail("it is an error relative to the solution. Give a number between 0 and 1, such as 1e-8");
  if (!(accuracy.seconds > 0)) entry("seconds").fail("it limits the search for n. Give a number above 0, or inf");
  if (const auto tolerance = typed("tolerance")) accuracy.place = tolerance->place();
  if (!accuracy.place && hasStrayJump(problem))
    accuracy.tolerance = scope.number(Deck::defaults().root().at("tolerance-with-stray-jump", "1"));
  return accuracy;
}

SolverChoice readSolver(const std::optional<DeckNode>& section, Scope& scope) {
  SolverChoice choice;
  if (!section) return choice;
  section->allowOnly({"method", "tolerance", "iterations"});
  choice.place = section->place();
  if (const auto method = section->find("method")) {
    const std::vector<std::string> names{"auto", "direct", "iterative"};
    const auto found = std::ranges::find(names, method->word());
    if (found == names.end())
      method->fail("unknown method '" + method->text() + "'. " + suggestion(method->text(), names));
    choice.kind = static_cast<SolverChoice::Kind>(found - names.begin());
  }
  if (const auto tolerance = section->find("tolerance")) {
    constexpr double tightest = 1e-15;  // This is a few units of round-off, and the message below states it.
    choice.tolerance = scope.finiteNumber(*tolerance);
    if (choice.tolerance < tightest || choice.tolerance >= 1)
      tolerance->fail("it is an error relative to the solution. Give a number from 1e-15 to below 1, such as 1e-8");
  }
  if (const auto iterations = section->find("iterations")) {
    constexpr int most = 1'000'000;  // The limit is arbitrary, and the refusal below states it.
    choice.iterations = scope.wholeNumber(Formula(*iterations), 1, most, "give a whole number from 1 to a million");
  }
  return choice;
}

}  // namespace

Index AxisMethod::size() const {
  Index sum = 0;
  for (const PieceMethod& piece : pieces) sum += piece.n;
  return sum;
}

bool AxisMethod::isAutomatic() const { return std::ranges::any_of(pieces, &PieceMethod::isAutomatic); }
std::string AxisMethod::basisName() const { return distinctNames(pieces, &PieceMethod::basis); }
std::string AxisMethod::mappingName() const { return distinctNames(pieces, &PieceMethod::mapping); }

Chosen<Basis> defaultBasisFor(const DomainAxis& axis, Scope& scope, bool isThin) {
  return defaultFor<Basis>(axis, axis.place, scope, isThin);
}
Chosen<Mapping> defaultMappingFor(const DomainAxis& axis, Scope& scope) {
  return defaultFor<Mapping>(axis, axis.place, scope);
}

Method readMethod(const DeckNode& root, std::shared_ptr<const Problem>& problem, const SizeRule& rule, Scope& scope) {
  for (const char* key : {"discretization", "solver"}) {
    if (const auto unused = root.find(key); unused && problem->domain.axes.empty())
      unused->fail("without a domain there is no grid, and every solve is direct. Remove it");
  }
  const auto section = root.find("discretization");
  std::vector<std::string> keys = problem->domain.axisNames();
  keys.insert(keys.end(), {"tolerance", "seconds", "dealias"});
  if (section) section->allowOnly(keys);
  const auto dealias = section ? section->find("dealias") : std::nullopt;
  const Dealiasing dealiasing = dealias ? readDealiasing(*dealias, scope) : Dealiasing();
  const double padding = paddingFor(*problem, dealiasing);
  const SolverChoice solver = readSolver(root.find("solver"), scope);
  Method method;
  std::vector<std::optional<DeckNode>> entries;
  for (int a = 0; a < problem->domain.axisCount(); ++a) {
    entries.push_back(section ? section->find(problem->domain.axes[a].name) : std::nullopt);
    AxisMethod& own = method.axes.emplace_back(AxisReader(entries[a], a, rule, scope).withGivenBreaks(*problem));
    own.dealiasing = dealiasing;
    own.padding = padding;
    own.solver = solver;
  }
  problem = problemFor(method.axes, problem);
  cutAtRoughPoints(method.axes, problem);
  for (int a = 0; a < problem->domain.axisCount(); ++a)
    AxisReader(entries[a], a, rule, scope).applyLists(method.axes[a]);
  if ((section && (section->find("tolerance") || section->find("seconds"))) ||
      std::ranges::any_of(method.axes, &AxisMethod::isAutomatic))
    method.accuracy = readAccuracy(section, *problem, scope);
  return method;
}

}  // namespace lathe
