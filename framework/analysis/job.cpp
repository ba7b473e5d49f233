#include "lathe/analysis/job.hpp"

#include "lathe/measure/matrices.hpp"

namespace lathe {

std::unique_ptr<Output> Job::openOutput(const Mesh& mesh, OutputLayout::Times times, bool isComplex,
                                        std::optional<ModeFields> mode) const {
  return std::make_unique<Output>(options.output ? request.writers : std::vector<Chosen<Writer>>(), request.every, mesh,
                                  deck, times, isComplex, options.output.value_or(""), std::move(mode));
}

void Job::requireFeasible(const Mesh& mesh) const {
  if (request.condition) requireMatrices(mesh, *request.condition);
  for (const Chosen<Writer>& writer : request.writers) {
    if (options.output && writer.plugin->wishes().matrices) requireMatrices(mesh, writer.place);
  }
}

}  // namespace lathe
