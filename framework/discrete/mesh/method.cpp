#include "lathe/discrete/mesh/method.hpp"

#include "lathe/discrete/mesh/padding.hpp"

namespace lathe {
namespace {

constexpr double mostPoints = 2e9;  // LAPACK and FFTW count in 32 bits, and this is just below 2^31.

// A default has no line in the deck, so messages about it point to the axis.
template <class Interface>
Chosen<Interface> chosenFor(const DomainAxis& axis, const std::optional<DeckNode>& entry, Scope& scope) {
  if (const auto typed = entry ? entry->find(Interface::kind) : std::nullopt) return scope.choose<Interface>(*typed);
  const char* finiteKind = axis.isPeriodic() ? "periodic" : "finite";
  const DeckNode byKind = Deck::defaults().root().at(Interface::kind, "{finite: ...}");
  Chosen<Interface> chosen =
      scope.choose<Interface>(byKind.at(axis.interval.isFinite() ? finiteKind : "infinite", "a plugin"));
  chosen.place = (entry ? entry->place() : axis.place) + ": the default " + Interface::kind + " '" + chosen.name + "'";
  return chosen;
}

AxisMethod readAxisMethod(const DomainAxis& axis, const std::optional<DeckNode>& entry, const SizeRule& rule,
                          Scope& scope) {
  if (entry) entry->allowOnly({"basis", "n", "mapping"});
  const auto typed = entry ? entry->find("n") : std::nullopt;
  const DeckNode given = typed ? *typed : Deck::defaults().root().at(rule.defaultKey, "auto");
  const bool isAutomatic = given.word() == "auto";
  if (isAutomatic && !rule.whyNotAutomatic.empty()) given.fail(rule.whyNotAutomatic);
  const DeckNode size = isAutomatic ? Deck::defaults().root().at("first-n", "16") : given;
  const double n = scope.number(size);
  constexpr double roundOff = 1e-12;  // Empirical: n may be a formula, which can miss a whole number by round-off.
  if (std::abs(n - std::round(n)) > roundOff * n || n < 1)
    size.fail("n counts points, so it must be a whole number above 0, not " + shortNumber(n));
  if (n > mostPoints) size.fail(shortNumber(n) + " points are more than memory holds. Lower n");
  return {chosenFor<Basis>(axis, entry, scope), chosenFor<Mapping>(axis, entry, scope), std::lround(n),
          typed ? typed->place() : axis.place, isAutomatic};
}

Accuracy readAccuracy(const std::optional<DeckNode>& section, Scope& scope) {
  const auto typed = [&](const std::string& key) { return section ? section->find(key) : std::nullopt; };
  const auto entry = [&](const std::string& key) { return typed(key).value_or(Deck::defaults().root().at(key, "1")); };
  Accuracy accuracy{scope.finiteNumber(entry("tolerance")), scope.number(entry("seconds"))};
  if (accuracy.tolerance <= 0 || accuracy.tolerance >= 1)
    entry("tolerance").fail("it is an error relative to the solution. Give a number between 0 and 1, such as 1e-8");
  if (!(accuracy.seconds > 0)) entry("seconds").fail("it limits the search for n. Give a number above 0, or inf");
  if (const auto tolerance = typed("tolerance")) accuracy.place = tolerance->place();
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

Chosen<Basis> defaultBasisFor(const DomainAxis& axis, Scope& scope) {
  return chosenFor<Basis>(axis, std::nullopt, scope);
}

Method readMethod(const DeckNode& root, const Problem& problem, const SizeRule& rule, Scope& scope) {
  for (const char* key : {"discretization", "solver"}) {
    if (const auto unused = root.find(key); unused && problem.domain.axes.empty())
      unused->fail("without a domain there is no grid, and every solve is direct. Remove it");
  }
  const auto section = root.find("discretization");
  std::vector<std::string> keys = problem.domain.axisNames();
  keys.insert(keys.end(), {"tolerance", "seconds", "dealias"});
  if (section) section->allowOnly(keys);
  const auto dealias = section ? section->find("dealias") : std::nullopt;
  const Dealiasing dealiasing = dealias ? readDealiasing(*dealias, scope) : Dealiasing();
  const double padding = paddingFor(problem, dealiasing);
  const SolverChoice solver = readSolver(root.find("solver"), scope);
  Method method;
  for (const DomainAxis& axis : problem.domain.axes) {
    AxisMethod& own =
        method.axes.emplace_back(readAxisMethod(axis, section ? section->find(axis.name) : std::nullopt, rule, scope));
    own.dealiasing = dealiasing;
    own.padding = padding;
    own.solver = solver;
  }
  if ((section && (section->find("tolerance") || section->find("seconds"))) ||
      std::ranges::any_of(method.axes, &AxisMethod::isAutomatic))
    method.accuracy = readAccuracy(section, scope);
  return method;
}

}  // namespace lathe
