#pragma once

#include <string>

#include "lathe/numerics/array.hpp"
#include "lathe/runtime/stopwatch.hpp"

namespace lathe::driver {

/// Shows how far a run has come, if it lasts and standard error is a terminal.
class ProgressLine {
 public:
  explicit ProgressLine(std::string unit);
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  void show(Index taken, Index steps);

 private:
  std::string unit_;
  bool onTerminal_;
  bool shown_ = false;
  Stopwatch clock_;
  double due_ = 0.5;
};

}  // namespace lathe::driver
