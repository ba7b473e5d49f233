// lathe's log goes to standard error through a logger of its own, so it leaves that of a host program alone.
#pragma once

#include <fmt/core.h>

#include <cstdint>

namespace lathe {

enum class LogLevel : std::uint8_t { debug, info, warning, error };

/// Writes one line. The levels below `warning` show only if the run's context is verbose, and only on the leader.
void writeLog(LogLevel level, fmt::string_view format, fmt::format_args values);

template <class... Values>
void logDebug(fmt::format_string<const Values&...> format, const Values&... values) {
  writeLog(LogLevel::debug, format, fmt::make_format_args(values...));
}

template <class... Values>
void logInfo(fmt::format_string<const Values&...> format, const Values&... values) {
  writeLog(LogLevel::info, format, fmt::make_format_args(values...));
}

template <class... Values>
void logWarning(fmt::format_string<const Values&...> format, const Values&... values) {
  writeLog(LogLevel::warning, format, fmt::make_format_args(values...));
}

template <class... Values>
void logError(fmt::format_string<const Values&...> format, const Values&... values) {
  writeLog(LogLevel::error, format, fmt::make_format_args(values...));
}

}  // namespace lathe
