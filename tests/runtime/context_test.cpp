// What a run owns, and that another run cannot disturb it.
#include "lathe/runtime/context.hpp"

#include <future>
#include <set>
#include <thread>

#include "support.hpp"

namespace lathe::tests {
namespace {

// Each piece of the loop waits until all the threads that are expected have one, or a long time has passed.
std::size_t threadsInALoop(std::size_t expected) {
  std::mutex mutex;
  std::set<std::thread::id> seen;
  const auto count = [&] {
    const std::scoped_lock lock(mutex);
    seen.insert(std::this_thread::get_id());
    return seen.size();
  };
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(20);
  inParallel(64, 1, [&](Index /*first*/, Index /*end*/) {
    do {
      std::this_thread::sleep_for(std::chrono::microseconds(100));
    } while (count() < expected && std::chrono::steady_clock::now() < deadline);
  });
  return seen.size();
}

}  // namespace

TEST_CASE("Each context has its own threads, and an inner one gives the outer one back") {
  const RunContext outer({.threads = 3});
  auto other = std::async(std::launch::async, [] {
    const RunContext own({.threads = 2});
    return threadsInALoop(2);
  });
  CHECK(threadsInALoop(3) == 3);
  CHECK(other.get() == 2);
  {
    const RunContext inner;
    CHECK(&RunContext::current() == &inner);
    CHECK(threadsInALoop(1) == 1);
  }
  CHECK(&RunContext::current() == &outer);
  CHECK(threadsInALoop(3) == 3);
}

TEST_CASE("A run's processor time leaves out that of other runs") {
  const auto busyFor = [](double seconds) {
    const RunContext own;
    const double start = own.processorSeconds();
    while (own.processorSeconds() < start + seconds) continue;
  };
  const RunContext waiting;
  const double before = waiting.processorSeconds();
  const std::clock_t wholeBefore = std::clock();
  std::async(std::launch::async, busyFor, 0.2).get();
  const double whole = static_cast<double>(std::clock() - wholeBefore) / CLOCKS_PER_SEC;
  CHECK(waiting.processorSeconds() - before < whole - 0.19);
}

}  // namespace lathe::tests
