#pragma once

#include <utility>

namespace lathe {

/// Sets a variable until the end of the block.
template <class T>
class Temporarily {
 public:
  Temporarily(T& variable, T value) : variable_(variable), earlier_(std::exchange(variable, std::move(value))) {}
  Temporarily(const Temporarily&) = delete;
  Temporarily& operator=(const Temporarily&) = delete;
  ~Temporarily() { variable_ = earlier_; }

 private:
  T& variable_;
  T earlier_;
};

}  // namespace lathe
