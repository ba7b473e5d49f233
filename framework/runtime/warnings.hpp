#pragma once

#include <algorithm>
#include <string>
#include <vector>

namespace lathe {

/// Collects what a user should know about a result that is returned all the same. Each message is kept once.
class Warnings {
 public:
  void add(const std::string& place, const std::string& text) { add(place + ": " + text); }
  void add(const Warnings& others) {
    for (const std::string& message : others.messages_) add(message);
  }
  const std::vector<std::string>& messages() const { return messages_; }

 private:
  void add(const std::string& message) {
    if (std::ranges::count(messages_, message) == 0) messages_.push_back(message);
  }

  std::vector<std::string> messages_;
};

}  // namespace lathe
