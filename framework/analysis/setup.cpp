#include "lathe/analysis/setup.hpp"

#include <algorithm>

#include "lathe/problem/passes/formulate.hpp"

namespace lathe {
namespace {

std::shared_ptr<const Statement> statementFor(const AnalysisKind& kind, const DeckNode& root) {
  Statement statement = readStatement(root);
  if (kind.declare != nullptr) kind.declare(root, statement);
  return std::make_shared<Statement>(std::move(statement));
}

}  // namespace

Setup::Setup(Deck source, const AnalysisKind& kind)
    : deck(std::move(source)), scope(statementFor(kind, deck.root())), analysis(kind.read(deck.root(), scope)) {
  const DeckNode root = deck.root();
  const Analysis::Traits traits = analysis->traits();
  // So far the domain, the constants and the analysis's own section have been evaluated.
  std::vector<Analysis::VariedConstant> unused = traits.parameters;
  std::erase_if(unused, [&](const Analysis::VariedConstant& constant) { return scope.isUsed(constant.name); });
  problem = formulate(scope, traits.dependence);
  for (const auto& [name, place] : unused) {
    if (!problem->constants.contains(name))
      refuse(place, "the problem does not depend on " + name + ". Choose another constant");
  }

  const std::set<std::string> inMethod =
      scope.namesUsedBy([&] { method = readMethod(root, *problem, traits.sizes, scope); });
  for (const auto& [name, place] : traits.parameters) {
    if (inMethod.contains(name))
      root.at("discretization", "")
          .fail("it depends on " + name +
                ", which varies during the run, and that needs one grid. Give it fixed values");
  }
  if (method.accuracy.place && std::ranges::none_of(method.axes, &AxisMethod::isAutomatic))
    warnings.add(*method.accuracy.place, "every axis has its n, so this has no effect. Write `n: auto` to use it");
}

}  // namespace lathe
