#include "lathe/embed/embed.hpp"

#include "lathe/analysis/run/run.hpp"
#include "lathe/deck/formats/typed_list.hpp"
#include "lathe/runtime/context.hpp"

namespace lathe {
namespace {

Result solveWith(const Deck& deck, const SolveOptions& options) {
  const RunContext context({.threads = options.threads});
  return run(deck, {options.output});
}

}  // namespace

Result solveDeck(const Teuchos::ParameterList& deck, const SolveOptions& options) {
  return solveWith(deckFrom(deck), options);
}

Result solveDeck(const std::filesystem::path& deck, const SolveOptions& options) {
  return solveWith(Deck::read(deck), options);
}

}  // namespace lathe
