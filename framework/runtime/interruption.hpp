#pragma once

#include <array>
#include <csignal>

#include "lathe/numerics/error.hpp"

namespace lathe {

/// Reports that a run stopped on a signal, in good order.
class Interrupted : public Error {
 public:
  Interrupted(std::string message, int signal) : Error(std::move(message)), signal_(signal) {}
  int signal() const { return signal_; }

 private:
  int signal_;
};

/// Lets a run stop in good order: while a watch lives, SIGINT and SIGTERM are only noted. A further signal, a second or
/// longer after the first, has its usual effect.
class SignalWatch {
 public:
  SignalWatch();
  SignalWatch(const SignalWatch&) = delete;
  SignalWatch& operator=(const SignalWatch&) = delete;
  ~SignalWatch();

  /// Returns the signal that was noted, or 0 if none was.
  static int caught();

 private:
  std::array<struct sigaction, 2> earlier_{};
};

}  // namespace lathe
