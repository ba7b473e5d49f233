#pragma once

#include <array>
#include <csignal>

#include "lathe/numerics/error.hpp"

namespace lathe {

/// A run stopped on a signal, in good order.
class Interrupted : public Error {
 public:
  Interrupted(std::string message, int signal) : Error(std::move(message)), signal_(signal) {}
  int signal() const { return signal_; }

 private:
  int signal_;
};

/// While it lives, SIGINT and SIGTERM are only noted. One more, a second or longer after the first, has its usual
/// effect.
class SignalWatch {
 public:
  SignalWatch();
  SignalWatch(const SignalWatch&) = delete;
  SignalWatch& operator=(const SignalWatch&) = delete;
  ~SignalWatch();

  /// The signal, or 0.
  static int caught();

 private:
  std::array<struct sigaction, 2> earlier_{};
};

}  // namespace lathe
