// OpenMP would make the caller wait for every thread, which is ruinous when other programs share the cores.
// Here a thread only helps with what is still unclaimed when it gets there.
#include "lathe/numerics/threads.hpp"

#include <pthread.h>
#include <sched.h>

#include <atomic>
#include <cfenv>
#include <chrono>
#include <ctime>
#include <exception>
#include <mutex>
#include <thread>
#include <utility>

namespace lathe {
namespace {

// The pool that serves this thread. A pool's own threads have none, so a loop inside another stays on its thread.
thread_local ThreadPool::Workers* servingPool = nullptr;

double secondsOn(clockid_t clock) {
  timespec time{};
  clock_gettime(clock, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

}  // namespace

class ThreadPool::Workers {
 public:
  struct Job {
    Index count;
    Index length;  // of a range
    const void* work;
    void (*call)(const void*, Index, Index);

    int ranges() const { return static_cast<int>((count + length - 1) / length); }
  };

  Workers(int count, std::function<void()> onStart) : wanted_(count - 1), onStart_(std::move(onStart)) {}
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;
  ~Workers() {
    if (threads_.empty()) return;
    unclaimed_ = closing;
    unclaimed_.notify_all();
    for (std::thread& thread : threads_) thread.join();
  }

  void wantNone() { wanted_ = 0; }

  bool tryToRun(const Job& job) {
    if (wanted_ <= 0 || isBusy_) return false;
    startThreads();
    isBusy_ = true;
    job_ = job;
    std::fegetenv(&arithmetic_);
    unfinished_ = job.ranges();
    unclaimed_ = job.ranges();
    unclaimed_.notify_all();
    help(false);
    while (unfinished_ > 0) std::this_thread::yield();
    isBusy_ = false;
    if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
    return true;
  }

  double processorSeconds() {
    double seconds = 0;
    for (std::thread& thread : threads_) {
      if (clockid_t clock{}; pthread_getcpuclockid(thread.native_handle(), &clock) == 0) seconds += secondsOn(clock);
    }
    return seconds;
  }

 private:
  static constexpr int closing = -1;

  void startThreads() {
    try {
      while (std::ssize(threads_) < wanted_) threads_.emplace_back([this] { serve(); });
    } catch (const std::system_error&) {
      wanted_ = static_cast<int>(threads_.size());
    }
  }

  void help(bool isGuest) {
    for (int left = unclaimed_; left > 0;) {
      if (!unclaimed_.compare_exchange_weak(left, left - 1)) continue;
      if (isGuest) std::fesetenv(&arithmetic_);
      const Index first = (job_.ranges() - left) * job_.length;
      try {
        job_.call(job_.work, first, std::min(first + job_.length, job_.count));
      } catch (...) {
        const std::scoped_lock lock(mutex_);
        if (!failure_ || first < failedAt_) std::tie(failure_, failedAt_) = std::pair(std::current_exception(), first);
      }
      --unfinished_;
      left = unclaimed_;
    }
  }

  void serve() {
    using Clock = std::chrono::steady_clock;
    // Loops follow one another faster than a sleeping thread wakes, so a thread stays awake this long after one.
    constexpr std::chrono::microseconds wakefulness(300);
    onStart_();
    while (unclaimed_ != closing) {
      const auto bedtime = Clock::now() + wakefulness;
      while (unclaimed_ == 0 && Clock::now() < bedtime) std::this_thread::yield();
      unclaimed_.wait(0);
      help(true);
    }
  }

  int wanted_;
  std::function<void()> onStart_;
  std::vector<std::thread> threads_;
  bool isBusy_ = false;
  std::atomic<int> unclaimed_ = 0;
  std::atomic<int> unfinished_ = 0;
  Job job_{};
  std::fenv_t arithmetic_{};  // the caller's, which says what becomes of denormal numbers
  std::mutex mutex_;
  std::exception_ptr failure_;
  Index failedAt_ = 0;
};

ThreadPool::ThreadPool(int count, std::function<void()> onStart)
    : workers_(std::make_unique<Workers>(count, std::move(onStart))),
      outer_(std::exchange(servingPool, workers_.get())) {}

ThreadPool::~ThreadPool() { servingPool = outer_; }

void ThreadPool::startNoThreads() { workers_->wantNone(); }

double ThreadPool::processorSeconds() const {
  return secondsOn(CLOCK_THREAD_CPUTIME_ID) + workers_->processorSeconds();
}

int availableCores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

void shareOut(Index count, Index grain, const void* work, void (*call)(const void*, Index, Index)) {
  constexpr Index mostRanges = 64;
  const Index length = grain * (1 + (count - 1) / (grain * mostRanges));
  if (servingPool == nullptr || !servingPool->tryToRun({count, length, work, call})) call(work, 0, count);
}

}  // namespace lathe
