#pragma once

#include <set>

#include "lathe/deck/formula.hpp"
#include "lathe/interfaces/plugin.hpp"

namespace lathe {

/// A plugin object, with what a message about it must say.
template <class Interface>
struct Chosen {
  std::string name;
  std::string place;  ///< ends with the plugin's kind and name
  std::shared_ptr<Interface> plugin;
  /// Makes another object with the same arguments, which has nothing of this one's state.
  std::function<std::shared_ptr<Interface>()> createAnother = {};
};

/// A plugin as a deck asks for it: by its name, or by a map with `type` and parameters. It outlives the deck.
class PluginChoice {
 public:
  /// Gives the formula of a parameter its meaning.
  using Interpreter = std::function<Expression(const Formula& formula, const Parameter& parameter)>;

  /// Loads the plugin and checks the keys against its parameter list.
  PluginChoice(const DeckNode& node, const std::string& kind);
  /// Chooses the plugin called `name`, with the text of `node` as its only parameter.
  PluginChoice(const DeckNode& node, const std::string& kind, const std::string& name);

  const std::vector<Parameter>& parameters() const { return declaration_->parameters; }
  bool isGiven(const std::string& parameter) const { return given_.contains(parameter); }

  template <class Interface>
  Chosen<Interface> create(const Interpreter& interpret) const {
    // The loader has checked the kind.
    const auto make = [factory = factoryFor(interpret)] { return std::static_pointer_cast<Interface>(factory()); };
    return {name_, place_, make(), make};
  }

 private:
  struct Argument {
    std::variant<Formula, std::string> typed;  // the string is one of the parameter's choices
    std::string place;
  };

  void load(const DeckNode& node, const std::string& kind, const std::string& name);
  void readArguments(const std::map<std::string, DeckNode>& nodes);
  std::function<std::shared_ptr<Plugin>()> factoryFor(const Interpreter& interpret) const;

  std::string name_;
  std::string place_;
  const PluginDeclaration* declaration_ = nullptr;
  std::set<std::string> given_;
  std::vector<Argument> arguments_;  // by parameter
};

}  // namespace lathe
