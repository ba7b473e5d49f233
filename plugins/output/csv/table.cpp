#include "table.hpp"

#include <charconv>

namespace lathe::csv {

void Table::addNumber(double value) {
  std::array<char, 32> text{};
  if (!std::isnan(value)) row_.append(text.data(), std::to_chars(text.data(), text.data() + text.size(), value).ptr);
  row_ += ',';
}

void Table::addText(std::string text) {
  if (text.find_first_of("=+-@\t\r") == 0) text.insert(0, 1, '\'');
  const bool quoted = text.find_first_of(",;\"\r\n") != std::string::npos;
  if (quoted) row_ += '"';
  for (const char letter : text) row_.append(letter == '"' ? 2 : 1, letter);
  row_ += quoted ? "\"," : ",";
}

void Table::endRow() {
  row_.back() = '\n';
  file_ << row_;
  row_.clear();
  requireWritten(file_, path_);
}

void Table::flush() {
  file_.flush();
  requireWritten(file_, path_);
}

void Table::close() {
  file_.close();
  requireWritten(file_, path_);
}

}  // namespace lathe::csv
