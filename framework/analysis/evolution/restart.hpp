#pragma once
#include "lathe/discrete/mesh/mesh.hpp"
#include "lathe/io/checkpoint/checkpoint.hpp"
#include "lathe/solve/stepping/time_method.hpp"

namespace lathe {

/// Returns the part of a checkpoint that stays the same during a run.
Checkpoint describeRun(const Deck& deck, const Mesh& mesh, const TimeMethod& method);

/// Fits a checkpoint to this run. Throws an InputError, at `place`, if the checkpoint has another domain or other
/// fields, or lies outside the run's time.
Resumption resumptionFrom(Checkpoint saved, const std::string& place, const Deck& deck, const Mesh& mesh,
                          const TimeMethod& method);

}  // namespace lathe
