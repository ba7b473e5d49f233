#include "lathe/runtime/context.hpp"

#include <utility>

namespace lathe {
namespace {

thread_local RunContext* innermostContext = nullptr;

}  // namespace

RunContext::RunContext(RunSettings settings)
    : settings_(settings),
      pool_(settings.threads, [this] { innermostContext = this; }),
      outer_(std::exchange(innermostContext, this)) {}

RunContext::~RunContext() { innermostContext = outer_; }

void RunContext::keepToOneThread() {
  settings_.threads = 1;
  pool_.startNoThreads();
}

RunContext& RunContext::current() {
  if (innermostContext != nullptr) return *innermostContext;
  thread_local RunContext byDefault;
  return byDefault;
}

}  // namespace lathe
