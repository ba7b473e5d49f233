#pragma once

#include <optional>
#include <string>
#include <vector>

// Delimited text, as spreadsheets save it.
namespace lathe::deck {

struct Row {
  int line;
  std::vector<std::string> cells;  ///< trimmed, without their quotes

  const std::string& operator[](std::size_t column) const;
};

struct Cells {
  char separator;
  std::vector<Row> rows;  ///< without empty ones and comments
};

/// Splits decoded text at tabs, semicolons, commas, bars or spaces: at whichever leaves the most numbers.
Cells cellsOf(std::string_view text);

/// The value of a cell, where `mark` is the decimal point or comma. Thousands may be grouped.
std::optional<double> numberIn(const std::string& cell, char mark);
/// With either mark.
bool isNumber(const std::string& cell);
bool holdsData(const Row& row);

}  // namespace lathe::deck
