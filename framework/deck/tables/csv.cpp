#include "lathe/deck/tables/csv.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>
#include <span>
#include <tuple>

#include "cells.hpp"
#include "lathe/expression/symbols.hpp"
#include "lathe/expression/syntax.hpp"
#include "lathe/numerics/error.hpp"

namespace lathe {
namespace {

using deck::Row;

// "r" for "r [m]" and "r/m".
std::string nameIn(const std::string& heading) { return spelledOut(heading.substr(0, heading.find_first_of(" ([/,"))); }

class CsvReader {
 public:
  CsvReader(const std::string& text, const CsvRequest& request) : request_(request), cells_(deck::cellsOf(text)) {
    const auto first = std::ranges::find_if(cells_.rows, deck::holdsData);
    if (first == cells_.rows.end())
      refuse(request.source, "no row holds two numbers. A table has a column of arguments and one of values");
    head_ = {cells_.rows.begin(), first};
    body_ = {first, cells_.rows.end()};
    columns_ = request.columns.empty() ? evidentColumns()
                                       : std::array{columnFor(request.columns[0]), columnFor(request.columns[1])};
    // A first point with one bad cell is no title. But a number may head the values, if no other row does.
    if (head_.empty()) return;
    const bool hasHeadings = std::ranges::any_of(head_.first(head_.size() - 1), [&](const Row& row) {
      return !row[columns_[0]].empty() && !row[columns_[1]].empty() && !deck::isNumber(row[columns_[1]]);
    });
    if (deck::isNumber(head_.back()[columns_[0]]) || (hasHeadings && deck::isNumber(head_.back()[columns_[1]]))) {
      head_ = head_.first(head_.size() - 1);
      body_ = {first - 1, cells_.rows.end()};
    }
  }

  CsvPoints points() const {
    const std::vector<const Row*> rows = dataRows();
    const char mark = request_.decimalMark ? *request_.decimalMark : evidentMark(rows);
    std::vector<std::tuple<double, int, double>> sorted;
    for (const Row* row : rows) sorted.emplace_back(number(*row, 0, mark), row->line, number(*row, 1, mark));
    std::ranges::sort(sorted);
    CsvPoints points;
    for (const auto& [argument, line, value] : sorted) {
      if (points.arguments.empty() || argument != points.arguments.back()) {
        points.arguments.push_back(argument);
        points.values.push_back(value);
      } else if (value != points.values.back()) {
        refuse(placeOf(line), "the argument " + shortNumber(argument) + " has the values " +
                                  shortNumber(points.values.back()) + " and " + shortNumber(value) + ". Keep one");
      }
    }
    if (points.arguments.size() < 2) refuse(request_.source, "it has only one point. Add another row");
    return points;
  }

 private:
  std::string placeOf(int line) const { return request_.source + ":" + std::to_string(line); }

  bool isHeaded(std::size_t column, const std::string& name) const {
    return std::ranges::any_of(head_, [&](const Row& row) {
      return row.cells.size() > 1 && (row[column] == name || nameIn(row[column]) == spelledOut(name));
    });
  }

  std::vector<std::size_t> numericColumns() const {
    std::set<std::size_t> columns;
    for (const Row& row : body_) {
      for (std::size_t column = 0; column < row.cells.size(); ++column) {
        if (!columns.contains(column) && deck::isNumber(row[column]) && deck::holdsData(row)) columns.insert(column);
      }
    }
    return {columns.begin(), columns.end()};
  }

  std::size_t columnFor(const std::string& wanted) const {
    std::vector<std::size_t> columns = numericColumns();
    const double number = plainNumber(wanted).value_or(0);
    std::erase_if(columns, [&](std::size_t column) {
      return number > 0 ? static_cast<double>(column + 1) != number : !isHeaded(column, wanted);
    });
    if (columns.size() == 1) return columns[0];
    refuse(request_.source, "'" + wanted + "' names " + (columns.empty() ? "no column" : "several columns") +
                                " of numbers. Give its heading, or its number from 1");
  }

  std::array<std::size_t, 2> evidentColumns() const {
    std::vector<std::size_t> columns = numericColumns();
    // pandas and R put row numbers first, under an empty heading.
    if (columns.size() == 3 && columns[0] == 0 && !head_.empty() && head_.back()[0].empty())
      columns.erase(columns.begin());
    std::vector<std::size_t> values;
    std::vector<std::size_t> arguments;
    for (const std::size_t column : columns) {
      const auto heads = [&](const std::string& name) { return isHeaded(column, name); };
      if (isHeaded(column, request_.function)) {
        values.push_back(column);
      } else if (columns.size() == 2 || std::ranges::any_of(request_.variables, heads)) {
        arguments.push_back(column);
      }
    }
    const bool areAllHeaded = !head_.empty() && columns.back() < head_.back().cells.size();
    if (values.size() == 1 && arguments.size() == 1 && (columns.size() == 2 || areAllHeaded))
      return {arguments[0], values[0]};
    if (columns.size() == 2) return {columns[0], columns[1]};
    const auto widest =
        std::ranges::find_if(body_, [&](const Row& row) { return deck::isNumber(row[columns.back()]); });
    refuse(
        placeOf(widest->line),
        "there are " + std::to_string(columns.size()) +
            " columns of numbers. Pick the argument and the value, as in {file: ..., columns: [1, 2]}" +
            (cells_.separator == ',' ? ". If some commas are decimal commas, separate the columns by semicolons" : ""));
  }

  // Without repeated headings, and without the notes below the last number.
  std::vector<const Row*> dataRows() const {
    std::vector<const Row*> rows;
    for (const Row& row : body_) {
      const bool isRepeat = std::ranges::count(head_, row.cells, &Row::cells) > 0 && !deck::isNumber(row[columns_[0]]);
      if (!isRepeat && !(row[columns_[0]].empty() && row[columns_[1]].empty())) rows.push_back(&row);
    }
    const auto isNote = [&](const Row* row) {
      std::string_view argument = (*row)[columns_[0]];
      return !argument.empty() && isLetter(takeCharacter(argument));
    };
    while (!rows.empty() && isNote(rows.back())) rows.pop_back();
    return rows;
  }

  // A cell like 1,250 or 1.250 has two readings, so the other cells and the separator must decide.
  char evidentMark(const std::vector<const Row*>& rows) const {
    std::optional<char> mark;
    bool isGrouped = false;
    std::vector<std::pair<const Row*, std::string>> twofold;
    for (const Row* row : rows) {
      for (const std::size_t column : columns_) {
        const std::string& cell = (*row)[column];
        const auto byPoint = deck::numberIn(cell, '.');
        const auto byComma = deck::numberIn(cell, ',');
        if (byPoint == byComma) continue;
        if (byPoint && byComma) {
          twofold.emplace_back(row, cell);
          continue;
        }
        if (!mark) mark = byPoint ? '.' : ',';
        isGrouped = isGrouped || cell.find(byPoint ? ',' : '.') != std::string::npos;
      }
    }
    const char assumed = mark.value_or(cells_.separator == ';' ? ',' : '.');
    for (const auto& [row, cell] : twofold) {
      if (isGrouped || cell.find(assumed) != std::string::npos) continue;
      refuse(placeOf(row->line), "in '" + cell +
                                     "' the mark may be decimal, or group thousands. Say which is decimal: " +
                                     "{file: ..., decimal: point}, or decimal: comma");
    }
    return assumed;
  }

  double number(const Row& row, std::size_t which, char mark) const {
    const std::string& cell = row[columns_.at(which)];
    const std::string subject = which == 0 ? "the argument" : "the value";
    if (const auto value = deck::numberIn(cell, mark)) {
      if (*value == 0 || (std::abs(*value) > 1e-100 && std::abs(*value) < 1e100)) return *value;
      if (which == 1 && std::abs(*value) < 1) return *value;
      refuse(placeOf(row.line),
             subject + " " + cell + " is outside the limits of 1e-100 and 1e100. Choose other units");
    }
    if (cell.empty()) refuse(placeOf(row.line), subject + " is missing. Fill it in, or remove the row");
    if (!deck::isNumber(cell))
      refuse(placeOf(row.line), subject + " '" + cell + "' is not a number. Correct it, or remove the row");
    refuse(placeOf(row.line), "'" + cell + "' does not have the decimal " + (mark == '.' ? "point" : "comma") +
                                  " of this table. Use one mark throughout");
  }

  const CsvRequest& request_;
  deck::Cells cells_;
  std::span<const Row> head_;  // titles, headings and units
  std::span<const Row> body_;
  std::array<std::size_t, 2> columns_{};  // of the arguments and the values
};

}  // namespace

CsvPoints readCsv(const std::string& text, const CsvRequest& request) { return CsvReader(text, request).points(); }

}  // namespace lathe
