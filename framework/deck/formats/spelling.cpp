#include "spelling.hpp"

#include <sstream>

#include "lathe/deck/text_file.hpp"
#include "lathe/expression/symbols.hpp"
#include "lathe/runtime/loading/registry.hpp"

namespace lathe::deck {
namespace {

std::string keyUnder(const Path& parent, const std::string& typed) {
  if (parent == Path{"output", "probes"}) return typed;
  if (parent == Path{"constants"} || parent == Path{"fields"} || parent == Path{"unknowns"} || parent == Path{"tables"})
    return trimmed(withPlainSigns(typed));
  if (parent.size() < 2 || parent[0] != "study" || parent[1] != "vary") return standardSpelling(typed);
  // Varied values are respelt once they are put in their place.
  return parent.size() == 2 ? joined(respelt(splitAtDots(typed)), ".") : typed;
}

}  // namespace

Path splitAtDots(const std::string& dottedKey) {
  Path parts;
  std::istringstream words(dottedKey + ".");
  for (std::string part; std::getline(words, part, '.');) parts.push_back(trimmed(part));
  return parts;
}

Path respelt(const Path& typed) {
  Path path;
  for (const std::string& key : typed) path.push_back(keyUnder(path, key));
  return path;
}

void addRespelt(const List& typed, const Path& path, List& list) {
  for (const std::string& key : keysOf(typed)) {
    Path longer = path;
    longer.push_back(keyUnder(path, key));
    const std::string origin = typed.getEntry(key).docString();
    if (typed.isSublist(key)) {
      addRespelt(typed.sublist(key), longer, addSublist(list, longer.back(), origin));
    } else {
      addText(list, longer.back(), typed.get<std::string>(key), origin);
    }
  }
}

}  // namespace lathe::deck
