#pragma once

#include <map>

#include "lathe/analysis/run/run.hpp"
#include "lathe/interfaces/writer.hpp"
#include "lathe/io/staging.hpp"
#include "lathe/study/run_record.hpp"

namespace lathe {

/// Runs a deck with every combination of the values in its study.vary, and compares the runs.
class Study {
 public:
  /// Reads the deck's `study` section. Throws an InputError if that is wrong.
  explicit Study(Deck deck);

  /// Does all runs, and writes the reports. A run that fails is recorded; if all do, it throws the
  /// first one's error. `options.progress` counts runs.
  void perform(const RunOptions& options);

  const StudyLayout& layout() const { return layout_; }
  Index runs() const { return runs_; }
  /// Returns the index of each key's value in a run. The last key varies fastest.
  std::vector<std::size_t> choiceOf(Index run) const;
  /// Returns the result of a run, after perform(). Without an exact solution, its errors are those against the finest
  /// run.
  Result result(Index run) const;
  const std::vector<std::filesystem::path>& files() const { return files_; }

 private:
  /// The best run so far with one set of bases, and how good it is.
  struct Finest {
    Index run;
    double step;
    Index unknowns;
    double unresolved;
    int timeOrder;
  };
  /// The runs that solve one problem, and so can be compared.
  struct Group {
    Index members = 0;
    std::map<std::string, Finest> byBases;
  };

  void addKey(const DeckNode& list);
  std::string performRun(Index run);
  void registerRun(Index run, const RunRecord& record);
  std::optional<Index> referenceFor(const ComparisonSample& sample) const;
  void writeReports(Staging& staging);

  Deck deck_;
  StudyLayout layout_{};
  std::vector<std::vector<std::optional<DeckNode>>> values_;  // [key][value]; none for a number of a range
  Index runs_ = 1;
  std::optional<RecordStore> store_;
  std::map<std::size_t, Group> groups_;  // by problem
  std::vector<std::string> warmed_;      // in a worker: the bases that it has used
  Index failures_ = 0;
  std::vector<std::filesystem::path> files_;
};

}  // namespace lathe
