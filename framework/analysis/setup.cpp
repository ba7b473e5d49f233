#include "lathe/analysis/setup.hpp"

#include <algorithm>
#include <limits>

#include "lathe/discrete/mesh/cutting.hpp"
#include "lathe/problem/passes/formulate.hpp"

namespace lathe {
namespace {

std::shared_ptr<const Statement> statementFor(const AnalysisKind& kind, const DeckNode& root) {
  Statement statement = readStatement(root);
  if (kind.declare != nullptr) kind.declare(root, statement);
  return std::make_shared<Statement>(std::move(statement));
}

// The deck's value of a varied constant may take away a jump or a point source that the run then meets. A few units of
// round-off keep it.
std::shared_ptr<const Problem> withoutVanishingTerms(const std::shared_ptr<const Problem>& problem,
                                                     const Analysis::Traits& traits, Scope& scope) {
  constexpr double roundOff = 4 * std::numeric_limits<double>::epsilon();
  ParameterValues beside;
  for (const Analysis::VariedConstant& constant : traits.parameters) {
    const double value = scope.evaluate(constant.name).scalar().number().value_or(0);
    beside[constant.name] = value == 0 ? roundOff * roundOff : value * (1 + roundOff);
  }
  try {
    return beside.empty() ? problem : withParameters(*problem, beside);
  } catch (const InputError&) {
    return problem;  // The constant takes only whole numbers.
  }
}

}  // namespace

std::shared_ptr<const Mesh> Setup::makeMesh() const {
  // Empirical: a search reaches a layer by raising n about as cheaply as by breaks if the first grid is too coarse by
  // no more than this. A ring would lose its fast transform, and a layer of the initial values does not stay.
  constexpr double mostWidthsIfGiven = 2;
  constexpr double mostWidthsIfAutomatic = 12;
  constexpr double mostWidthsIfCostly = 128;
  auto mesh = std::make_shared<const Mesh>(problem, method.axes);
  for (int a = 0; a < mesh->axisCount(); ++a) {
    if (!method.axes[a].hasAutomaticBreaks) continue;
    std::vector<ThinLayer> layers = roughnessOf(*problem).layers[a];
    std::erase_if(layers, [&](const ThinLayer& layer) {
      const bool isCostly = layer.isOfStart || problem->domain.axes[a].isRing();
      const double most = !method.axes[a].isAutomatic() ? mostWidthsIfGiven
                          : isCostly                    ? mostWidthsIfCostly
                                                        : mostWidthsIfAutomatic;
      return !layer.isLocal() || (*mesh)[a].widestGapIn(layer.extent) <= most * layer.width;
    });
    if (auto cut = mesh->withCuts(a, breaksAround(layers, (*mesh)[a].method.breaks, mesh->domain().axes[a])))
      mesh = std::move(cut);
  }
  return mesh;
}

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

  std::shared_ptr<const Problem> typical = withoutVanishingTerms(problem, traits, scope);
  const std::set<std::string> inMethod =
      scope.namesUsedBy([&] { method = readMethod(root, typical, traits.sizes, scope); });
  problem = traits.parameters.empty() ? typical : problemFor(method.axes, problem);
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
