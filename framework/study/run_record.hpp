#pragma once

#include <cstdio>

#include "lathe/study/comparison_sample.hpp"

namespace lathe {

/// What a study keeps of one run.
struct RunRecord {
  Result result;
  ComparisonSample sample;
};

/// Turns a record into bytes for this very program to read back with unpacked(). They are no file format.
std::string packed(const RunRecord& record);
RunRecord unpacked(const std::string& bytes);

/// Keeps the records of a study in a temporary file, so that memory stays bounded.
class RecordStore {
 public:
  explicit RecordStore(Index count);
  void put(Index run, const std::string& bytes);
  RunRecord get(Index run) const;

 private:
  std::unique_ptr<FILE, int (*)(FILE*)> file_;
  std::vector<std::pair<long, std::size_t>> places_;  // by run: the offset and size of its bytes in the file
};

}  // namespace lathe
