#pragma once

#include "lathe/interfaces/writer.hpp"

namespace lathe::csv {

/// A row for each point of the curves through a critical point.
void writeOnset(const Result::Onset& onset, const std::vector<OnsetCurve>& curves, const std::filesystem::path& path);

}  // namespace lathe::csv
