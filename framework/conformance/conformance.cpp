#include "lathe/conformance/conformance.hpp"

#include "lathe/conformance/examination.hpp"
#include "lathe/interfaces/boundary_condition.hpp"
#include "lathe/interfaces/model.hpp"
#include "lathe/interfaces/time_integrator.hpp"
#include "lathe/interfaces/writer.hpp"
#include "lathe/runtime/loading/registry.hpp"

namespace lathe {

std::vector<Verdict> checkPlugin(const PluginUnderTest& plugin) {
  const std::map<std::string, void (*)(Examination&)> suites{{Basis::kind, examineBasis},
                                                             {Mapping::kind, examineMapping},
                                                             {BoundaryCondition::kind, examineBoundary},
                                                             {TimeIntegrator::kind, examineIntegrator},
                                                             {Model::kind, examineModel},
                                                             {Writer::kind, examineWriter}};
  requireKind(plugin.kind);
  Examination exam(plugin);
  suites.at(plugin.kind)(exam);
  if (plugin.deck) {
    const Deck deck = Deck::read(*plugin.deck);
    exam.atMost("the error in " + plugin.deck->string(), 1e-2, [&] { return errorOfDeck(deck); });
  }
  return exam.verdicts();
}

}  // namespace lathe
