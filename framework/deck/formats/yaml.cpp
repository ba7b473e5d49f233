#include <yaml-cpp/depthguard.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/yaml.h>

#include <algorithm>
#include <functional>
#include <optional>
#include <sstream>

#include "parameter_list.hpp"
#include "quotes.hpp"

namespace lathe::deck {
namespace {

// Aliases can make a short file unfold into any number of entries.
constexpr int mostEntries = 200'000;
constexpr std::size_t mostBytes = 1U << 27U;

constexpr const char* tooLarge =
    "the deck unfolds larger than the limit of 200,000 entries and 128 MiB. Check its aliases, and put data in a table";

std::string straightened(const std::string& text) { return withStraightQuotes(text, ":[{,-", ":]},#"); }

std::string withTabsExpanded(const std::string& text, std::size_t width) {
  std::string expanded;
  std::size_t lineStart = 0;
  bool isIndent = true;
  for (const char letter : text) {
    const bool expands = isIndent && letter == '\t';
    expanded.append(expands ? width - (expanded.size() - lineStart) % width : 1, expands ? ' ' : letter);
    isIndent = letter == '\n' || (isIndent && (letter == ' ' || letter == '\t' || letter == '-'));
    if (letter == '\n') lineStart = expanded.size();
  }
  return expanded;
}

// Notes where a document starts, and whether it holds anything. It stops a huge one before it is built.
struct DocumentStart final : YAML::EventHandler {
  using Text = const std::string&;
  using Mark = const YAML::Mark&;
  using Style = YAML::EmitterStyle::value;

  void OnDocumentStart(Mark start) override { std::tie(mark, hasContent) = std::pair(start, false); }
  void OnDocumentEnd() override {}
  void OnNull(Mark, YAML::anchor_t) override { count(); }
  void OnAlias(Mark, YAML::anchor_t) override { count(); }
  void OnScalar(Mark, Text, YAML::anchor_t, Text) override {
    hasContent = true;
    count();
  }
  void OnSequenceStart(Mark, Text, YAML::anchor_t, Style) override { count(); }
  void OnSequenceEnd() override {}
  void OnMapStart(Mark, Text, YAML::anchor_t, Style) override { count(); }
  void OnMapEnd() override {}

  void count() {
    if (++nodes > 2 * mostEntries) throw InputError(tooLarge);
  }

  YAML::Mark mark;
  bool hasContent = false;
  int nodes = 0;
};

class YamlReader {
 public:
  using Origin = std::function<std::string(const YAML::Mark&)>;
  explicit YamlReader(Origin origin) : origin_(std::move(origin)) {}

  YAML::Node parse(const std::string& text) const {
    try {
      // Not LoadAll, which finds empty documents without end at a stray comma.
      std::istringstream stream(text);
      YAML::Parser parser(stream);
      DocumentStart start;
      for (int documents = 0; located(origin_(start.mark), [&] { return parser.HandleNextDocument(start); });
           ++documents) {
        if (documents > 1 || (documents == 1 && start.hasContent)) {
          refuse(origin_(start.mark),
                 "more follows where the text should end. Remove a stray comma or a second YAML document");
        }
      }
      return YAML::Load(text);
    } catch (const YAML::DeepRecursion& failure) {
      refuseNesting(origin_(failure.mark));
    } catch (const YAML::Exception& failure) {
      refuse(origin_(failure.mark), "this is not valid YAML (" + failure.msg +
                                        "). Check the indentation and the brackets, and quote text that holds ': '");
    }
  }

  void add(List& list, const std::string& key, const YAML::Node& value, const std::string& origin, int depth = 0) {
    if (depth > deepestNesting) refuseNesting(origin);
    // Teuchos names a sublist by its whole path.
    bytes_ += key.size() + (value.IsScalar() ? value.Scalar().size() : list.name().size());
    if (++entries_ > mostEntries || bytes_ > mostBytes) refuse(origin, tooLarge);
    if (value.IsMap() || value.IsSequence()) {
      fill(addSublist(list, key, origin), value, depth + 1);
    } else {
      addText(list, key, value.IsNull() ? "" : value.Scalar(), origin);
    }
  }

  void fill(List& list, const YAML::Node& node, int depth) {
    if (node.IsSequence() && node.Style() == YAML::EmitterStyle::Flow)
      requireNoDecimalCommas(itemsAsTyped(node), origin_(node.Mark()));
    for (const auto& entry : node) {
      const YAML::Node head = node.IsMap() ? entry.first : entry;
      const YAML::Node value = node.IsMap() ? entry.second : entry;
      const std::string origin = origin_(head.Mark());
      if (node.IsMap() && !head.IsScalar()) refuse(origin, "a key must be a plain word");
      const std::string key = node.IsMap() ? head.Scalar() : std::to_string(list.numParams());
      if (node.Style() == YAML::EmitterStyle::Flow) refuseSplitValue(node.IsMap() ? key : "", value, origin);
      add(list, key, value, origin, depth);
    }
    merge(list);
  }

 private:
  // The key << takes over the entries of a map, or of several, that are not given beside it.
  static void merge(List& list) {
    if (!list.isSublist("<<")) return;
    const List merged = list.sublist("<<");
    list.remove("<<");
    const auto takeOver = [&](const List& source) {
      for (const std::string& key : keysOf(source)) {
        if (!list.isParameter(key)) list.setEntry(key, source.getEntry(key));
      }
    };
    if (!isSequence(merged)) return takeOver(merged);
    for (const std::string& key : keysOf(merged)) {
      if (merged.isSublist(key)) takeOver(merged.sublist(key));
    }
  }

  static std::vector<std::string> itemsAsTyped(const YAML::Node& sequence) {
    std::vector<std::string> items;
    std::size_t afterComma = 0;
    for (const YAML::Node& item : sequence) {
      const std::string text = item.IsScalar() && item.Tag() == "?" ? item.Scalar() : "?";
      items.push_back(std::cmp_equal(item.Mark().pos, afterComma) ? text : " " + text);
      afterComma = item.Mark().pos + text.size() + 1;
    }
    return items;
  }

  // Inside {...} and [...], YAML ends an unquoted value at any comma.
  static void refuseSplitValue(const std::string& key, const YAML::Node& value, const std::string& origin) {
    if (value.IsNull() && !key.empty() && key[0] >= '0' && key[0] <= '9') {
      refuse(origin, "a comma splits a value before '" + key + "'. Write decimals with a point");
    }
    if (!value.IsScalar() || value.Tag() != "?") return;
    if (std::ranges::count(value.Scalar(), '(') > std::ranges::count(value.Scalar(), ')')) {
      refuse(origin, "'" + value.Scalar() +
                         "' lacks a closing bracket. In a list or inside {...}, a formula with a comma needs quotes");
    }
  }

  Origin origin_;
  int entries_ = 0;
  std::size_t bytes_ = 0;
};

void emit(YAML::Emitter& out, const List& list) {
  const bool sequence = isSequence(list);
  if (sequence) out << YAML::Flow;
  out << (sequence ? YAML::BeginSeq : YAML::BeginMap);
  const std::vector<std::string> keys = keysOf(list);
  for (std::size_t i = 0; i < keys.size(); ++i) {
    const std::string key = sequence ? std::to_string(i) : keys[i];
    if (!sequence) out << YAML::Key << key << YAML::Value;
    if (list.isSublist(key)) {
      emit(out, list.sublist(key));
    } else {
      out << list.get<std::string>(key);
    }
  }
  out << (sequence ? YAML::EndSeq : YAML::EndMap);
}

void readDocument(const std::string& text, const std::string& file, List& root) {
  YamlReader reader([&](const YAML::Mark& mark) { return file + ":" + std::to_string(std::max(mark.line, 0) + 1); });
  const YAML::Node document = reader.parse(text);
  if (document.IsNull()) refuse(file, "the deck is empty. It needs at least the sections domain and fields");
  if (!document.IsMap()) refuse(file + ":1", "a deck is a map with the sections domain and fields");
  reader.fill(root, document, 0);
}

// How wide a tab is matters only among spaces. Every usual width that gives a deck must give the same one.
void readWithTabs(const std::string& text, const std::string& file, List& root) {
  std::optional<std::string> agreed;
  for (const std::size_t width : {2, 4, 8}) {
    const std::string expanded = withTabsExpanded(text, width);
    List reading;
    try {
      readDocument(expanded, file, reading);
    } catch (const InputError&) {
      continue;
    }
    std::string meaning = writeYaml(reading, true);
    if (agreed && *agreed != meaning) {
      const auto tab = std::ranges::mismatch(text, expanded).in1;
      refuse(file + ":" + std::to_string(std::count(text.begin(), tab, '\n') + 1),
             "the indents mix tabs and spaces, and their meaning depends on the width of a tab. Use only spaces");
    }
    agreed = std::move(meaning);
    root = reading;
  }
  if (!agreed) readDocument(withTabsExpanded(text, 4), file, root);  // for its message
}

}  // namespace

void readYaml(const std::string& typed, const std::string& file, List& root) {
  const std::string text = straightened(typed);
  (withTabsExpanded(text, 2) == text ? readDocument : readWithTabs)(text, file, root);
}

void addYamlValue(List& list, const std::string& key, const std::string& text, const std::string& origin) {
  YamlReader reader([&](const YAML::Mark&) { return origin; });
  const YAML::Node value =
      YamlReader([&](const YAML::Mark&) { return origin + " " + key + "=" + text; }).parse(straightened(text));
  if (!value.IsNull()) reader.add(list, key, value, origin);
}

std::string writeYaml(const List& root, bool oneLine) {
  YAML::Emitter out;
  if (oneLine) out.SetMapFormat(YAML::Flow);
  emit(out, root);
  return out.c_str();
}

}  // namespace lathe::deck
