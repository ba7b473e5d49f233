#pragma once

#include <cstdio>

#include "lathe/study/comparison_sample.hpp"

namespace lathe {

/// What a study keeps of one run.
struct RunRecord {
  Result result;
  ComparisonSample sample;
};

/// Bytes for this very program to read back; they are no file format.
std::string packed(const RunRecord& record);
RunRecord unpacked(const std::string& bytes);

/// The records of a study, kept in a temporary file so that memory stays bounded.
class RecordStore {
 public:
  explicit RecordStore(Index count);
  void put(Index run, const std::string& bytes);
  RunRecord get(Index run) const;

 private:
  std::unique_ptr<FILE, int (*)(FILE*)> file_;
  std::vector<std::pair<long, std::size_t>> places_;
};

}  // namespace lathe
