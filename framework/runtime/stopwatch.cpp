#include "lathe/runtime/stopwatch.hpp"

#include "lathe/runtime/context.hpp"

namespace lathe {

Stopwatch::Stopwatch()
    : clock_(RunContext::current().settings().countsOwnTimeOnly ? CLOCK_THREAD_CPUTIME_ID : CLOCK_MONOTONIC),
      start_(now()) {}

double Stopwatch::now() const {
  timespec time{};
  clock_gettime(clock_, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

}  // namespace lathe
