#include "branch_table.hpp"
#include "onset_table.hpp"
#include "study_table.hpp"
#include "table.hpp"

namespace lathe::csv {
namespace {

void writeHistory(const Outcome& outcome, const std::filesystem::path& path) {
  Table table(path);
  table.addText("t");
  for (const auto& [name, value] : outcome.result.probes) table.addText(name);
  table.endRow();
  for (std::size_t i = 0; i < outcome.history.times.size(); ++i) {
    table.addNumber(outcome.history.times[i]);
    for (const Vector& values : outcome.history.values) table.addNumber(values[i]);
    table.endRow();
  }
  table.close();
}

class SolutionTable final : public Recording {
 public:
  SolutionTable(const OutputLayout& layout, const std::filesystem::path& folder)
      : layout_(layout), folder_(folder), table_(folder / "solution.csv") {
    if (layout.isSeries()) table_.addText(layout.times == OutputLayout::Times::modes ? "eigenfunction" : "t");
    for (const auto& axis : layout.axes) table_.addText(axis.name);
    for (const auto& field : layout.fields) {
      for (const auto& component : field.components) table_.addText(component.name);
    }
    // Beside fields, the numbers are among the probes.
    for (std::size_t k = 0; k < layout.numbers.size() && layout.fields.empty(); ++k) table_.addText(layout.numbers[k]);
    table_.endRow();
  }

  void write(const Slab& slab) override {
    if (layout_.fields.empty()) {
      if (layout_.isSeries()) table_.addNumber(slab.time);
      for (const double number : slab.numbers) table_.addNumber(number);
      return table_.endRow();
    }
    const Index points = std::ssize(slab.values[0]);
    for (Index i = 0; i < points; ++i) {
      if (layout_.isSeries()) table_.addNumber(slab.time);
      Index stride = points / slab.count;
      table_.addNumber(layout_.axes[0].points[slab.first + i / stride]);
      for (const auto& axis : std::span(layout_.axes).subspan(1)) {
        stride /= std::ssize(axis.points);
        table_.addNumber(axis.points[i / stride % std::ssize(axis.points)]);
      }
      for (const View values : slab.values) table_.addNumber(values[i]);
      table_.endRow();
    }
  }

  void flush() override { table_.flush(); }
  void close(const Outcome& outcome) override {
    table_.close();
    if (outcome.result.branch) writeBranch(*outcome.result.branch, outcome.result, folder_ / "branch.csv");
    if (outcome.result.onset) writeOnset(*outcome.result.onset, outcome.onsetCurves, folder_ / "onset.csv");
    if (!outcome.history.times.empty()) writeHistory(outcome, folder_ / "probes.csv");
  }

 private:
  const OutputLayout& layout_;
  std::filesystem::path folder_;
  Table table_;
};

}  // namespace

class Csv final : public Writer {
 public:
  static constexpr const char* description =
      "Tables: solution.csv, probes.csv, branch.csv and onset.csv, or results.csv for a study";

  Wishes wishes() const override { return {.history = true, .onsetCurves = true, .numbersAlone = true}; }

  std::unique_ptr<Recording> open(const OutputLayout& layout, const std::filesystem::path& folder) const override {
    return std::make_unique<SolutionTable>(layout, folder);
  }

  std::unique_ptr<StudyRecording> openStudy(const StudyLayout& layout,
                                            const std::filesystem::path& folder) const override {
    return openStudyTable(layout, folder / "results.csv");
  }
};

}  // namespace lathe::csv

LATHE_PLUGIN(lathe::csv::Csv)
