#include "parameter_list.hpp"

#include <algorithm>

#include "lathe/deck/text_file.hpp"
#include "lathe/expression/syntax.hpp"
#include "lathe/numerics/error.hpp"

namespace lathe::deck {
namespace {

void requireNew(const List& list, const std::string& key, const std::string& origin) {
  const Teuchos::ParameterEntry* earlier = list.getEntryPtr(key);
  if (earlier != nullptr)
    refuse(origin, "'" + key + "' is given twice, first at " + earlier->docString() + ". Keep one");
}

}  // namespace

void refuseNesting(const std::string& origin) {
  refuse(origin, "the deck is nested deeper than the limit of " + std::to_string(deepestNesting) +
                     ". Check its brackets and aliases");
}

void requireNoDecimalCommas(const std::vector<std::string>& items, const std::string& origin) {
  if (items.size() < 3 ||
      std::none_of(items.begin() + 1, items.end(), [](auto& item) { return item.starts_with(' '); }))
    return;
  for (std::size_t i = 1; i < items.size(); ++i) {
    const std::string whole = trimmed(items[i - 1]);
    if (items[i].starts_with(' ') || !plainNumber(whole + "." + items[i])) continue;
    refuse(origin, "'" + whole + "," + items[i] +
                       "' may be two numbers, or one with a decimal comma. Write decimals with a point, and a space "
                       "after each comma");
  }
}

void addText(List& list, const std::string& key, const std::string& text, const std::string& origin) {
  requireNew(list, key, origin);
  list.set(key, text, origin);
}

List& addSublist(List& list, const std::string& key, const std::string& origin) {
  requireNew(list, key, origin);
  return list.sublist(key, false, origin);
}

std::vector<std::string> keysOf(const List& list) {
  std::vector<std::string> keys;
  for (auto entry = list.begin(); entry != list.end(); ++entry) keys.push_back(list.name(entry));
  return keys;
}

bool isSequence(const List& list) {
  for (int i = 0; i < list.numParams(); ++i) {
    if (!list.isParameter(std::to_string(i))) return false;
  }
  return true;
}

}  // namespace lathe::deck
