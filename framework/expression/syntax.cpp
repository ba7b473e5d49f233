#include "lathe/expression/syntax.hpp"

#include <algorithm>
#include <charconv>
#include <string_view>

#include "lathe/expression/symbols.hpp"
#include "lathe/numerics/error.hpp"

namespace lathe {
namespace {

constexpr int deepestNesting = 200;
constexpr std::size_t mostTerms = 10'000;
constexpr std::size_t mostFactors = 200;

bool isDigit(char c) { return c >= '0' && c <= '9'; }

// In bytes, of the name that the text starts with.
std::size_t lengthOfName(std::string_view text) {
  std::size_t length = 0;
  for (std::string_view rest = text; !rest.empty(); length = text.size() - rest.size()) {
    const bool continues = length > 0 && isDigit(rest[0]);
    if (!isLetter(takeCharacter(rest)) && !continues) break;
  }
  return length;
}

// Like from_chars, and the exponent may follow Fortran's D.
std::from_chars_result readNumber(std::string_view text, double& value) {
  const std::size_t mark = text.find_first_not_of("0123456789.");
  if (mark == std::string_view::npos || (text[mark] != 'd' && text[mark] != 'D'))
    return std::from_chars(text.data(), text.data() + text.size(), value);
  std::string usual(text.substr(0, text.find_first_not_of("0123456789", mark + 2)));
  usual[mark] = 'e';
  const auto [end, status] = std::from_chars(usual.data(), usual.data() + usual.size(), value);
  return {text.data() + (end - usual.data()), status};
}

Syntax wrap(Syntax::Kind kind, Syntax child) {
  Syntax parent{.kind = kind};
  parent.children.push_back(std::move(child));
  return parent;
}

Syntax unwrapSingle(Syntax list) { return list.children.size() == 1 ? std::move(list.children[0]) : std::move(list); }

// Recursive descent, one method per level of precedence.
class Parser {
 public:
  explicit Parser(std::string_view text) : text_(text) {}

  Syntax whole() {
    Syntax result = sum();
    if (accept("==") || accept("=")) {
      result = wrap(Syntax::Kind::equation, std::move(result));
      result.children.push_back(sum());
    }
    if (peek() == ')') fail("this ')' closes no bracket");
    if (peek() == ',') fail("unexpected comma. Write decimals with a point");
    if (peek() == '=') fail("an equation has only one '='");
    if (position_ < text_.size()) failUnexpected();
    return result;
  }

 private:
  Syntax sum() {
    Syntax terms = wrap(Syntax::Kind::sum, product());
    while (true) {
      if (terms.children.size() > mostTerms) fail("a sum is limited to " + std::to_string(mostTerms) + " terms");
      if (accept("+")) {
        terms.children.push_back(product());
      } else if (accept("-")) {
        terms.children.push_back(wrap(Syntax::Kind::negation, product()));
      } else {
        return unwrapSingle(std::move(terms));
      }
    }
  }

  Syntax product() {
    Syntax factors = wrap(Syntax::Kind::product, signedPower());
    while (true) {
      if (factors.children.size() > mostFactors)
        fail("a product is limited to " + std::to_string(mostFactors) + " factors");
      if (accept("*")) {
        factors.children.push_back(signedPower());
      } else if (accept("/")) {
        factors.children.push_back(wrap(Syntax::Kind::divisor, signedPower()));
      } else if (isDigit(peek()) || peek() == '(' || nameFollows()) {
        fail("an operator is missing. Write products with *, as in 2*x");
      } else {
        return unwrapSingle(std::move(factors));
      }
    }
  }

  Syntax signedPower() {
    if (++depth_ > deepestNesting) fail("nested deeper than the limit of " + std::to_string(deepestNesting));
    Syntax result;
    if (accept("-")) {
      result = wrap(Syntax::Kind::negation, signedPower());
    } else if (accept("+")) {
      result = signedPower();
    } else if (accept("√")) {
      result = wrap(Syntax::Kind::call, signedPower());
      result.text = "sqrt";
    } else {
      result = atom();
      if (accept("^") || accept("**")) {
        result = wrap(Syntax::Kind::power, std::move(result));
        result.children.push_back(signedPower());
      }
    }
    --depth_;
    return result;
  }

  Syntax atom() {
    if (accept("(")) {
      Syntax inner = sum();
      closeBracket();
      return inner;
    }
    if (accept(".inf") || accept(".Inf") || accept(".INF")) return {.kind = Syntax::Kind::name, .text = "inf"};
    if (isDigit(peek()) || peek() == '.') return number();
    if (!nameFollows()) failUnexpected();
    Syntax named{.kind = Syntax::Kind::name, .text = name()};
    if (!accept("(")) return named;
    named.kind = Syntax::Kind::call;
    if (peek() != ')') named.children.push_back(argument());
    while (accept(",")) named.children.push_back(argument());
    closeBracket();
    return named;
  }

  Syntax argument() {
    Syntax first = sum();
    if (first.kind != Syntax::Kind::name || !accept("=")) return first;
    first.kind = Syntax::Kind::keyword;
    first.children.push_back(sum());
    return first;
  }

  Syntax number() {
    Syntax result;
    const auto [end, status] = readNumber(text_.substr(position_), result.value);
    if (status == std::errc::result_out_of_range) fail("this number is beyond double precision");
    if (status != std::errc()) failUnexpected();
    position_ = end - text_.data();
    return result;
  }

  std::string name() {
    const std::size_t start = position_;
    position_ += lengthOfName(text_.substr(position_));
    return std::string(text_.substr(start, position_ - start));
  }

  bool nameFollows() const { return lengthOfName(text_.substr(position_)) > 0; }

  void closeBracket() {
    if (peek() == ',') fail("unexpected comma. Write decimals with a point");
    if (!accept(")")) fail("a closing bracket ')' is missing");
  }

  char peek() {
    position_ = std::min(text_.find_first_not_of(" \t\r\n", position_), text_.size());
    return position_ < text_.size() ? text_[position_] : '\0';
  }

  bool accept(std::string_view token) {
    peek();
    if (!text_.substr(position_).starts_with(token)) return false;
    position_ += token.size();
    return true;
  }

  [[noreturn]] void failUnexpected() const {
    if (position_ == text_.size()) fail("a number, a name or a bracket should follow");
    const std::string_view rest = text_.substr(position_);
    if (rest.starts_with('\'') || rest.starts_with("∂")) fail("write derivatives as dx(u) and dx(u, 2)");
    if (rest.starts_with("∇") || rest.starts_with("∆")) fail("write lap(u), grad(u), div(u) or curl(u)");
    fail("this character is unexpected. Formulas use names, numbers, round brackets and + - * / ^");
  }

  [[noreturn]] void fail(const std::string& cause) const {
    constexpr std::size_t context = 30;
    const auto whole = [&](std::size_t cut) {
      while (cut < text_.size() && (static_cast<unsigned char>(text_[cut]) & 0xC0U) == 0x80) ++cut;
      return cut;
    };
    const std::size_t start = whole(position_ - std::min(position_, context));
    const std::string after(text_.substr(position_, whole(position_ + context) - position_));
    const std::string before = (start > 0 ? "..." : "") + std::string(text_.substr(start, position_ - start));
    const std::string spot = after.empty() ? "at the end of '" + before + "'" : "at '" + after + "'";
    throw InputError(spot + (after.empty() || before.empty() ? "" : " after '" + before + "'") + ": " + cause);
  }

  std::string_view text_;
  std::size_t position_ = 0;
  int depth_ = 0;
};

}  // namespace

Syntax parse(const std::string& text) { return Parser(withPlainSigns(text)).whole(); }

bool isName(const std::string& word) { return !word.empty() && lengthOfName(word) == word.size(); }

std::optional<double> plainNumber(std::string_view text) {
  const bool isNegative = text.starts_with('-');
  if (isNegative || text.starts_with('+')) text.remove_prefix(1);
  if (text.empty() || (!isDigit(text[0]) && text[0] != '.')) return std::nullopt;
  double value = 0;
  const auto [end, status] = readNumber(text, value);
  if (status != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return isNegative ? -value : value;
}

}  // namespace lathe
