#pragma once

#include <filesystem>

namespace lathe {

/// Appends a checksum of the whole file, which HDF5 ignores. Throws a ComputationError if it cannot.
void seal(const std::filesystem::path& path);

}  // namespace lathe
