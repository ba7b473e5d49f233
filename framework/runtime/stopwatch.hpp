#pragma once

#include <ctime>

namespace lathe {

/// Measures the time since it was made, on the clock that the run's context asks for.
class Stopwatch {
 public:
  Stopwatch();

  double seconds() const { return now() - start_; }

 private:
  double now() const;

  clockid_t clock_;
  double start_;
};

}  // namespace lathe
