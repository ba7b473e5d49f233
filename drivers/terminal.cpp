#include "terminal.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <iostream>

namespace lathe::driver {
namespace {

constexpr const char* eraseLine = "\r\033[K";

}  // namespace

ProgressLine::ProgressLine(std::string unit) : unit_(std::move(unit)), onTerminal_(isatty(STDERR_FILENO) != 0) {}

ProgressLine::~ProgressLine() {
  if (shown_) std::cerr << eraseLine;
}

void ProgressLine::show(Index taken, Index steps) {
  if (!onTerminal_) return;
  const double elapsed = clock_.seconds();
  if (elapsed < due_) return;
  due_ = elapsed + 0.2;
  shown_ = true;
  const double fraction = static_cast<double>(taken) / static_cast<double>(steps);
  std::cerr << eraseLine
            << fmt::format("{} {} of {} ({:.0f}%), about {:.0f} s left", unit_, taken, steps, 100 * fraction,
                           elapsed / fraction - elapsed);
}

}  // namespace lathe::driver
