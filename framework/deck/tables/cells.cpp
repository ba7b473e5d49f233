#include "cells.hpp"

#include <algorithm>

#include "lathe/deck/text_file.hpp"
#include "lathe/expression/symbols.hpp"
#include "lathe/expression/syntax.hpp"

namespace lathe::deck {
namespace {

constexpr std::size_t npos = std::string_view::npos;

// Removes a cell from the text, up to its separator or the end of its line. A quote that is never closed is text.
std::string takeCell(std::string_view& text, char separator) {
  while (text.starts_with(' ')) text.remove_prefix(1);
  std::string cell;
  if (text.starts_with('"')) {
    std::size_t closing = text.find('"', 1);
    while (closing != npos && text.substr(closing).starts_with("\"\"")) closing = text.find('"', closing + 2);
    if (closing != npos) {
      cell = text.substr(1, closing - 1);
      text.remove_prefix(closing + 1);
    }
  }
  const std::size_t end = std::min(text.find_first_of(std::string{separator, '\n'}), text.size());
  cell += text.substr(0, end);
  text.remove_prefix(end);
  return trimmed(cell);
}

std::vector<Row> rowsOf(std::string_view text, char separator, std::size_t most) {
  std::vector<Row> rows;
  for (int line = 1; !text.empty() && rows.size() < most; text.remove_prefix(text.empty() ? 0 : 1)) {
    const std::string_view before = text;
    Row row{line, {}};
    if (text.starts_with('#')) text.remove_prefix(std::min(text.find('\n'), text.size()));
    while (!text.empty() && !text.starts_with('\n')) {
      row.cells.push_back(takeCell(text, separator));
      if (text.starts_with(separator)) text.remove_prefix(1);
    }
    line += 1 + static_cast<int>(std::ranges::count(before.substr(0, before.size() - text.size()), '\n'));
    while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
    if (!row.cells.empty()) rows.push_back(std::move(row));
  }
  return rows;
}

std::size_t charactersInNumbers(const std::vector<Row>& rows) {
  std::size_t count = 0;
  for (const Row& row : rows) {
    if (!holdsData(row)) continue;
    for (const std::string& cell : row.cells) count += isNumber(cell) ? cell.size() : 0;
  }
  return count;
}

// Removes the marks from a whole number like 1 234 567. Returns false if its groups are no thousands.
bool ungroup(std::string& whole) {
  const std::size_t first = whole.find_first_of(".,' ");
  if (first == npos) return true;
  const std::size_t start = whole.find_first_not_of("+-");
  if (first == start || first > start + 3 || whole[start] == '0' || (whole.size() - first) % 4 != 0) return false;
  const char mark = whole[first];
  for (std::size_t i = first; i < whole.size(); ++i) {
    if ((i - first) % 4 == 0 ? whole[i] != mark : whole[i] < '0' || whole[i] > '9') return false;
  }
  std::erase(whole, mark);
  return true;
}

}  // namespace

const std::string& Row::operator[](std::size_t column) const {
  static const std::string empty;
  return column < cells.size() ? cells[column] : empty;
}

std::optional<double> numberIn(const std::string& cell, char mark) {
  const std::string text = withPlainSigns(cell);
  const std::size_t place = text.find(mark);
  std::string whole = text.substr(0, place);
  if (!ungroup(whole)) return std::nullopt;
  return plainNumber(place == npos ? whole : whole + "." + text.substr(place + 1));
}

bool isNumber(const std::string& cell) { return numberIn(cell, '.') || (!cell.ends_with(',') && numberIn(cell, ',')); }

bool holdsData(const Row& row) { return std::ranges::count_if(row.cells, isNumber) >= 2; }

Cells cellsOf(std::string_view text) {
  constexpr std::size_t sampledRows = 1000;
  char separator = ',';
  std::size_t best = 0;
  for (const char candidate : {'\t', ';', ',', '|', ' '}) {
    const std::size_t score = charactersInNumbers(rowsOf(text, candidate, sampledRows));
    if (score > best) std::tie(best, separator) = std::pair(score, candidate);
  }
  return {separator, rowsOf(text, separator, npos)};
}

}  // namespace lathe::deck
