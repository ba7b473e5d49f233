#include "lathe/runtime/process.hpp"

#include <cblas.h>
#include <dlfcn.h>
#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>

// NOLINTBEGIN(concurrency-mt-unsafe): the process has one thread of its own here
namespace lathe {
namespace {

// The work is shared out above BLAS, whose own threads would only compete with that.
void stopThreadsOfBlas() {
  openblas_set_num_threads(1);
  // The threads that OpenBLAS started on loading would go on spinning for a tenth of a second.
  if (void* stop = dlsym(RTLD_DEFAULT, "blas_thread_shutdown_")) reinterpret_cast<int (*)()>(stop)();
}

// Page faults are half of a large set-up. So freed memory stays with the process, and the heap is
// laid out in advance, untouched, with a request for huge pages.
void avoidPageFaults() {
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur != RLIM_INFINITY) return;
  if (mallopt(M_MMAP_MAX, 0) == 0 || mallopt(M_TRIM_THRESHOLD, -1) == 0) return;
  const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  // Empirical: the heap gets a quarter of the memory. A larger request may be refused, and a smaller one covers less.
  constexpr int memoryDivisor = 4;
  const std::size_t size = static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES)) / memoryDivisor * page;
  void* heap = nullptr;
  if (posix_memalign(&heap, page, size) != 0) return;
  madvise(heap, size, MADV_HUGEPAGE);
  std::free(heap);
#endif
}

}  // namespace

void tuneProcess() {
  stopThreadsOfBlas();

  avoidPageFaults();
  std::signal(SIGXFSZ, SIG_IGN);  // A limit on the size of files then fails a write, as a full disk does.
}

}  // namespace lathe
// NOLINTEND(concurrency-mt-unsafe)
