#include "quotes.hpp"

#include <algorithm>
#include <array>

namespace lathe::deck {
namespace {

struct Quote {
  std::string_view typed;
  char straight = 0;
};

Quote quoteAt(std::string_view text) {
  constexpr std::array<Quote, 8> quotes{
      {{"\"", '"'}, {"“", '"'}, {"”", '"'}, {"„", '"'}, {"'", '\''}, {"‘", '\''}, {"’", '\''}, {"‚", '\''}}};
  const auto* found = std::ranges::find_if(quotes, [&](const Quote& quote) { return text.starts_with(quote.typed); });
  return found == quotes.end() ? Quote{} : *found;
}

bool endsValue(std::string_view rest, std::string_view after) {
  const std::size_t next = rest.find_first_not_of(" \t");
  return next == std::string_view::npos || after.find(rest[next]) != std::string_view::npos;
}

// Where the value that starts the line is closed. A straight quote has the first claim to close a straight one.
std::size_t closingOf(std::string_view line, Quote opening, std::string_view after) {
  const std::size_t straight = opening.typed.size() == 1 ? line.find(opening.straight, 1) : std::string_view::npos;
  if (straight != std::string_view::npos && endsValue(line.substr(straight + 1), after)) return straight;
  for (std::size_t i = opening.typed.size(); i < line.size(); ++i) {
    const Quote quote = quoteAt(line.substr(i));
    if (quote.straight == opening.straight && endsValue(line.substr(i + quote.typed.size()), after)) return i;
  }
  return std::string_view::npos;
}

void appendLine(std::string_view line, std::string_view before, std::string_view after, std::string& text) {
  for (bool startsValue = true; !line.empty();) {
    const Quote opening = startsValue ? quoteAt(line) : Quote{};
    if (opening.straight == 0) {
      if (line[0] != ' ' && line[0] != '\t') startsValue = before.find(line[0]) != std::string_view::npos;
      text += line[0];
      line.remove_prefix(1);
      continue;
    }
    const std::size_t closing = closingOf(line, opening, after);
    if (closing == std::string_view::npos) break;
    text += opening.straight;
    text += line.substr(opening.typed.size(), closing - opening.typed.size());
    text += opening.straight;
    line.remove_prefix(closing + quoteAt(line.substr(closing)).typed.size());
    startsValue = false;
  }
  text += line;
}

}  // namespace

std::string withStraightQuotes(std::string_view text, std::string_view before, std::string_view after) {
  std::string result;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find('\n', start), text.size());
    appendLine(text.substr(start, end - start), before, after, result);
    result += text.substr(end, 1);
    start = end + 1;
  }
  return result;
}

}  // namespace lathe::deck
