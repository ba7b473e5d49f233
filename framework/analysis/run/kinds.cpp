#include "lathe/analysis/run/kinds.hpp"

#include <algorithm>
#include <ranges>

#include "lathe/analysis/continuation/continuation_analysis.hpp"
#include "lathe/analysis/eigen/eigen_analysis.hpp"
#include "lathe/analysis/evolution/evolution_analysis.hpp"
#include "lathe/analysis/onset/onset_analysis.hpp"
#include "lathe/analysis/steady/steady_analysis.hpp"

namespace lathe {
namespace {

// The first kind whose section is present takes the deck, so the kind without a section comes last.
const std::vector<AnalysisKind>& analysisKinds() {
  static const std::vector kinds{evolutionAnalysis(), onsetAnalysis(), eigenAnalysis(), continuationAnalysis(),
                                 steadyAnalysis()};
  return kinds;
}

std::vector<std::string> sectionsOf(const AnalysisKind& kind) {
  std::vector<std::string> sections = kind.furtherSections;
  if (!kind.section.empty()) sections.insert(sections.begin(), kind.section);
  return sections;
}

std::vector<std::string> allSections() {
  std::vector<std::string> keys = statementSections();
  keys.insert(keys.end(), {"discretization", "solver"});
  for (const AnalysisKind& kind : analysisKinds()) {
    for (const std::string& key : sectionsOf(kind)) {
      if (std::ranges::count(keys, key) == 0) keys.push_back(key);
    }
  }
  keys.insert(keys.end(), {"output", "study"});
  return keys;
}

const AnalysisKind& kindOf(const DeckNode& root) {
  const AnalysisKind& chosen = *std::ranges::find_if(
      analysisKinds(), [&](const AnalysisKind& kind) { return kind.section.empty() || root.find(kind.section); });
  // Several kinds may read a section. The last of them is the plainest, and gives the message.
  for (const AnalysisKind& other : analysisKinds() | std::views::reverse) {
    for (const std::string& key : sectionsOf(other)) {
      const auto section = root.find(key);
      if (section && std::ranges::count(sectionsOf(chosen), key) == 0)
        section->fail("it is for " + other.subject + ". Remove either this section, or " + chosen.section);
    }
  }
  return chosen;
}

}  // namespace

Setup readSetup(const Deck& deck) {
  deck.root().allowOnly(allSections());
  return {deck, kindOf(deck.root())};
}

}  // namespace lathe
