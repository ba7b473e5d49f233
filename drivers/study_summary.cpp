#include <fmt/core.h>

#include "commands.hpp"

namespace lathe::driver {
namespace {

using Row = std::vector<std::string>;

Row headerOf(const StudyLayout& layout) {
  Row row;
  for (const StudyLayout::Key& key : layout.keys) row.push_back(key.name);
  for (const std::string& field : layout.errorFields) row.push_back("error of " + field);
  row.insert(row.end(), layout.probes.begin(), layout.probes.end());
  row.insert(row.end(), layout.events.begin(), layout.events.end());
  if (layout.eigenvalues) row.insert(row.end(), {"first eigenvalue", "largest modulus", "complex pairs"});
  if (layout.hasCondition) row.emplace_back("condition");
  row.insert(row.end(), {"seconds", ""});
  return row;
}

void addValues(const Row& names, const std::vector<std::pair<std::string, double>>& values, Row& row) {
  for (const std::string& name : names) {
    const auto entry = std::ranges::find(values, name, &std::pair<std::string, double>::first);
    row.push_back(entry == values.end() ? "-" : fmt::format("{:.10g}", entry->second));
  }
}

Row rowOf(const StudyLayout& layout, const std::vector<std::size_t>& choice, const Result& result) {
  Row row;
  for (std::size_t k = 0; k < choice.size(); ++k) row.push_back(layout.keys[k].values[choice[k]].text);
  if (result.failure) {
    row.push_back("failed: " + *result.failure);
    return row;
  }
  for (const std::string& field : layout.errorFields) {
    const auto error = std::ranges::find(result.errors, field, &Result::FieldError::field);
    row.push_back(error == result.errors.end() ? "-" : fmt::format("{:.2e}", error->max));
  }
  addValues(layout.probes, result.probes, row);
  addValues(layout.events, result.namedEvents(), row);
  if (layout.eigenvalues) {
    row.insert(row.end(),
               {result.eigenvalues && !result.eigenvalues->empty() ? textOf(result.eigenvalues->front()) : "-",
                fmt::format("{:.4e}", result.spectralRadius()), std::to_string(result.complexPairs())});
  }
  if (layout.hasCondition) row.push_back(result.condition ? fmt::format("{:.3e}", *result.condition) : "-");
  row.insert(row.end(), {fmt::format("{:.2g}", result.seconds.setup + result.seconds.solve),
                         result.warnings.empty() ? "" : "(warning)"});
  return row;
}

}  // namespace

std::string summaryOf(const Study& study) {
  constexpr Index mostRows = 100;
  const StudyLayout& layout = study.layout();
  std::vector<Row> rows{headerOf(layout)};
  const Index shown = study.runs() > mostRows ? mostRows / 5 : study.runs();
  for (Index run = 0; run < shown; ++run) rows.push_back(rowOf(layout, study.choiceOf(run), study.result(run)));
  std::vector<std::size_t> widths(rows[0].size());
  for (const Row& row : rows) {
    for (std::size_t c = 0; c + 1 < row.size(); ++c) widths[c] = std::max(widths[c], row[c].size());
  }
  std::string text = layout.title.empty() ? "" : layout.title + "\n";
  for (const Row& row : rows) {
    for (std::size_t c = 0; c < row.size(); ++c) text += fmt::format("  {:{}}", row[c], widths[c]);
    text.erase(text.find_last_not_of(' ') + 1).push_back('\n');
  }
  if (shown < study.runs()) text += fmt::format("  and {} more runs\n", study.runs() - shown);
  if (layout.reference == StudyLayout::Reference::finestRun)
    text += "There is no exact solution, so errors are measured against the finest run.\n";
  return text + (study.files().empty() ? "" : "Wrote " + textOf(study.files()) + "\n");
}

}  // namespace lathe::driver
