#include "workload.hpp"

#include <fmt/core.h>

namespace lathe::benchmarks {

Deck Workload::deck() const {
  Deck deck = Deck::read(LATHE_SOURCE "/" + file);
  for (const std::string& assignment : assignments) deck.set(assignment);
  return deck;
}

std::vector<std::string> Workload::command() const {
  std::vector<std::string> words{LATHE_PROGRAM, "run", LATHE_SOURCE "/" + file, "--json", "--set", "output.formats=[]"};
  for (const std::string& assignment : assignments) words.insert(words.end(), {"--set", assignment});
  words.insert(words.end(), {"--threads", "1"});
  return words;
}

Workload helmholtz(int degree) {
  return {"inputs/5-cylinders/helmholtz-dirichlet.yaml", {fmt::format("constants.M={}", degree)}};
}

}  // namespace lathe::benchmarks
