#pragma once

#include <functional>
#include <memory>

#include "lathe/numerics/array.hpp"

namespace lathe {

/// The threads that share the loops of one run. While the pool lives, it serves the thread that made it, and no other.
class ThreadPool {
 public:
  /// `count` includes the calling thread. The others start with the first long loop, and each calls `onStart` first.
  ThreadPool(int count, std::function<void()> onStart);
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;
  ~ThreadPool();

  /// Has all loops stay on the calling thread.
  void startNoThreads();
  /// The processor time that the calling thread and the pool's own threads have used.
  double processorSeconds() const;

  class Workers;

 private:
  std::unique_ptr<Workers> workers_;
  Workers* outer_;  // served the thread before this pool was made
};

/// The number of cores that this process may run on.
int availableCores();

/// Fewer doubles than this are not worth another thread's while, in a plain pass over them.
inline constexpr Index parallelGrain = 16384;

void shareOut(Index count, Index grain, const void* work, void (*call)(const void* work, Index first, Index end));

/// Calls work(first, end) on ranges that cover [0, count), perhaps at once. Each begins at a multiple of `grain`.
/// The results must not depend on how the ranges fall. A loop inside another one stays on its thread.
template <class Work>
void inParallel(Index count, Index grain, const Work& work) {
  if (count < 4 * grain) {
    work(Index{0}, count);
    return;
  }
  shareOut(count, grain, &work,
           [](const void* erased, Index first, Index end) { (*static_cast<const Work*>(erased))(first, end); });
}

/// Calls work(i) for each i below `count`: perhaps at once where `mayShare(i)`, and then in turn for the others.
template <class Test, class Work>
void inParallelWhere(Index count, Index grain, const Test& mayShare, const Work& work) {
  inParallel(count, grain, [&](Index first, Index end) {
    for (Index i = first; i < end; ++i) {
      if (mayShare(i)) work(i);
    }
  });
  for (Index i = 0; i < count; ++i) {
    if (!mayShare(i)) work(i);
  }
}

/// The grain for items that each take a pass over about this many doubles.
inline Index grainFor(Index doubles) { return 1 + parallelGrain / (1 + doubles); }

}  // namespace lathe
