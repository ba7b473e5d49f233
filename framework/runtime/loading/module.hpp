#pragma once

#include <string>

namespace lathe {

/// A function of one of the kernel's own modules. They wrap heavy libraries, and load on first
/// need so that other runs start fast. Throws a ComputationError if the installation lacks it.
void* moduleSymbol(const std::string& module, const std::string& symbol);

}  // namespace lathe
