#include "lathe/io/output_request.hpp"

namespace lathe {

OutputRequest readOutputRequest(const DeckNode& root, const Problem& problem, Scope& scope) {
  const auto section = root.find("output");
  if (section) section->allowOnly({"probes", "formats", "every", "checkpoint", "condition"});
  const auto formats = section ? section->find("formats") : std::nullopt;
  OutputRequest request;
  for (const DeckNode& node : (formats ? *formats : Deck::defaults().root().at("formats", "[]")).items()) {
    Chosen<Writer> writer = scope.choose<Writer>(node);
    if (std::ranges::count(request.writers, writer.name, &Chosen<Writer>::name) > 0)
      node.fail("'" + writer.name + "' is listed twice. Keep one");
    if (!problem.hasFields() && !writer.plugin->wishes().numbersAlone)
      node.fail("'" + writer.name + "' writes fields, and the deck has none. Remove it");
    request.writers.push_back(std::move(writer));
  }
  if (const auto every = section ? section->find("every") : std::nullopt) {
    if (!problem.time) every->fail("only an evolution has snapshots. Remove it, or add a time section");
    request.every = scope.finiteNumber(*every);
    if (request.every <= 0) every->fail("the time between snapshots must be above 0");
  }
  if (const auto checkpoint = section ? section->find("checkpoint") : std::nullopt) {
    if (!problem.time) checkpoint->fail("only an evolution has checkpoints. Remove it, or add a time section");
    request.checkpoint = scope.finiteNumber(*checkpoint);
    if (request.checkpoint <= 0) checkpoint->fail("the time between checkpoints must be above 0");
  }
  if (const auto condition = section ? section->find("condition") : std::nullopt) {
    if (!condition->flag()) condition->fail("write true or false");
    if (condition->flag() == true) request.condition = condition->place();
  }
  return request;
}

}  // namespace lathe
