#pragma once

#include <Teuchos_ParameterList.hpp>

#include "lathe/numerics/error.hpp"

// How decks get into and out of a Teuchos::ParameterList. Teuchos' own readers keep no line numbers.
namespace lathe::deck {

using List = Teuchos::ParameterList;

inline constexpr int deepestNesting = 64;

[[noreturn]] void refuseNesting(const std::string& origin);
/// Refuses a list like "0,5, 1,5". The items come with the spaces that were typed before them.
void requireNoDecimalCommas(const std::vector<std::string>& items, const std::string& origin);

/// Both refuse a key that the list has already.
void addText(List& list, const std::string& key, const std::string& text, const std::string& origin);
List& addSublist(List& list, const std::string& key, const std::string& origin);

std::vector<std::string> keysOf(const List& list);
/// Whether its keys are 0, 1, ...
bool isSequence(const List& list);

/// Both take decoded text.
void readYaml(const std::string& typed, const std::string& file, List& root);
void readXml(const std::string& typed, const std::string& file, List& root);

/// Adds a YAML value under a key. For null it adds nothing.
void addYamlValue(List& list, const std::string& key, const std::string& text, const std::string& origin);
std::string writeYaml(const List& root, bool oneLine);

}  // namespace lathe::deck
