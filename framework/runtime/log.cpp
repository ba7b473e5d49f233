#include "lathe/runtime/log.hpp"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_color_sinks.h>

#include <array>

#include "lathe/runtime/context.hpp"

namespace lathe {

void writeLog(LogLevel level, fmt::string_view format, fmt::format_args values) {
  if (level < LogLevel::warning && !(RunContext::current().settings().isVerbose && team::leads())) return;
  // All runs share standard error, and its sink keeps their lines whole.
  static spdlog::logger logger = [] {
    spdlog::logger made("lathe", std::make_shared<spdlog::sinks::stderr_color_sink_mt>());
    made.set_pattern("%^%l%$: %v");
    made.set_level(spdlog::level::debug);
    return made;
  }();
  constexpr std::array levels{spdlog::level::debug, spdlog::level::info, spdlog::level::warn, spdlog::level::err};
  logger.log(levels.at(static_cast<std::size_t>(level)), spdlog::string_view_t(fmt::vformat(format, values)));
}

}  // namespace lathe
