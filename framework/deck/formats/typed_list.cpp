#include "lathe/deck/formats/typed_list.hpp"

#include <array>
#include <charconv>
#include <mutex>

#include "parameter_list.hpp"

namespace lathe {
namespace {

template <class T>
std::string textOf(const T& value) {
  if constexpr (std::is_same_v<T, std::string>) {
    return value;
  } else if constexpr (std::is_same_v<T, bool>) {
    return value ? "true" : "false";
  } else {
    std::array<char, 32> digits{};
    return {digits.data(), std::to_chars(digits.begin(), digits.end(), value).ptr};
  }
}

template <class T>
bool copyAs(const deck::List& from, const std::string& key, deck::List& to) {
  if (from.isType<T>(key)) {
    deck::addText(to, key, textOf(from.get<T>(key)), "");
    return true;
  }
  if constexpr (!std::is_same_v<T, bool>) {
    if (!from.isType<Teuchos::Array<T>>(key)) return false;
    deck::List& items = deck::addSublist(to, key, "");
    for (const T& item : from.get<Teuchos::Array<T>>(key))
      deck::addText(items, std::to_string(items.numParams()), textOf(item), "");
  }
  return to.isParameter(key);
}

void copy(const deck::List& from, deck::List& to) {
  for (const std::string& key : deck::keysOf(from)) {
    if (from.isSublist(key)) {
      copy(from.sublist(key), deck::addSublist(to, key, ""));
    } else if (!copyAs<std::string>(from, key, to) && !copyAs<double>(from, key, to) && !copyAs<int>(from, key, to) &&
               !copyAs<long long>(from, key, to) && !copyAs<long>(from, key, to) && !copyAs<bool>(from, key, to)) {
      refuse(from.name() + ": " + key,
             "a deck cannot hold this type. Give a string, a double, an int, a bool, or an array");
    }
  }
}

}  // namespace

// Lines in messages are then those of Deck::yaml().
Deck deckFrom(const Teuchos::ParameterList& list) {
  // Teuchos marks an entry when it is read, and two threads may pass the same list.
  static std::mutex mutex;
  std::unique_lock lock(mutex);
  deck::List texts;
  copy(list, texts);
  lock.unlock();
  return {deck::writeYaml(texts, false), list.name()};
}

}  // namespace lathe
