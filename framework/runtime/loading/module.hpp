#pragma once

#include <string>

namespace lathe {

/// Returns the address of a function in one of the kernel's own modules. Modules wrap heavy libraries, and load on
/// first need so that other runs start fast. Throws a ComputationError if the installation lacks the function.
void* moduleSymbol(const std::string& module, const std::string& symbol);

}  // namespace lathe
