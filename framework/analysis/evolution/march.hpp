#pragma once

#include "lathe/analysis/answer.hpp"
#include "lathe/solve/stepping/time_method.hpp"

namespace lathe {

/// Runs an evolution to its end, with snapshots, checkpoints and restart. It adds the steps, the seconds, the
/// checkpoint and the last state to the answer, whose output must be open. If the run must stop early, it first saves
/// what that output holds.
void march(const TimeMethod& method, const Job& job, Answer& answer);

}  // namespace lathe
