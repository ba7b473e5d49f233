#include "lathe/deck/deck.hpp"

#include <algorithm>

#include "lathe/deck/formats/spelling.hpp"
#include "lathe/deck/text_file.hpp"
#include "lathe/runtime/loading/registry.hpp"

namespace lathe {
namespace {

const std::string commandLine = "--set";
const std::string varied = " (varied)";
constexpr std::size_t mostMebibytes = 16;

// The sublist at a key, made if need be. A bare name grows into {shortFor: name}.
deck::List& parentAt(deck::List& list, const std::string& key, const std::string& shortFor) {
  if (list.isSublist(key)) return list.sublist(key);
  const Teuchos::ParameterEntry* entry = list.getEntryPtr(key);
  if (entry == nullptr) return deck::addSublist(list, key, commandLine);
  const std::string name = list.get<std::string>(key);
  const std::string origin = entry->docString();
  list.remove(key);
  deck::List& parent = deck::addSublist(list, key, origin);
  if (!name.empty()) deck::addText(parent, shortFor, name, origin);
  return parent;
}

std::vector<std::string> partsOf(const std::string& dottedKey, const std::string& place) {
  std::vector<std::string> parts = deck::respelt(deck::splitAtDots(dottedKey));
  if (std::ranges::count(parts, "") > 0 || std::ssize(parts) > deck::deepestNesting) {
    refuse(place, "'" + dottedKey + "' is no dotted key. Write KEY=VALUE, as in discretization.x.n=128");
  }
  return parts;
}

std::pair<std::string, std::string> keyAndValue(const std::string& assignment) {
  const std::size_t equals = assignment.find('=');
  if (equals == std::string::npos)
    throw InputError("'" + assignment + "' is not KEY=VALUE. Write it like discretization.x.n=128");
  return {decoded(assignment.substr(0, equals), commandLine), decoded(assignment.substr(equals + 1), commandLine)};
}

// Teuchos puts a whole deck under one key, which names it.
std::optional<std::string> wrapperOf(const deck::List& list) {
  if (list.numParams() != 1) return std::nullopt;
  std::string key = deck::keysOf(list)[0];
  const auto isSection = [](const std::string& inner) {
    return standardSpelling(inner) == "domain" || standardSpelling(inner) == "fields" ||
           standardSpelling(inner) == "unknowns";
  };
  if (!list.isSublist(key) || std::ranges::none_of(deck::keysOf(list.sublist(key)), isSection)) return std::nullopt;
  return key;
}

}  // namespace

std::string DeckNode::place() const { return path_.empty() ? origin_ : origin_ + ": " + path_; }

void DeckNode::fail(const std::string& cause) const { refuse(place(), cause); }

bool DeckNode::isList() const { return !isText() && deck::isSequence(*list_); }

const std::string& DeckNode::text() const {
  if (!isText()) fail(std::string("a single value belongs here, not a ") + (isList() ? "list" : "map"));
  if (isBlank()) fail("the value is missing");
  return text_;
}

std::string DeckNode::word() const { return standardSpelling(text()); }

std::optional<bool> DeckNode::flag() const {
  const std::string said = word();
  if (said == "true" || said == "yes" || said == "on") return true;
  return said == "false" || said == "no" || said == "off" ? std::optional(false) : std::nullopt;
}

DeckNode DeckNode::child(const std::string& key) const {
  const Teuchos::ParameterEntry& entry = list_->getEntry(key);
  DeckNode node;
  node.key_ = key;
  node.path_ = path_.empty() ? key : path_ + "." + key;
  node.origin_ = entry.docString();
  if (entry.isList()) {
    node.list_ = &list_->sublist(key);
  } else {
    node.text_ = list_->get<std::string>(key);
  }
  return node;
}

std::vector<DeckNode> DeckNode::entries() const {
  if (isBlank()) return {};
  if (isText()) fail("keys with values belong here, not the text '" + text_ + "'. Put a space after each colon");
  if (isList() && list_->numParams() > 0) fail("keys with values belong here, not a list");
  std::vector<DeckNode> nodes;
  for (const std::string& key : deck::keysOf(*list_)) nodes.push_back(child(key));
  return nodes;
}

std::vector<DeckNode> DeckNode::items() const {
  if (!isList()) return {*this};
  std::vector<DeckNode> nodes;
  nodes.reserve(list_->numParams());
  for (int i = 0; i < list_->numParams(); ++i) nodes.push_back(child(std::to_string(i)));
  return nodes;
}

std::optional<DeckNode> DeckNode::find(const std::string& key) const {
  if (isText() || !list_->isParameter(key)) return std::nullopt;
  return child(key);
}

DeckNode DeckNode::at(const std::string& key, const std::string& example) const {
  if (auto node = find(key)) return *std::move(node);
  fail("'" + key + "' is missing. Add it, as in " + key + ": " + example);
}

void DeckNode::allowOnly(const std::vector<std::string>& keys) const {
  for (const DeckNode& node : entries()) {
    if (std::ranges::count(keys, node.key_) == 0)
      node.fail("unknown key '" + node.key_ + "'. " + suggestion(node.key_, keys));
  }
}

bool DeckNode::isAssigned() const { return origin_ == commandLine || origin_.ends_with(varied); }

std::string DeckNode::yaml() const {
  if (isBlank()) return "null";
  return isText() ? text_ : deck::writeYaml(*list_, true);
}

Deck::Deck(const std::string& bytes, std::string name) : name_(std::move(name)), list_(std::make_shared<deck::List>()) {
  const std::string text = decoded(bytes, name_);
  const std::size_t first = text.find_first_not_of(" \t\n");
  deck::List typed;
  if (first != std::string::npos && text[first] == '<') {
    deck::readXml(text, name_, typed);
  } else {
    deck::readYaml(text, name_, typed);
  }
  const deck::List* content = &typed;
  std::optional<std::string> title;
  while (const auto wrapper = wrapperOf(*content)) {
    if (*wrapper != "ANONYMOUS") title = wrapper;
    content = &content->sublist(*wrapper);
  }
  deck::addRespelt(*content, {}, *list_);
  if (title && !list_->isParameter("title")) deck::addText(*list_, "title", *title, name_ + ":1");
}

Deck Deck::read(const std::filesystem::path& path) { return {bytesOf(path, "deck", mostMebibytes), path}; }

const Deck& Deck::defaults() {
  // Teuchos marks an entry when it is read, so threads cannot share a list.
  thread_local const Deck shipped = read(installPrefix() / "share" / "lathe" / "defaults.yaml");
  return shipped;
}

// Takes the entry under the last part from `holder`, or removes it if that has none.
void Deck::put(const std::vector<std::string>& parts, const deck::List& holder) {
  const bool removes = !holder.isParameter(parts.back());
  if (list_.use_count() > 1) list_ = std::make_shared<deck::List>(*list_);
  deck::List* parent = list_.get();
  for (std::size_t i = 0; i + 1 < parts.size(); ++i) {
    if (removes && !parent->isSublist(parts[i])) return;
    parent = &parentAt(*parent, parts[i], parts[0] == "tables" ? "file" : "type");
  }
  if (removes) {
    parent->remove(parts.back(), false);
  } else {
    deck::List respelt;
    deck::addRespelt(holder, {parts.begin(), parts.end() - 1}, respelt);
    parent->setEntry(parts.back(), respelt.getEntry(deck::keysOf(respelt)[0]));
  }
}

void Deck::set(const std::string& assignment) {
  const auto [key, text] = keyAndValue(assignment);
  const std::vector<std::string> parts = partsOf(key, commandLine);
  deck::List holder;
  deck::addYamlValue(holder, parts.back(), text, commandLine);
  put(parts, holder);
}

void Deck::set(const std::string& dottedKey, const DeckNode& value) {
  const std::vector<std::string> parts = partsOf(dottedKey, value.place());
  deck::List holder;
  if (!value.isText()) {
    deck::addSublist(holder, parts.back(), value.origin_ + varied).setParameters(*value.list_);
  } else if (!value.isBlank()) {
    deck::addText(holder, parts.back(), value.text_, value.origin_ + varied);
  }
  put(parts, holder);
}

void Deck::setText(const std::vector<std::string>& keys, const std::string& text, const std::string& origin) {
  deck::List holder;
  deck::addText(holder, keys.back(), text, origin);
  put(keys, holder);
}

void Deck::remove(const std::vector<std::string>& keys) { put(keys, {}); }

void Deck::vary(const std::string& assignment) {
  const auto [key, text] = keyAndValue(assignment);
  // A shell makes brackets awkward, so 8,16,32 is a list too.
  bool isBare = false;
  int depth = 0;
  for (const char letter : text) {
    depth += static_cast<int>(letter == '[' || letter == '{' || letter == '(') -
             static_cast<int>(letter == ']' || letter == '}' || letter == ')');
    isBare = isBare || (letter == ',' && depth == 0);
  }
  deck::List holder;
  const deck::Path path = deck::respelt({"study", "vary", key});
  deck::addYamlValue(holder, path.back(), isBare ? "[" + text + "]" : text, "--vary");
  put(path, holder);
}

DeckNode Deck::root() const {
  DeckNode node;
  node.list_ = list_.get();
  node.origin_ = name_;
  return node;
}

std::string Deck::yaml() const { return deck::writeYaml(*list_, false) + "\n"; }

}  // namespace lathe
