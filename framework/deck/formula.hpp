#pragma once

#include "lathe/deck/deck.hpp"
#include "lathe/expression/syntax.hpp"

namespace lathe {

/// A formula of a deck, parsed but with no meaning given to its names yet. It outlives the deck, and can be evaluated
/// again for other values of the constants.
class Formula {
 public:
  /// Both throw an InputError at the place if the text is no formula or equation.
  explicit Formula(const DeckNode& node) : Formula(node.text(), node.place()) {}
  Formula(std::string text, std::string place);

  const std::string& text() const { return text_; }
  const std::string& place() const { return place_; }
  const Syntax& syntax() const { return syntax_; }

  /// Throws an InputError at its place.
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  std::string text_;
  std::string place_;
  Syntax syntax_;
};

}  // namespace lathe
