#include "lathe/study/study.hpp"

#include "lathe/deck/choice.hpp"
#include "lathe/deck/text_file.hpp"
#include "lathe/expression/symbols.hpp"
#include "lathe/expression/syntax.hpp"
#include "lathe/runtime/loading/registry.hpp"
#include "lathe/runtime/ranks/team.hpp"
#include "lathe/runtime/stopwatch.hpp"
#include "lathe/study/workers.hpp"

namespace lathe {
namespace {

// docs/decks.md states this limit, and the message below repeats it. Empirical: each run takes some memory and disk.
constexpr double mostRuns = 2e6;
// Only a study of up to this many runs keeps their fields, as docs/reports.md states. Empirical: portraits are large.
constexpr Index mostRunsWithPortraits = 256;

std::optional<double> numberIn(const std::string& text) { return plainNumber(trimmed(withPlainSigns(text))); }

// Returns the ends of a range such as "0..499", or none if the node is no range.
std::optional<std::pair<Index, Index>> rangeIn(const DeckNode& node) {
  // A double holds every whole number up to 2^53, which is about 9e15.
  constexpr double largestEnd = 1e15;
  const std::string text = node.yaml();
  const std::size_t dots = text.find("..");
  if (!node.isText() || dots == std::string::npos || text.find('/') != std::string::npos) return std::nullopt;
  const double first = numberIn(text.substr(0, dots)).value_or(NAN);
  const double last = numberIn(text.substr(dots + 2)).value_or(NAN);
  if (first != std::round(first) || last != std::round(last) || first > last || std::max(-first, last) > largestEnd)
    node.fail("a range is two whole numbers, the lower first, as in 0..499");
  return std::pair<Index, Index>(first, last);
}

void requireFewEnoughRuns(const DeckNode& vary) {
  double runs = 1;
  for (const DeckNode& list : vary.entries()) {
    double values = 0;
    for (const DeckNode& item : list.items()) {
      const auto range = rangeIn(item);
      values += range ? static_cast<double>(range->second - range->first + 1) : 1;
    }
    if (values == 0) list.fail("the list is empty. Give at least one value");
    runs *= values;
  }
  if (runs > mostRuns) vary.fail("it has " + shortNumber(runs) + " runs, and the limit is two million. Vary less");
}

// Returns a key that is the same for runs with the same bases, mappings and integrator.
std::string basesOf(const Result& result) {
  std::string names;
  for (const Result::Axis& axis : result.axes) names += axis.basis + " " + axis.mapping + " ";
  return names + (result.time ? result.time->integrator : "");
}

Vector difference(Vector samples, View reference) {
  addScaled(-1, reference.first(samples.size()), samples);
  return samples;
}

// Returns the distance from each eigenvalue to the nearest of the reference, since a coarse run may lack some. Both
// lists hold real and imaginary parts in turn.
Vector distancesToNearest(View parts, View reference) {
  Vector distances(parts.size() / 2, INFINITY);
  for (std::size_t k = 0; k < distances.size(); ++k) {
    for (std::size_t j = 0; j < reference.size(); j += 2) {
      distances[k] =
          std::min(distances[k], std::hypot(parts[2 * k] - reference[j], parts[2 * k + 1] - reference[j + 1]));
    }
  }
  return distances;
}

void addOnce(std::vector<std::string>& names, const std::string& name) {
  if (std::ranges::count(names, name) == 0) names.push_back(name);
}

}  // namespace

Study::Study(Deck deck) : deck_(std::move(deck)) {
  const DeckNode section = deck_.root().at("study", "{vary: {discretization.x.n: [16, 32, 64]}}");
  section.allowOnly({"vary"});
  const DeckNode vary = section.at("vary", "{discretization.x.n: [16, 32, 64]}");
  requireFewEnoughRuns(vary);
  for (const DeckNode& list : vary.entries()) addKey(list);
  if (layout_.keys.empty()) vary.fail("nothing varies. Add a dotted key with a list of values");
  if (const auto title = deck_.root().find("title")) layout_.title = title->text();
  layout_.deck = deck_.yaml();
}

void Study::addKey(const DeckNode& list) {
  StudyLayout::Key& key = layout_.keys.emplace_back(StudyLayout::Key{list.key(), {}});
  auto& nodes = values_.emplace_back();
  for (const DeckNode& item : list.items()) {
    const auto range = rangeIn(item);
    if (!range) {
      key.values.push_back({item.yaml(), numberIn(item.yaml())});
      nodes.emplace_back(item);
      continue;
    }
    for (Index value = range->first; value <= range->second; ++value)
      key.values.push_back({std::to_string(value), value});
    nodes.resize(key.values.size());
  }
  runs_ *= std::ssize(key.values);
}

std::vector<std::size_t> Study::choiceOf(Index run) const {
  std::vector<std::size_t> choice(layout_.keys.size());
  for (std::size_t k = choice.size(); k-- > 0; run /= std::ssize(layout_.keys[k].values))
    choice[k] = run % layout_.keys[k].values.size();
  return choice;
}

// Does one run in a worker, and returns its packed record.
std::string Study::performRun(Index run) {
  // Empirical: in a longer run the cost of a first use is lost, and repeating the run would be costly.
  constexpr double longestRepeatedSeconds = 0.2;
  RunRecord record;

  try {
    Deck deck = deck_;
    deck.set("study=null");
    const std::vector<std::size_t> choice = choiceOf(run);
    for (std::size_t k = 0; k < choice.size(); ++k) {
      const StudyLayout::Key& key = layout_.keys[k];
      if (const auto& node = values_[k][choice[k]]) {
        deck.set(key.name, *node);
      } else {
        deck.set(key.name + "=" + key.values[choice[k]].text);
      }
    }
    const auto keepSample = [&](const Answer& answer) {
      record.sample = sampleOf(answer, runs_ <= mostRunsWithPortraits);
    };
    record.result = lathe::run(deck, {.output = std::nullopt, .inspect = keepSample});
    // The first use of a method loads its plugin and touches new memory, which is no part of its cost.
    const bool isFirst = std::ranges::count(warmed_, basesOf(record.result)) == 0;
    addOnce(warmed_, basesOf(record.result));
    if (isFirst && record.result.seconds.total < longestRepeatedSeconds) record.result = lathe::run(deck, {});
  } catch (const std::bad_alloc&) {
    record.result.failure = "memory ran out. Lower n";
  } catch (...) {
    record.result.failure = describeFailure();
  }
  return packed(record);
}

// Adds a finished run's columns to the layout, and keeps track of the finest run of each problem.
void Study::registerRun(Index run, const RunRecord& record) {
  const auto& [result, sample] = record;
  failures_ += result.failure ? 1 : 0;
  for (const Result::FieldError& error : result.errors) addOnce(layout_.errorFields, error.field);
  for (const auto& [name, value] : result.probes) addOnce(layout_.probes, name);
  for (const auto& [name, value] : result.namedEvents()) addOnce(layout_.events, name);
  if (result.eigenvalues)
    layout_.eigenvalues = std::max(layout_.eigenvalues.value_or(0), std::ssize(*result.eigenvalues));
  layout_.hasCondition = layout_.hasCondition || result.condition;
  if (!result.errors.empty() && layout_.reference == StudyLayout::Reference::none)
    layout_.reference = StudyLayout::Reference::exact;
  if (sample.names.empty()) return;

  Group& group = groups_[sample.problem];
  const Finest own{run, result.time ? result.time->step : 0, result.unknowns, sample.unresolved, sample.timeOrder};
  Finest& finest = group.byBases.try_emplace(basesOf(result), own).first->second;
  const auto coarseness = [](const Finest& one) {
    return std::tuple(one.step, -one.timeOrder, -one.unknowns, one.unresolved, -one.run);
  };
  if (coarseness(own) < coarseness(finest)) finest = own;
  if (++group.members == 1) return;
  layout_.reference = StudyLayout::Reference::finestRun;
  for (const std::string& name : sample.names) addOnce(layout_.errorFields, name);
}

// Returns the run that a sample is compared with. The points of different bases do not count alike, so among their
// finest runs the best resolved wins.
std::optional<Index> Study::referenceFor(const ComparisonSample& sample) const {
  if (sample.names.empty()) return std::nullopt;
  return std::ranges::min_element(groups_.at(sample.problem).byBases, {},
                                  [](const auto& entry) {
                                    return std::tuple(entry.second.step, -entry.second.timeOrder,
                                                      entry.second.unresolved, -entry.second.run);
                                  })
      ->second.run;
}

Result Study::result(Index run) const {
  if (!store_) throw std::logic_error("the study has not been performed");
  auto [result, sample] = store_->get(run);
  if (const auto reference = referenceFor(sample); reference && *reference != run) {
    const ComparisonSample finest = store_->get(*reference).sample;
    for (std::size_t f = 0; f < sample.names.size() && sample.names == finest.names; ++f) {
      const Vector gap = sample.isSpectrum ? distancesToNearest(sample.samples[f], finest.samples[f])
                                           : difference(sample.samples[f], finest.samples[f]);
      result.errors.push_back(
          {sample.names[f], maxAbs(gap), std::sqrt(dot(gap, gap) / static_cast<double>(gap.size()))});
    }
  }
  return result;
}

void Study::writeReports(Staging& staging) {
  std::vector<Chosen<Writer>> writers;
  std::vector<std::unique_ptr<StudyRecording>> recordings;
  for (const DeckNode& node : Deck::defaults().root().at("study-formats", "[]").items()) {
    const auto asTyped = [](const Formula& formula, const Parameter& /*parameter*/) {
      return Expression(numberIn(formula.text()).value_or(NAN));
    };
    const Writer& writer = *writers.emplace_back(PluginChoice(node, Writer::kind).create<Writer>(asTyped)).plugin;
    if (auto recording = writer.openStudy(layout_, staging.path())) recordings.push_back(std::move(recording));
  }
  for (Index run = 0; run < runs_; ++run) {
    const Result one = result(run);
    for (const auto& recording : recordings) recording->add(choiceOf(run), one);
    if (!store_ || runs_ > mostRunsWithPortraits) continue;
    if (const auto portrait = store_->get(run).sample.portrait) {
      for (const auto& recording : recordings) recording->addPortrait(choiceOf(run), *portrait);
    }
  }
  for (const auto& recording : recordings) recording->close();
  staging.writeText("deck-as-run.yaml", layout_.deck);
  files_ = staging.commit();
}

void Study::perform(const RunOptions& options) {
  const auto output = deck_.root().find("output");
  const auto formats = output ? output->find("formats") : std::nullopt;
  std::optional<Staging> staging;
  if (options.output && (!formats || !formats->items().empty()))
    team::onLeader([&] { staging.emplace(*options.output); });

  RecordStore& store = store_.emplace(runs_);
  Index done = 0;
  const auto finished = [&](Index run, const std::string& bytes) {
    store.put(run, bytes);
    registerRun(run, unpacked(bytes));
    if (options.progress) options.progress(++done, runs_);
  };
  doOnRanks({runs_, [this](Index run) { return performRun(run); }, finished,
             [&](Index run, const std::string& cause) {
               RunRecord record;
               record.result.failure = cause;
               finished(run, packed(record));
             }});
  if (failures_ == runs_)
    throw InputError("every run of the study failed, the first with: " + result(0).failure.value_or(""));
  if (staging) writeReports(*staging);
}

}  // namespace lathe
