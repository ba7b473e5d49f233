#include <CLI/CLI.hpp>
#include <fstream>
#include <iostream>
#include <sstream>

#include "commands.hpp"
#include "lathe/io/json.hpp"
#include "lathe/numerics/error.hpp"
#include "lathe/numerics/threads.hpp"
#include "lathe/runtime/context.hpp"
#include "lathe/runtime/interruption.hpp"
#include "lathe/runtime/log.hpp"
#include "lathe/runtime/process.hpp"
#include "lathe/runtime/ranks/launch.hpp"
#include "terminal.hpp"

namespace lathe::driver {
namespace {

constexpr int computationFailed = 1;
constexpr int inputWrong = 2;
constexpr int signalled = 128;  // plus the signal, as shells report it

struct Options {
  std::string deck;
  std::vector<std::string> assignments;
  std::vector<std::string> variations;
  std::string output;
  std::optional<std::string> restart;
  PluginUnderTest plugin;
  bool markdown = false;
  int threads = Launch::isParallel() ? 1 : availableCores();
  bool json = false;
  bool verbose = false;
};

void defineCommands(CLI::App& app, Options& options) {
  app.set_version_flag("--version", "lathe " LATHE_VERSION);
  app.require_subcommand(1);
  for (CLI::App* command : {app.add_subcommand("run", "Solve a deck"),
                            app.add_subcommand("study", "Run every combination in a deck's study.vary, and compare"),
                            app.add_subcommand("check", "Validate a deck without solving it")}) {
    command->add_option("DECK", options.deck, "A YAML or Teuchos XML file")->required();
    command->add_option("--set", options.assignments, "Replace the value at a dotted key; null removes it")
        ->type_name("KEY=VALUE")
        ->allow_extra_args(false);
    command->add_option("--output", options.output, "Where results go; results/<deck name> by default")
        ->type_name("FOLDER");
    command
        ->add_option("--threads", options.threads, "How many cores to use; all by default, and one for each MPI rank")
        ->check(CLI::Range(1, 1024))
        ->type_name("N");
    command->add_flag("--verbose", options.verbose, "Log each stage to standard error");
  }
  app.get_subcommand("run")->add_option("--restart", options.restart, "Go on from a checkpoint")->type_name("FILE");
  app.get_subcommand("study")
      ->add_option("--vary", options.variations, "Add or replace an entry of study.vary")
      ->type_name("KEY=LIST")
      ->allow_extra_args(false);
  CLI::App* listing = app.add_subcommand("plugins", "List the plugins, or document one");
  listing->add_flag("--markdown", options.markdown, "Print the reference page of all")
      ->excludes(listing->add_option("NAME", options.plugin.name, "A plugin's name"));
  CLI::App* scaffold = app.add_subcommand("new-plugin", "Write a working plugin project");
  CLI::App* suite = app.add_subcommand("check-plugin", "Test a plugin against the contract of its interface");
  for (CLI::App* command : {scaffold, suite}) {
    command->add_option("KIND", options.plugin.kind, joined(pluginKinds()))->required();
    command->add_option("NAME", options.plugin.name, "As decks will spell it")->required();
  }
  scaffold->add_option("FOLDER", options.output, "A new or empty one")->required();
  suite->add_option("--set", options.plugin.assignments, "Give one of its parameters")
      ->type_name("PARAMETER=VALUE")
      ->allow_extra_args(false);
  suite->add_option("--deck", options.plugin.deck, "Also run a deck that uses it and has an exact solution")
      ->type_name("FILE");
  app.add_subcommand("schema", "Print the JSON Schema of decks, for editors");
  for (CLI::App* command : app.get_subcommands({}))
    command->add_flag("--json", options.json, "Print one JSON object and nothing else");
}

Deck deckOf(const Options& options) {
  Deck deck = Deck::read(options.deck);
  for (const std::string& assignment : options.assignments) deck.set(assignment);
  for (const std::string& variation : options.variations) deck.vary(variation);
  return deck;
}

std::filesystem::path folderOf(const Options& options) {
  return options.output.empty() ? "results" / std::filesystem::path(options.deck).stem()
                                : std::filesystem::path(options.output);
}

void performStudy(const Options& options, bool prints) {
  Study study(deckOf(options));
  {
    ProgressLine progress("run");
    study.perform({folderOf(options), [&](Index done, Index runs) { progress.show(done, runs); }});
  }
  if (!prints) return;
  if (!options.json) {
    std::cout << summaryOf(study);
    return;
  }
  // Run by run, since there may be more than memory holds.
  std::cout << R"({"status":"ok",)"
            << (study.layout().reference == StudyLayout::Reference::finestRun ? R"("reference":"finest-run",)" : "")
            << R"("runs":[)";
  for (Index run = 0; run < study.runs(); ++run)
    std::cout << (run > 0 ? ",\n" : "") << toJson(study.layout(), study.choiceOf(run), study.result(run));
  std::cout << R"(],"warnings":[]})" << '\n';
}

void solveOrCheck(const Options& options, bool solves, bool prints) {
  const Deck deck = deckOf(options);
  std::vector<std::string> plan;
  const Result result = [&] {
    ProgressLine progress("step");
    if (!solves) {
      CheckedDeck checked = check(deck);
      plan = std::move(checked.plan);
      return checked.result;
    }
    return run(deck, {.output = folderOf(options),
                      .progress = [&](Index taken, Index steps) { progress.show(taken, steps); },
                      .restart = options.restart,
                      .catchesSignals = true});
  }();
  if (!prints) return;
  for (const std::string& warning : result.warnings) logWarning("{}", warning);
  std::cout << (options.json ? toJson(result) + "\n" : summaryOf(result, plan));
}

// Returns the exit status.
int perform(const std::string& command, const Options& options, bool prints) {
  if (command == "check-plugin") {
    const std::vector<Verdict> verdicts = checkPlugin(options.plugin);
    std::cout << reportOf(verdicts, options.json);
    return std::ranges::count(verdicts, Verdict::Status::failed, &Verdict::status) == 0 ? 0 : computationFailed;
  }
  if (command == "plugins")
    std::cout << (options.markdown ? pluginReference() : pluginListing(options.plugin.name, options.json));
  if (command == "new-plugin")
    std::cout << newPlugin(options.plugin.kind, options.plugin.name, options.output, options.json);
  if (command == "schema") std::cout << deckSchema();
  if (command == "study") performStudy(options, prints);
  if (command == "run" || command == "check") solveOrCheck(options, command == "run", prints);
  return 0;
}

// What all ranks must agree on.
std::string taskOf(const std::vector<std::string>& words, const Options& options) {
  std::ostringstream text;
  text << joined(words, "\n");
  if (std::error_code ignored; std::filesystem::is_regular_file(options.deck, ignored))
    text << std::ifstream(options.deck).rdbuf();
  return text.str();
}

std::string usageMistake(const CLI::ParseError& failure, const std::vector<std::string>& words) {
  const std::vector<std::string> commands{"run", "study", "check", "plugins", "new-plugin", "check-plugin", "schema"};
  if (words.empty() || std::ranges::count(commands, words[0]) == 0) {
    return words.empty() ? "a command is missing. Try 'lathe run DECK', or 'lathe --help'"
                         : "unknown command '" + words[0] + "'. " + suggestion(words[0], commands);
  }
  return std::string(failure.what()) + ". See 'lathe " + words[0] + " --help'";
}

int dispatch(int argc, char** argv) {
  CLI::App app("Solves partial differential equations with spectral and finite-difference methods.", "lathe");
  Options options;
  defineCommands(app, options);
  const std::vector<std::string> words(argv + 1, argv + argc);
  Launch launch;
  const auto fail = [&](const std::string& message, int status) {
    return launch.leave(status, [&] {
      logError("{}", message);
      if (options.json) std::cout << failureJson(message) << '\n' << std::flush;
    });
  };
  std::string mistake;
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& done) {
    return app.exit(done);
  } catch (const CLI::ParseError& failure) {
    mistake = usageMistake(failure, words);
    options.json = std::ranges::count(words, "--json") > 0;
  }
  const RunContext context({.threads = options.threads, .isVerbose = options.verbose});
  try {
    if (mistake.empty()) tuneProcess();
    if (Launch::isParallel()) launch.join(taskOf(words, options));
    if (!mistake.empty()) throw InputError(mistake);

    const bool isShared = !options.deck.empty();
    const int status = isShared || launch.printsResult()
                           ? perform(app.get_subcommands()[0]->get_name(), options, launch.printsResult())
                           : 0;
    if (std::cout.flush()) return launch.leave(status, [] {});
    options.json = false;
    return fail("cannot write to standard output", computationFailed);
  } catch (const InputError& failure) {
    return fail(failure.what(), inputWrong);
  } catch (const Interrupted& stop) {
    return fail(stop.what(), signalled + stop.signal());
  } catch (const std::bad_alloc&) {
    return fail(options.deck + ": memory ran out. Lower n, or choose a basis with banded matrices", computationFailed);
  } catch (...) {
    return fail(describeFailure(), computationFailed);
  }
}

}  // namespace
}  // namespace lathe::driver

int main(int argc, char** argv) { return lathe::driver::dispatch(argc, argv); }
