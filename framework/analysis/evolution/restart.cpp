#include "lathe/analysis/evolution/restart.hpp"

#include <fmt/core.h>
#include <fmt/format.h>

#include <iterator>
#include <set>

#include "lathe/analysis/evolution/evolution_analysis.hpp"
#include "lathe/analysis/setup.hpp"
#include "lathe/discrete/mesh/solution.hpp"

namespace lathe {
namespace {

// Another version of lathe may round a formula such as 2*pi/100 otherwise, so this allows some tens of rounding errors.
constexpr double formulaRoundOff = 1e-14;

bool isSame(double a, double b) {
  return a == b || std::abs(a - b) <= formulaRoundOff * std::min(std::abs(a), std::abs(b));
}

bool hasSameDomain(const Checkpoint& saved, const Checkpoint& run) {
  const auto agree = [](const Checkpoint::Axis& a, const Checkpoint::Axis& b) {
    return a.name == b.name && a.isPeriodic == b.isPeriodic && isSame(a.interval.from, b.interval.from) &&
           isSame(a.interval.to, b.interval.to);
  };
  return saved.coordinates == run.coordinates && saved.mode == run.mode &&
         std::ranges::equal(saved.axes, run.axes, agree);
}

std::string domainText(const Checkpoint& checkpoint) {
  std::string text = checkpoint.coordinates;
  for (const Checkpoint::Axis& axis : checkpoint.axes) {
    text += fmt::format(", {} in [{}, {}]{}", axis.name, axis.interval.from, axis.interval.to,
                        axis.isPeriodic ? " periodic" : "");
  }
  return checkpoint.mode == 0 ? text : text + ", mode " + std::to_string(checkpoint.mode);
}

// Adds a line for each constant that the text names, and for the constants that those name in turn.
void addConstants(const DeckNode& constants, std::string& text) {
  const auto isInName = [](unsigned char letter) { return std::isalnum(letter) != 0 || letter == '_' || letter > 127; };
  std::set<std::string> seen;
  for (std::size_t from = 0; from < text.size();) {
    std::size_t to = from;
    while (to < text.size() && isInName(text[to])) ++to;
    const std::string name = text.substr(from, to - from);
    if (const auto constant = seen.insert(name).second ? constants.find(name) : std::nullopt)
      text += name + ": " + constant->yaml() + "\n";
    from = to + 1;
  }
}

// Returns, as text, the parts of a deck that decide the solution's course. Constants that only set n or the end of the
// run are left out.
std::string problemText(const DeckNode& root) {
  std::string text;
  for (const std::string key : {"model", "tables"}) {
    if (const auto section = root.find(key)) text += key + ": " + section->yaml() + "\n";
  }
  std::vector<DeckNode> fields;
  for (const char* key : {"fields", "unknowns"}) {
    if (const auto section = root.find(key)) std::ranges::copy(section->entries(), std::back_inserter(fields));
  }
  for (const DeckNode& field : fields) {
    for (const DeckNode& entry : field.entries()) {
      if (entry.key() != "initial" && entry.key() != "initial-rate" && entry.key() != "exact")
        text += field.key() + "." + entry.key() + ": " + entry.yaml() + "\n";
    }
  }
  if (const auto constants = root.find("constants")) addConstants(*constants, text);
  return text;
}

bool hasSameStepping(const Checkpoint::Stepping& a, const Checkpoint::Stepping& b) {
  return a.integrator == b.integrator && a.order == b.order && isSame(a.fixedStep, b.fixedStep) &&
         isSame(a.tolerance, b.tolerance) && isSame(a.cfl, b.cfl);
}

bool hasPointsOf(const Checkpoint& saved, const Mesh& mesh) {
  // A grid point comes from a basis and a mapping, so this allows some hundreds of rounding errors.
  constexpr double pointRoundOff = 1e-13;
  const auto agree = [](double a, double b) {
    return a == b || std::abs(a - b) <= pointRoundOff * (1 + std::min(std::abs(a), std::abs(b)));
  };
  return std::ranges::equal(saved.axes, mesh.wholePoints(), [&](const Checkpoint::Axis& axis, View points) {
    return std::ranges::equal(axis.points, points, agree);
  });
}

std::vector<std::string> scalarsOf(const Problem& problem) {
  std::vector<std::string> names;
  for (const ScalarProblem& scalar : problem.scalars) names.push_back(scalar.name);
  return names;
}

// Puts the saved arrays in the order of this problem's scalars, with zeros for a helper that was not saved.
void adoptScalars(Checkpoint& saved, const Mesh& mesh) {
  const std::vector<std::string> names = scalarsOf(mesh.problem());
  const auto reorder = [&]<class Entry>(std::vector<Entry>& entries, const Entry& missing) {
    std::vector<Entry> ordered;
    for (const std::string& name : names) {
      const auto i = std::ranges::find(saved.scalars, name) - saved.scalars.begin();
      ordered.push_back(i < std::ssize(entries) ? std::move(entries[i]) : Entry(missing));
    }
    entries = std::move(ordered);
  };
  LoopState& loop = saved.loop;
  if (!std::ranges::is_permutation(saved.scalars, names)) loop.levelValues.clear();
  const Vector zeros(mesh.shape().size());
  for (std::vector<Vector>& level : loop.levelValues) reorder(level, zeros);
  reorder(loop.values, zeros);
  reorder(loop.peaks, 0.0);
  saved.scalars = names;
}

Deck deckOf(const Checkpoint& checkpoint, const std::string& place) {
  return {checkpoint.deck, place + ", in its deck"};
}

// Writes the saved method of an axis into the deck, since what a deck leaves out may have other defaults by now.
void pinMethod(Deck& deck, const Checkpoint::Axis& axis) {
  const std::string key = "discretization." + axis.name;
  const bool isCut = !axis.breaks.empty();
  deck.set(isCut ? fmt::format("{}.n=[{}]", key, fmt::join(axis.pieceSizes, ", "))
                 : fmt::format("{}.n={}", key, axis.n));
  deck.set(fmt::format("{}.breaks=[{}]", key, fmt::join(axis.breaks, ", ")));
  for (const auto& [kind, name] : {std::pair("basis", axis.basis), std::pair("mapping", axis.mapping)}) {
    if (!deck.root().at("discretization", "").at(axis.name, "").find(kind))
      deck.set(key + "." + kind + "=" + (isCut ? "[" + name + "]" : name));
  }
}

// Interpolates the saved values to the points of the mesh. Only the basis that made the values knows the function
// between its points, so the saved deck is read again.
void interpolate(Checkpoint& saved, const std::string& place, const Mesh& mesh) {
  Deck deck = deckOf(saved, place);
  for (const Checkpoint::Axis& axis : saved.axes) pinMethod(deck, axis);
  const std::shared_ptr<const Mesh> old = Setup(deck, evolutionAnalysis()).makeMesh();
  if (!hasPointsOf(saved, *old))
    refuse(place, "its deck no longer gives its grid. Go on with the lathe and the plugins that wrote it");
  adoptScalars(saved, *old);
  const Solution solution(*old, saved.loop.values, saved.loop.time);
  std::vector<AxisPoints> points;
  for (int a = 0; a < mesh.axisCount(); ++a) points.push_back(solution.atPositions(a, mesh[a].positions));
  for (std::size_t i = 0; i < saved.scalars.size(); ++i)
    saved.loop.values[i] = solution.evaluate(Expression::unknown(saved.scalars[i]), points);
  saved.readStates = nullptr;
  saved.loop.levelValues.clear();
}

// Hidden numbers and the helpers of a model depend on the deck and the integrator, and are computed anew.
std::vector<std::string> withoutHelpers(std::vector<std::string> names) {
  std::erase_if(names, [](const std::string& name) { return name.starts_with(helperMark); });
  return names;
}

// Refuses a checkpoint from which this run cannot go on.
void checkFit(const Checkpoint& saved, const Checkpoint& run, Interval span, const std::string& place) {
  if (!hasSameDomain(saved, run)) {
    refuse(place, "its domain is (" + domainText(saved) + "), and the deck's is (" + domainText(run) +
                      "). A restart must keep the domain");
  }
  if (!std::ranges::is_permutation(withoutHelpers(saved.scalars), withoutHelpers(run.scalars))) {
    refuse(place, "it holds " + joined(withoutHelpers(saved.scalars)) + ", and the deck solves for " +
                      joined(withoutHelpers(run.scalars)) + ". A restart must keep the fields and the unknowns");
  }
  // The last checkpoint of a run may lie past its end by a few rounding errors.
  constexpr double timeRoundOff = 1e-15;
  const double t = saved.loop.time;
  if (t > span.to + timeRoundOff * std::max(std::abs(span.from), std::abs(span.to)))
    refuse(place, fmt::format("it is at t = {}, past the end at {}. Raise time.end", t, span.to));
  if (t < span.from)
    refuse(place, fmt::format("it is at t = {}, before the start at {}. Lower time.start", t, span.from));
  if (!std::ranges::all_of(saved.loop.values, team::allFinite))
    refuse(place, "its values are not finite. Use an earlier checkpoint");
}

}  // namespace

Checkpoint describeRun(const Deck& deck, const Mesh& mesh, const TimeMethod& method) {
  Checkpoint run;
  run.deck = deck.yaml();
  run.coordinates = mesh.problem().domain.system->name();
  run.mode = mesh.problem().domain.mode;
  run.stepping = {method.integrator.name, method.integrator.plugin->order(), method.varies() ? 0 : method.step,
                  method.tolerance.value_or(0), method.cfl.value_or(0)};
  for (int a = 0; a < mesh.axisCount(); ++a) {
    const DomainAxis& axis = mesh.problem().domain.axes[a];
    const AxisMethod& along = mesh[a].method;
    Checkpoint::Axis& own = run.axes.emplace_back(
        Checkpoint::Axis{axis.name, mesh[a].positions, axis.interval, axis.isPeriodic(), along.size()});
    for (const Break& one : along.breaks) own.breaks.push_back(one.at);
    for (const PieceMethod& piece : along.pieces) {
      own.basis += (own.basis.empty() ? "" : ",") + piece.basis.name;
      own.mapping += (own.mapping.empty() ? "" : ",") + piece.mapping.name;
      if (axis.isCut) own.pieceSizes.push_back(static_cast<double>(piece.n));
    }
  }
  run.scalars = scalarsOf(mesh.problem());
  return run;
}

Resumption resumptionFrom(Checkpoint saved, const std::string& place, const Deck& deck, const Mesh& mesh,
                          const TimeMethod& method) {
  const Checkpoint run = describeRun(deck, mesh, method);
  checkFit(saved, run, mesh.problem().span(), place);
  // Both decks go through the same reader and printer, so the way in which the saved one was printed plays no part.
  const bool sameProblem = problemText(deckOf(saved, place).root()) == problemText(deckOf(run, place).root());
  if (!hasPointsOf(saved, mesh)) interpolate(saved, place, mesh);
  adoptScalars(saved, mesh);
  for (std::size_t i = 0; i < saved.scalars.size(); ++i)
    saved.loop.peaks[i] = std::max(saved.loop.peaks[i], team::maxAbs(saved.loop.values[i]));
  return {std::move(saved.loop), sameProblem, hasSameStepping(saved.stepping, run.stepping),
          std::move(saved.readStates)};
}

}  // namespace lathe
