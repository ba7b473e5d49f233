#include <algorithm>
#include <pugixml.hpp>

#include "lathe/deck/text_file.hpp"
#include "lathe/runtime/loading/registry.hpp"
#include "parameter_list.hpp"
#include "quotes.hpp"

namespace lathe::deck {
namespace {

// "{a, f(b, c)}" has two items: a comma inside round brackets belongs to a formula.
void addArray(List& list, const std::string& typed, const std::string& origin) {
  const std::string text = trimmed(typed);
  if (!text.starts_with('{') || !text.ends_with('}')) refuse(origin, "write an array in braces, as in {0, 1}");
  const std::string inside = trimmed(text.substr(1, text.size() - 2));
  if (inside.empty()) return;
  std::vector<std::string> items(1);
  int depth = 0;
  for (const char letter : inside) {
    depth += static_cast<int>(letter == '(') - static_cast<int>(letter == ')');
    if (letter == ',' && depth == 0) {
      items.emplace_back();
    } else {
      items.back() += letter;
    }
  }
  requireNoDecimalCommas(items, origin);
  for (const std::string& item : items) addText(list, std::to_string(list.numParams()), trimmed(item), origin);
}

bool isCalled(const char* typed, const std::string& name) { return standardSpelling(typed) == standardSpelling(name); }

pugi::xml_attribute attributeOf(const pugi::xml_node& node, const std::string& name) {
  return node.find_attribute([&](const pugi::xml_attribute& one) { return isCalled(one.name(), name); });
}

class XmlReader {
 public:
  XmlReader(const std::string& text, std::string file) : file_(std::move(file)) {
    for (std::ptrdiff_t i = 0; i < std::ssize(text); ++i) {
      if (text[i] == '\n') lineEnds_.push_back(i);
    }
  }

  std::string originOf(std::ptrdiff_t offset) const {
    return file_ + ":" + std::to_string(std::ranges::lower_bound(lineEnds_, offset) - lineEnds_.begin() + 1);
  }

  void fill(List& list, const pugi::xml_node& parent, int depth) const {
    for (const pugi::xml_node& node : parent.children()) {
      const std::string origin = originOf(node.offset_debug());
      const std::string key = attributeOf(node, "name").value();
      const bool isList = isCalled(node.name(), "ParameterList");
      if (isCalled(node.name(), "Validators")) continue;  // Teuchos writes an empty one into every file
      if (depth > deepestNesting) refuseNesting(origin);
      if (!isList && !isCalled(node.name(), "Parameter"))
        refuse(origin, "only Parameter and ParameterList may stand here");
      if (key.empty()) refuse(origin, std::string("this ") + node.name() + " needs the attribute name");
      if (isList) {
        fill(addSublist(list, key, origin), node, depth + 1);
        continue;
      }
      const pugi::xml_attribute value = attributeOf(node, "value");
      if (value.empty()) refuse(origin, "the Parameter '" + key + "' needs the attribute value");
      if (standardSpelling(attributeOf(node, "type").value()).starts_with("array")) {
        addArray(addSublist(list, key, origin), value.value(), origin);
      } else {
        addText(list, key, trimmed(value.value()), origin);
      }
    }
  }

 private:
  std::string file_;
  std::vector<std::ptrdiff_t> lineEnds_;
};

}  // namespace

void readXml(const std::string& typed, const std::string& file, List& root) {
  const std::string text = withStraightQuotes(typed, "=", "/>?abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ");
  const XmlReader reader(text, file);
  pugi::xml_document document;
  // The text is decoded already, whatever its declaration says.
  const auto parsed = document.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
  if (!parsed) refuse(reader.originOf(parsed.offset), std::string("this is not valid XML: ") + parsed.description());
  const pugi::xml_node top = document.document_element();
  const std::string origin = reader.originOf(top.offset_debug());
  if (!isCalled(top.name(), "ParameterList")) refuse(origin, "the outermost element must be ParameterList");
  if (const pugi::xml_node second = top.next_sibling())
    refuse(reader.originOf(second.offset_debug()), "more follows where the deck should end. Check the closing tags");
  reader.fill(root, top, 0);
  const std::string name = attributeOf(top, "name").value();
  const auto isTitle = [](const std::string& key) { return standardSpelling(key) == "title"; };
  if (root.numParams() > 1 && std::ranges::none_of(keysOf(root), isTitle) && !name.empty() && name != "ANONYMOUS")
    addText(root, "title", name, origin);
}

}  // namespace lathe::deck
