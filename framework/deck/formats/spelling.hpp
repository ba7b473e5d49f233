#pragma once

#include <string>
#include <vector>

#include "parameter_list.hpp"

// Keys are put into their standard spelling as they enter a deck. The user's own names stay as they are.
namespace lathe::deck {

/// The keys from the root to an entry.
using Path = std::vector<std::string>;

Path splitAtDots(const std::string& dottedKey);
Path respelt(const Path& typed);

/// Adds the entries of `typed` to the list at `path`. Refuses two spellings of one key.
void addRespelt(const List& typed, const Path& path, List& list);

}  // namespace lathe::deck
