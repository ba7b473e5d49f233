#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lathe/numerics/array.hpp"

namespace lathe {

/// What a deck says of a table's file.
struct CsvRequest {
  std::string function;                   ///< its name in formulas, which may head a column
  std::string source;                     ///< for messages
  std::vector<std::string> columns = {};  ///< none, or the argument's and the value's: headings, or numbers from 1
  std::optional<char> decimalMark = std::nullopt;
  std::vector<std::string> variables = {};  ///< names that mark a column as that of the arguments
};

/// At least two points, with rising arguments.
struct CsvPoints {
  Vector arguments;
  Vector values;
};

/// Reads a function from decoded text. Refuses whatever could be read in two ways.
CsvPoints readCsv(const std::string& text, const CsvRequest& request);

}  // namespace lathe
