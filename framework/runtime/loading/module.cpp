#include "lathe/runtime/loading/module.hpp"

#include <dlfcn.h>

#include "lathe/runtime/loading/registry.hpp"

namespace lathe {

void* moduleSymbol(const std::string& module, const std::string& symbol) {
  const std::filesystem::path path = installPrefix() / "lib" / "lathe-modules" / (module + ".so");
  void* library = dlopen(path.c_str(), RTLD_NOW | RTLD_NODELETE);
  void* address = library == nullptr ? nullptr : dlsym(library, symbol.c_str());
  if (address != nullptr) return address;
  const std::string cause = dlerror();  // NOLINT(concurrency-mt-unsafe): glibc keeps one for each thread
  throw ComputationError("cannot load " + path.string() + " (" + cause + "). Build or install lathe again");
}

}  // namespace lathe
