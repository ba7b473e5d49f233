#include "lathe/runtime/interruption.hpp"

#include <atomic>
#include <ctime>

namespace lathe {
namespace {

constexpr std::array watched{SIGINT, SIGTERM};

std::atomic<int> noted = 0;
std::atomic<double> notedAt = 0;

// Tools such as timeout send one signal twice, which is no sign of impatience.
void note(int signal) {
  constexpr int repeatSeconds = 1;  // A second signal ends the run only after this time, as docs/time.md states.
  timespec clock{};
  clock_gettime(CLOCK_MONOTONIC, &clock);
  const double now = static_cast<double>(clock.tv_sec) + 1e-9 * static_cast<double>(clock.tv_nsec);
  if (noted == 0) {
    notedAt = now;
    noted = signal;
  } else if (now - notedAt >= repeatSeconds) {
    std::signal(signal, SIG_DFL);
    std::raise(signal);
  }
}

}  // namespace

SignalWatch::SignalWatch() {
  struct sigaction action{};
  action.sa_handler = note;
  action.sa_flags = SA_RESTART;
  for (std::size_t i = 0; i < watched.size(); ++i) sigaction(watched[i], &action, &earlier_[i]);
}

SignalWatch::~SignalWatch() {
  for (std::size_t i = 0; i < watched.size(); ++i) sigaction(watched[i], &earlier_[i], nullptr);
  noted = 0;
}

int SignalWatch::caught() { return noted; }

}  // namespace lathe
