#pragma once

#include <cstdint>
#include <variant>

#include "lathe/expression/expression.hpp"
#include "lathe/numerics/error.hpp"

namespace lathe {

/// Raised whenever a public header changes in a way that built plugins would notice.
inline constexpr int interfaceVersion = 4;

/// One entry of a plugin's parameter list, which drives validation and `lathe plugins`.
struct Parameter {
  enum class Type : std::uint8_t {
    number,
    integer,
    choice,      ///< one of `choices`
    expression,  ///< of the coordinates, time and the fields
    equation,    ///< `left = right`, handed over as left - right
    function,    ///< an expression of the symbol `s` alone
  };
  std::string name;
  Type type;
  std::optional<std::string> fallback;  ///< as a deck would spell it; none if it must be given
  std::string help;
  std::vector<std::string> choices = {};
};

/// The validated values of a plugin's parameters.
class Arguments {
 public:
  struct Entry {
    std::variant<Expression, std::string> value;
    std::string place;
  };
  explicit Arguments(std::map<std::string, Entry> entries = {}) : entries_(std::move(entries)) {}

  double number(const std::string& name) const;
  int integer(const std::string& name) const;
  const std::string& choice(const std::string& name) const;
  const Expression& expression(const std::string& name) const;

  /// Unless `holds`, throws an InputError at the parameter's line: "`name` must `demand`".
  void require(bool holds, const std::string& name, const std::string& demand) const;

 private:
  const Entry& entry(const std::string& name) const;
  std::map<std::string, Entry> entries_;
};

/// The base of every interface that a plugin can implement.
class Plugin {
 public:
  virtual ~Plugin() = default;
};

/// What is known of a plugin before any object of it exists.
struct PluginDeclaration {
  std::string kind;
  std::string description;
  std::vector<Parameter> parameters;
  std::unique_ptr<Plugin> (*create)(const Arguments&);
};

template <class Method>
PluginDeclaration declare() {
  const auto create = []([[maybe_unused]] const Arguments& arguments) -> std::unique_ptr<Plugin> {
    if constexpr (std::is_constructible_v<Method, const Arguments&>) {
      return std::make_unique<Method>(arguments);
    } else {
      return std::make_unique<Method>();
    }
  };
  PluginDeclaration declaration{Method::kind, Method::description, {}, create};
  if constexpr (requires { Method::parameters(); }) declaration.parameters = Method::parameters();
  return declaration;
}

}  // namespace lathe

/// Exports a class as the plugin of its library. The class has a static `description`; if it takes
/// parameters, also a static `parameters()` and a constructor from Arguments.
#define LATHE_PLUGIN(Method)                                                                                \
  extern "C" [[gnu::visibility("default")]] int latheInterfaceVersion() { return lathe::interfaceVersion; } \
  extern "C" [[gnu::visibility("default")]] void latheDeclare(lathe::PluginDeclaration& declaration) {      \
    declaration = lathe::declare<Method>();                                                                 \
  }
